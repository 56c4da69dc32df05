package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// heading is what the rows of a header say of one column.
type heading struct {
	text string
	// others are the further names that a header of two rows gives it.
	others []string
	// unit stands in a row of its own, and groupUnit in a header above several columns.
	unit, groupUnit string
}

// The ways in which a header can be like a column's, from the closest.
const (
	letterForLetter = iota
	folded
	byOtherName
	withoutUnit
	likenesses
)

// fold ignores case, padding and the way words are joined.
func fold(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || r == '-' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFC.String(header))
}

// clean returns a cell without padding, and without what only tells a spreadsheet that it is text.
func clean(text string) string {
	text = strings.TrimSpace(text)
	if isTextFormula(text) {
		return strings.TrimSpace(strings.ReplaceAll(text[2:len(text)-1], `""`, `"`))
	}
	return plain.FromCell(text)
}

// isTextFormula reports ="0001".
func isTextFormula(text string) bool {
	return len(text) > 2 && text[0] == '=' && text[1] == '"' && text[len(text)-1] == '"' && !strings.Contains(strings.ReplaceAll(text[2:len(text)-1], `""`, ""), `"`)
}

func headingsOf(cells []string) []heading {
	headings := make([]heading, width(cells))
	for k := range headings {
		headings[k].text = clean(cells[k])
	}
	return headings
}

// width does not count empty cells at the end.
func width(cells []string) int {
	last := len(cells)
	for last > 0 && strings.TrimSpace(cells[last-1]) == "" {
		last--
	}
	return last
}

var (
	brackets = regexp.MustCompile(`(?s)^(.*?)\s*[(\[（]([^()\[\]]*)[)\]）]$`)
	suffix   = regexp.MustCompile(`(?s)^(.+?)(?:[\s_]+(?i:in|en)[\s_]+|\s*[,/]\s*|[\s_]+)(\pL+\.?(?:/\pL+\.?)?)$`)
	// sizeUnits need no conversion, since a size has whatever unit the capacities have.
	sizeUnits = strings.Fields("mm cm m m2 m² m3 m³ ft in kg t l slots places")
)

// longestHeader spares the patterns a text that is no header.
const longestHeader = 200

func bracketed(text string) (name, inside string) {
	if len(text) <= longestHeader && strings.ContainsAny(text, ")]）") {
		if m := brackets.FindStringSubmatch(text); m != nil {
			return m[1], strings.TrimSpace(m[2])
		}
	}
	return text, ""
}

// splitUnit parts "Press (s)" and "press_sec" into a name and what may be a unit.
func splitUnit(text string) (name, unit string) {
	if name, unit = bracketed(text); unit != "" || len(text) > longestHeader || !strings.ContainsAny(text, " _,/\n\u00a0") {
		return name, unit
	}
	// Other single letters, as in "Oven H", tell machines apart.
	if m := suffix.FindStringSubmatch(text); m != nil && (len(m[2]) > 1 || m[2] == "s" || m[2] == "h") {
		return m[1], m[2]
	}
	return text, ""
}

func (r Role) takes(unit string) bool {
	_, ofTime := cell.ParseUnit(unit)
	return r.isTime() && ofTime || (r == Count || r == Size) && cell.IsPieces(unit) || r == Size && slices.Contains(sizeUnits, strings.ToLower(unit))
}

func (h heading) keys(likeness int) (keys []string) {
	switch likeness {
	case letterForLetter:
		return []string{h.text}
	case folded:
		return []string{fold(h.text)}
	case byOtherName:
		for _, name := range h.others {
			keys = append(keys, fold(name))
		}
		return keys
	}
	for _, text := range append([]string{h.text}, h.others...) {
		if name, unit := splitUnit(text); unit != "" {
			keys = append(keys, fold(name))
		}
	}
	return keys
}

// places returns those of the headings that fit the column.
func (c Column) places(likeness int, byKey map[string][]int, headings []heading) []int {
	if likeness == letterForLetter {
		return byKey[c.Header]
	}
	names := []string{fold(c.Header)}
	if c.Role >= StepStation && !c.Required && c.Header == c.Name {
		names = stepHeaders[c.Role]
	}
	for _, name := range names {
		places := slices.DeleteFunc(slices.Clone(byKey[name]), func(at int) bool {
			// Beside "press max", "press min" is no time in minutes.
			return likeness == withoutUnit && (!c.Role.takes(headings[at].ownUnit()) || slices.ContainsFunc(byKey[name], func(other int) bool { return fold(headings[other].ownUnit()) == "max" }))
		})
		if len(places) > 0 {
			return places
		}
	}
	return nil
}

func (h heading) ownUnit() (unit string) {
	for _, text := range append([]string{h.text}, h.others...) {
		if _, unit = splitUnit(text); unit != "" {
			break
		}
	}
	return unit
}

func (h heading) unitFor(c Column) cell.Unit {
	own := h.ownUnit()
	if _, inside := bracketed(h.text); fold(h.text) == fold(c.Name) {
		// The end of a station's own name is no unit.
		own = inside
	}
	texts := []string{h.unit, own, h.groupUnit}
	if c.Role == Moment {
		texts = texts[:2]
	}
	for _, text := range texts {
		if unit, known := cell.ParseUnit(text); known && c.Role.isTime() {
			return unit
		}
	}
	return cell.Unit{}
}

// stacked returns the headings of two rows. A header in the upper one also stands for the empty cells to its right.
func stacked(upper, lower []heading) []heading {
	headings, group := make([]heading, max(len(upper), len(lower))), ""
	for k := range headings {
		var above, below string
		if k < len(upper) {
			above = upper[k].text
		}
		if k < len(lower) {
			below = lower[k].text
		}
		h := heading{text: cmp.Or(below, above)}
		if group = cmp.Or(above, group); below == "" || below == above {
			headings[k], group = h, ""
			continue
		}
		name, unit := splitUnit(group)
		if _, known := cell.ParseUnit(unit); known {
			h.groupUnit = unit
		} else if _, known = cell.ParseUnit(group); known {
			h.groupUnit, name = group, ""
		} else {
			name = group
		}
		if name != "" {
			h.others = []string{group + " " + below, name + " " + below, below + " " + name}
		}
		if kind, stem := dateOrTime(below); kind != neither && stem == "" && name != "" {
			h.text, h.others = name+" "+below, append(h.others, name)
		}
		headings[k] = h
	}
	return headings
}

// withUnits adds a row of units to the headings. It returns nil if the row could be a job.
func (l *layout) withUnits(headings []heading, cells []string) []heading {
	headings, telling := slices.Clone(headings), false
	for at, text := range cells[:width(cells)] {
		text = clean(text)
		if name, inside := bracketed(text); name == "" && inside != "" {
			text = inside
		}
		unit, _ := cell.ParseUnit(text)
		column := slices.Index(l.at, at)
		switch {
		case at >= len(headings):
			return nil
		case isRule(text) || text == headings[at].text:
		case column >= 0 && l.Columns[column].Role.takes(text):
			headings[at].unit, telling = text, true
		case unit.Length == 0 && strings.ContainsAny(text, "0123456789") && !slices.Contains(sizeUnits, text):
			return nil
		}
	}
	if !telling {
		return nil
	}
	return headings
}
