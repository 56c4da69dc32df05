package document

import (
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func decodeLimits(n *tree.Node) line.Limits {
	n.Only("up", "down")
	return line.Limits{Up: n.Get("up").Count(1, maxCount, 0), Down: n.Get("down").Count(1, maxCount, 0)}
}

func encodeLimits(l line.Limits) *tree.Node {
	return orNothing(tree.NewMap().Set("up", number(l.Up)).Set("down", number(l.Down)))
}
