package cell

import (
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/go-playground/locales"
	"github.com/go-playground/locales/bg"
	"github.com/go-playground/locales/ca"
	"github.com/go-playground/locales/cs"
	"github.com/go-playground/locales/da"
	"github.com/go-playground/locales/de"
	"github.com/go-playground/locales/el"
	"github.com/go-playground/locales/en"
	"github.com/go-playground/locales/es"
	"github.com/go-playground/locales/fi"
	"github.com/go-playground/locales/fr"
	"github.com/go-playground/locales/hu"
	"github.com/go-playground/locales/it"
	"github.com/go-playground/locales/nb"
	"github.com/go-playground/locales/nl"
	"github.com/go-playground/locales/pl"
	"github.com/go-playground/locales/pt"
	"github.com/go-playground/locales/ro"
	"github.com/go-playground/locales/ru"
	"github.com/go-playground/locales/sk"
	"github.com/go-playground/locales/sl"
	"github.com/go-playground/locales/sv"
	"github.com/go-playground/locales/tr"
	"github.com/go-playground/locales/uk"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// languages leaves out Croatian, whose months have the names of other months in Polish and Czech.
var languages = []func() locales.Translator{
	bg.New, ca.New, cs.New, da.New, de.New, el.New, en.New, es.New, fi.New, fr.New, hu.New, it.New,
	nb.New, nl.New, pl.New, pt.New, ro.New, ru.New, sk.New, sl.New, sv.New, tr.New, uk.New,
}

// calendarNames maps bare words to the months or weekdays that they can mean, with a bit for each.
type calendarNames struct{ months, monthStarts, weekdays map[string]uint16 }

var names = sync.OnceValue(func() calendarNames {
	// Programs cut names to their own lengths.
	const shortestStart, longestStart = 3, 5
	n := calendarNames{
		// Spellings that the Unicode locale data lacks.
		months:      map[string]uint16{"janner": 1 << time.January, "mrz": 1 << time.March, "maerz": 1 << time.March, "setiembre": 1 << time.September},
		monthStarts: map[string]uint16{}, weekdays: map[string]uint16{"tues": 1 << time.Tuesday, "thur": 1 << time.Thursday, "thurs": 1 << time.Thursday},
	}
	for _, load := range languages {
		language := load()
		for month := time.January; month <= time.December; month++ {
			wide := lastWord(language.MonthWide(month))
			n.months[wide] |= 1 << month
			n.months[lastWord(language.MonthAbbreviated(month))] |= 1 << month
			for letters, k := []rune(wide), shortestStart; k <= min(longestStart, len(letters)); k++ {
				n.monthStarts[string(letters[:k])] |= 1 << month
			}
		}
		for day := time.Sunday; day <= time.Saturday; day++ {
			wide := Bare(language.WeekdayWide(day))
			start := []rune(wide)
			for _, name := range []string{wide, string(start[:min(len(start), shortestStart)]), strings.TrimSuffix(wide, "-feira"), language.WeekdayAbbreviated(day)} {
				n.weekdays[Bare(name)] |= 1 << day
			}
			// Some languages have none of two letters.
			if short := language.WeekdaysShort(); len(short) > 0 {
				n.weekdays[Bare(short[day])] |= 1 << day
			}
		}
	}
	return n
})

// lastWord drops the preposition that Catalan puts before a month.
func lastWord(name string) string {
	words := strings.Fields(strings.ReplaceAll(Bare(name), "’", " "))
	return words[len(words)-1]
}

// monthNamed returns 0 for a word that names no month, or several.
func monthNamed(word string) time.Month {
	word = Bare(word)
	months := names().months[word]
	if months == 0 {
		months = names().monthStarts[word]
	}
	for month := time.January; month <= time.December; month++ {
		if months == 1<<month {
			return month
		}
	}
	return 0
}

func weekdaysNamed(word string) uint16 { return names().weekdays[Bare(word)] }

func isASCII(text string) bool {
	for _, c := range []byte(text) {
		if c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Bare returns a word in lower case, without accents and points.
func Bare(word string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case c == '.' || c >= utf8.RuneSelf && unicode.Is(unicode.Mn, c):
			return -1
		case c == 'ı':
			return 'i'
		case c == 'ς':
			return 'σ'
		}
		return unicode.ToLower(c)
	}, norm.NFD.String(word))
}

// tidy gives a cell single, ordinary spaces and digits, and drops the marks that only steer its display.
func tidy(text string) string {
	if isASCII(text) && !strings.Contains(text, "  ") && !strings.Contains(text, "\t") {
		return text
	}
	visible := strings.Map(func(c rune) rune {
		switch {
		case unicode.Is(unicode.Cf, c):
			return -1
		case unicode.Is(unicode.Pd, c):
			return '-'
		}
		return c
	}, norm.NFC.String(width.Fold.String(text)))
	return strings.Join(strings.Fields(visible), " ")
}
