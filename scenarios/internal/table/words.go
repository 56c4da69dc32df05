package table

import (
	"strings"
	"unicode"

	"github.com/linesim/linesim/scenarios/internal/cell"
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(words) {
		set[cell.Bare(word)] = true
	}
	return set
}

// Words only add to what arithmetic and shape show, so a language that is missing here is still read.
var (
	totalWords = wordSet(`total totals subtotal subtotals sub-total grandtotal sum sums overall Σ ∑
		summe summen gesamt gesamtsumme zwischensumme endsumme teilsumme ergebnis gesamtergebnis teilergebnis insgesamt übertrag
		totaux sous-total somme cumul totale totali subtotale somma totales suma soma totais totaal subtotaal eindtotaal som
		totalt summa delsumma totalsumma ialt yhteensä kokku razem ogółem łącznie celkem součet mezisoučet spolu súčet összesen végösszeg részösszeg
		ukupno skupaj toplam σύνολο σύνολα итого итог всего сумма разом всього общо jumlah tổng รวม المجموع الإجمالي
		合计 总计 小计 合計 總計 総計 小計 計 합계 소계 총계`)
	// statisticWords can be models too, such as Max.
	statisticWords = wordSet(`average avg mean median min max minimum maximum count mittelwert durchschnitt schnitt anzahl ø ⌀
		moyenne media média promedio gemiddelde medel średnia průměr среднее 平均`)
	footerWords = wordSet(`page printed generated created exported report rows row records record lines selected affected source note notes confidential
		seite gedruckt erstellt zeilen datensätze quelle hinweis vertraulich imprimé édité lignes confidentiel
		pagina página impreso stampato filas righe registros fuente afgedrukt sida strona strana страница`)
)

type wording int

const (
	plainWords wording = iota
	// partOfLabel is "Total door" or "door Total", and wholeLabel "Grand total:".
	partOfLabel
	wholeLabel
)

// fillWords go with a word for a total without naming what it is of.
var fillWords = wordSet("grand sub general généra général generale geral gesamt all complessivo sous genel ara общий celkový")

func wordsOf(text string) []string {
	words := strings.Fields(cell.Bare(text))
	kept := words[:0]
	for _, word := range words {
		if word = strings.TrimFunc(word, func(c rune) bool { return unicode.IsPunct(c) || c == '=' || c == '>' || c == '<' }); word != "" {
			kept = append(kept, word)
		}
	}
	return kept
}

// wordingOf tells how far a cell is a label made of the words.
func wordingOf(text string, set map[string]bool) wording {
	if len(text) > longestHeader {
		return plainWords
	}
	words, found, others := wordsOf(text), false, false
	for _, word := range words {
		found, others = found || set[word], others || !set[word] && !fillWords[word]
	}
	switch {
	case !found:
		return plainWords
	case others:
		return partOfLabel
	}
	return wholeLabel
}

func totalWording(text string) wording {
	// SAP marks the levels of totals with stars.
	if text != "" && strings.Trim(text, "*") == "" || strings.EqualFold(text, "i alt") {
		return wholeLabel
	}
	return wordingOf(text, totalWords)
}

// nameShape is what the names of the jobs so far have in common.
type nameShape struct {
	longest, mostSpaces int
	someWithoutDigit    bool
}

func shapeOf(name string) nameShape {
	s := nameShape{longest: len(name), someWithoutDigit: true}
	for k := range len(name) {
		if c := name[k]; c == ' ' {
			s.mostSpaces++
		} else if c >= '0' && c <= '9' {
			s.someWithoutDigit = false
		}
	}
	return s
}

func (s nameShape) with(other nameShape) nameShape {
	return nameShape{max(s.longest, other.longest), max(s.mostSpaces, other.mostSpaces), s.someWithoutDigit || other.someWithoutDigit}
}

// admits reports whether a name is like the earlier ones.
func (s nameShape) admits(name nameShape) bool {
	return name.mostSpaces <= s.mostSpaces && (!name.someWithoutDigit || s.someWithoutDigit && name.longest <= 2*s.longest)
}
