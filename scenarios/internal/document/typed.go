package document

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// mostAlike is the limit for notes of one kind, so that others still find room.
const mostAlike = 5

// composeAccents gives one spelling to a name that the file has in two, with é as one character and as two.
// A name that has only one spelling keeps it, since a table or a file's name may share it.
func composeAccents(root *tree.Node) {
	spellings := map[string][]*string{}
	root.Walk(func(n *tree.Node) {
		for _, text := range [...]*string{&n.Key, &n.Raw} {
			if !tree.IsASCII(*text) && !strings.EqualFold(n.Key, "file") {
				composed := norm.NFC.String(*text)
				spellings[composed] = append(spellings[composed], text)
			}
		}
	})
	for composed, texts := range spellings {
		if first := *texts[0]; slices.ContainsFunc(texts, func(text *string) bool { return *text != first }) {
			for _, text := range texts {
				*text = composed
			}
		}
	}
}

// plainSigns undoes what word processors and web pages do to spaces, apostrophes and dashes.
func plainSigns(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '’' || r == '´':
			return '\''
		case unicode.Is(unicode.Dash, r):
			return '-'
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, norm.NFKC.String(text)))
}

// noteLookalikes points out names that are not what they look like. It follows the reading, which takes such signs off numbers and keywords.
func (s *Scenario) noteLookalikes() {
	noted, unusual := map[string]bool{}, map[string]string{}
	note := func(n *tree.Node, text, format string, args ...any) {
		if len(noted) < mostAlike && !noted[text] {
			noted[text] = true
			s.note("%s: "+format, append([]any{n.Where()}, args...)...)
		}
	}
	eachText := func(visit func(*tree.Node, string)) {
		s.root.Walk(func(n *tree.Node) {
			visit(n, n.Key)
			visit(n, n.Raw)
		})
	}
	eachText(func(n *tree.Node, text string) {
		if tree.HasCurlyQuotes(text) {
			note(n, text, "the curly quotes in %s count as part of it; if they only enclose it, write straight ones or none", text)
		} else if !tree.IsASCII(text) && plainSigns(text) != text {
			unusual[plainSigns(text)] = text
		}
	})
	if len(unusual) == 0 {
		return
	}
	eachText(func(n *tree.Node, text string) {
		if other, found := unusual[plainSigns(text)]; found && other != text {
			note(n, other, "%+q and %+q look alike, but count as two names; if they are one, write it one way", text, other)
		}
	})
}

// notePoints points out numbers such as 1.200. Where others show that the file has decimal points, only a needless last 0 is suspect.
func (s *Scenario) notePoints() {
	var doubtful []*tree.Node
	pointShown := false
	s.root.Walk(func(n *tree.Node) {
		if n.IsNumber() && cell.PointMayGroup(n.Raw) {
			doubtful = append(doubtful, n)
		} else if n.IsNumber() && strings.Contains(n.Raw, ".") {
			pointShown = true
		}
	})
	for _, n := range doubtful {
		if !pointShown || strings.HasSuffix(n.Raw, "0") {
			s.notePoint(n)
		}
	}
}

// notePoint gives a note if the value is a number such as 1.200, with or without a unit.
func (s *Scenario) notePoint(n *tree.Node) {
	digits := strings.TrimRightFunc(n.Raw, func(r rune) bool { return r == ' ' || unicode.IsLetter(r) })
	if len(s.doubtful) < mostAlike && cell.PointMayGroup(digits) && !slices.Contains(s.doubtful, n) {
		s.doubtful = append(s.doubtful, n)
		s.note("%s: %s is read with a decimal point, as %s; if it separates thousands, leave it out", n.Where(), digits, strings.TrimSuffix(strings.TrimRight(digits, "0"), "."))
	}
}

// decodeGateNames reads names of stations, among which the keyword entry may stand in any letter case.
func (s *Scenario) decodeGateNames(n *tree.Node) []string {
	names := n.Strings()
	for k, name := range names {
		if spell.Keyword(name, line.Entry) == line.Entry && !slices.ContainsFunc(s.Problem.Line.Stations, func(s line.Station) bool { return s.Name == name }) {
			names[k] = line.Entry
		}
	}
	return names
}

// ownAttribute reports whether the file uses a name such as Model or ID for an attribute, and not for the keyword that it resembles.
func (s *Scenario) ownAttribute(name, keyword string) bool {
	if own, known := s.ownAttributes[name]; known {
		return own
	}
	has := func(n *tree.Node) bool { return n.Get(name).Has() }
	demand, ids := s.root.Get("demand").Respell("jobs", "columns", "generate"), map[string]bool{}
	own := slices.ContainsFunc(s.root.Get("models").Items, has) || has(demand.Get("generate").Respell("attributes").Get("attributes")) ||
		demand.Get("columns").Get(keyword).Has() || has(demand.Get("columns")) ||
		slices.ContainsFunc(demand.Get("jobs").Items, func(job *tree.Node) bool {
			value := job.Get(name)
			repeatedID := keyword == "id" && ids[value.Raw]
			ids[value.Raw] = true
			return value.Has() && (job.Get(keyword).Has() || repeatedID)
		})
	if s.ownAttributes == nil {
		s.ownAttributes = map[string]bool{}
	}
	s.ownAttributes[name] = own
	return own
}
