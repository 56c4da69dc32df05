package document

import (
	"strconv"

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

func optionalTime(n *tree.Node) line.Time {
	if t := n.Time(); n.Has() {
		return t
	}
	return models.NoTime
}

func decodeMoment(n *tree.Node, cells *cell.Reader) cell.Moment {
	text := n.String()
	if _, err := strconv.ParseFloat(text, 64); err == nil || !n.Has() {
		return cell.Moment{After: n.Time()}
	}
	moment, err := cells.Moment(text, n.Key == "arrival")
	if err != nil {
		n.Fail("%q %v", text, err)
	}
	return moment
}
