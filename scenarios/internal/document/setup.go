package document

import (
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func decodeSetup(n *tree.Node) line.Setup {
	n.Only("by", "values", "time", "cost", "starts")
	setup := line.Setup{By: n.Get("by").String(), Values: n.Get("values").Strings(), OnArrival: n.Get("starts").OneOf("early", "on-arrival") == "on-arrival"}
	setup.Time, setup.Times = numberOrMatrix(n.Get("time"), (*tree.Node).Time)
	setup.Cost, setup.Costs = numberOrMatrix(n.Get("cost"), func(n *tree.Node) float64 { return n.Amount(0) })
	return setup
}

func encodeSetup(s *line.Setup) *tree.Node {
	n := tree.NewMap().Set("by", text(s.By)).Set("values", orNothing(tree.ListOf(s.Values, tree.Text))).Set("time", encodeTime(s.Time)).Set("cost", number(s.Cost))
	if s.Times != nil {
		n.Set("time", encodeMatrix(s.Times, encodeExactTime))
	}
	if s.Costs != nil {
		n.Set("cost", encodeMatrix(s.Costs, tree.Number[float64]))
	}
	if s.OnArrival {
		n.Set("starts", tree.Text("on-arrival"))
	}
	return orNothing(n)
}

func numberOrMatrix[T any](n *tree.Node, read func(*tree.Node) T) (single T, matrix [][]T) {
	if n.Kind != tree.List {
		return read(n), nil
	}
	matrix = make([][]T, len(n.Items))
	for r, row := range n.Elements() {
		for _, item := range row.Elements() {
			matrix[r] = append(matrix[r], read(item))
		}
	}
	return single, matrix
}

func encodeMatrix[T any](rows [][]T, convert func(T) *tree.Node) *tree.Node {
	return tree.ListOf(rows, func(row []T) *tree.Node { return tree.ListOf(row, convert) })
}
