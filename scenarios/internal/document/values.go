package document

import (
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/models"
)

// An encoder returns nil for a default, which leaves its key out.

func orNothing(n *tree.Node) *tree.Node {
	if len(n.Items) == 0 {
		return nil
	}
	return n
}

func number[T int | float64](x T) *tree.Node {
	if x == 0 {
		return nil
	}
	return tree.Number(x)
}

func text(s string) *tree.Node {
	if s == "" {
		return nil
	}
	return tree.Text(s)
}

func encodeExactTime(t line.Time) *tree.Node { return &tree.Node{Kind: tree.Bare, Raw: t.String()} }

func encodeTime(t line.Time) *tree.Node {
	if t == 0 {
		return nil
	}
	return encodeExactTime(t)
}

func flag(on bool) *tree.Node {
	if !on {
		return nil
	}
	return &tree.Node{Kind: tree.Bare, Raw: "true"}
}

// isDuration tells a time with a unit of its own, such as 90s or 1:30, from what can only be meant as a number.
func isDuration(text string) bool {
	return strings.ContainsAny(text, ":smhdSMHD") && strings.ContainsAny(text, "0123456789")
}

// decodeTime reads a number in the scenario's unit, or a duration as a job table has them.
func (s *Scenario) decodeTime(n *tree.Node) line.Time {
	if !isDuration(n.Raw) {
		return n.Time()
	}
	if strings.Contains(n.Raw, ",") {
		n.Fail("%q has a comma; write numbers with a decimal point and without thousands separators", n.Raw)
		return 0
	}
	n.Raw = strings.TrimSuffix(strings.Join(strings.Fields(tree.Unadorned(n.Raw)), " "), ".")
	s.notePoint(n)
	cells := s.newCellReader(s.note)
	// The line is read before the demand, which checks this setting.
	cells.Decimal, cells.Durations = "point", spell.Keyword(s.root.Get("demand").Respell("durations").Get("durations").Raw, "h:mm", "m:ss")
	t, err := cells.Duration(n.String())
	if err != nil {
		n.Fail("%q %v", n.Raw, err)
	}
	return t
}

// decodeAttribute reads the name of a job attribute.
func (s *Scenario) decodeAttribute(n *tree.Node) string {
	if keyword := spell.Keyword(n.Raw, "model", "id"); keyword != n.Raw && !s.ownAttribute(n.Raw, keyword) {
		n.Raw = keyword
	}
	if slices.Contains([]string{"times", "size", "arrival", "due", "quantity", "name"}, n.Raw) {
		n.Fail("%q has a meaning of its own in a job; give the attribute another name, such as %[1]s_class", n.Raw)
	}
	return n.String()
}

func (s *Scenario) optionalTime(n *tree.Node) line.Time {
	if t := s.decodeTime(n); n.Has() {
		return t
	}
	return models.NoTime
}

func decodeMoment(n *tree.Node, cells *cell.Reader) cell.Moment {
	n.Raw = tree.Unadorned(n.Raw)
	text := n.String()
	if _, err := strconv.ParseFloat(text, 64); err == nil || !n.Has() {
		if cells.Dates != "numbers" && cell.LooksLikeLongDate(text) {
			cells.Note("some arrivals or due dates look like dates, but are read as times after the start; write a date as 2026-03-04, or set demand.dates to numbers")
		}
		return cell.Moment{After: n.Time()}
	}
	moment, err := cells.Moment(text, n.Key == "arrival")
	if err != nil {
		n.Fail("%q %v", text, err)
	}
	return moment
}
