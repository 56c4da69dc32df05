package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
)

// usualWords are found in the headers of columns that may be left out, so that a run without them would look sound.
// They only lead to a note: "Pieces" may as well count the parts of one job.
var usualWords = map[string]map[string]bool{
	"quantity": wordSet(`qty qnty quantity pcs pieces units menge anzahl stück stückzahl stk auftragsmenge losgröße
		quantité qté cantidad quantità quantidade aantal antal ilość množství`),
	"arrival": wordSet("arrival release released ankunft freigabe eingang arrivée llegada arrivo"),
	"due":     wordSet("due deadline delivery liefertermin lieferdatum fällig échéance livraison entrega consegna scadenza"),
}

// resembles reports whether a header that is not the column's may be meant for it.
func (c Column) resembles(header string) bool {
	// Shorter names, such as id, are near to too much.
	const shortestWithSlip, shortestPrefix = 4, 3
	_, near := spell.Nearest(header, []string{c.Header})
	return near && len(c.Header) >= shortestWithSlip ||
		len(c.Header) >= shortestPrefix && strings.HasPrefix(fold(header), fold(c.Header)) ||
		(c.Role == Count || c.Role == Moment) && slices.ContainsFunc(wordsOf(strings.ReplaceAll(header, "_", " ")), func(word string) bool { return usualWords[c.Name][word] })
}

func (l *layout) warnOfLikeness(header string, absent []Column) {
	// Each header is compared with each column.
	const widest = 200
	if len(l.header) > widest {
		return
	}
	at := slices.IndexFunc(absent, func(c Column) bool { return c.resembles(header) })
	if at < 0 {
		return
	}
	c, effect := absent[at], ""
	if c.Role == Count {
		effect = ", so each row is one job"
	}
	l.Note("the column %q is not read as %q%s; if it should be, name it under demand.columns.%s", header, c.Header, effect, c.Name)
}

// missingColumns names the columns that the line needs and the header lacks, so that one edit mends them all.
func (l *layout) missingColumns(row int) error {
	// More than a few mean the wrong table, which the first of them show.
	const mostNamed = 5
	var unused []string
	for at, text := range l.header {
		if text != "" && !l.uses(at) {
			unused = append(unused, text)
		}
	}
	var faults input.Error
	named := 0
	for k, c := range l.Columns {
		if !l.lacks(k) || named == mostNamed {
			continue
		}
		named++
		hint := strings.TrimSuffix(spell.Hint(c.Header, unused), "?")
		if at := slices.IndexFunc(unused, c.resembles); at >= 0 {
			hint = fmt.Sprintf("did you mean %q", unused[at])
		}
		faults.Add("%s:%d: no column is headed %q, which the line needs (%s); add it, or name its header under demand.columns.%s", l.Name, row, c.Header, hint, c.Name)
	}
	return faults.OrNil()
}
