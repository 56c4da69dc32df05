package document

import (
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func (s *Scenario) decodeSetup(n *tree.Node) line.Setup {
	n.Only("by", "values", "time", "cost", "starts", "purge")
	setup := line.Setup{By: s.decodeAttribute(n.Get("by")), Values: n.Get("values").Strings(), OnArrival: n.Get("starts").OneOf("early", "on-arrival") == "on-arrival"}
	setup.Time, setup.Times = numberOrMatrix(n.Get("time"), s.decodeTime)
	setup.Cost, setup.Costs = numberOrMatrix(n.Get("cost"), s.decodeMoney)
	setup.Purge = s.decodePurge(n.Get("purge"), &setup)
	return setup
}

func (s *Scenario) decodePurge(n *tree.Node, setup *line.Setup) line.Purge {
	if n.Only("every", "time", "cost"); n.Kind != tree.Map {
		return line.Purge{}
	}
	purge := line.Purge{Every: n.Get("every").Need("say after how many like jobs, such as every: 10").Count(1, maxCount, 1), Time: setup.Time, Cost: n.Get("cost").Amount(setup.Cost)}
	if t := s.decodeTime(n.Get("time")); n.Get("time").Has() {
		purge.Time = t
	}
	if setup.Times != nil {
		n.Get("time").Need("the setup's times are a matrix, so give the purge a time of its own, which may be 0")
	}
	if setup.Costs != nil {
		n.Get("cost").Need("the setup's costs are a matrix, so give the purge a cost of its own, which may be 0")
	}
	if purge.Time == 0 && purge.Cost == 0 {
		s.note("%s: the purge has no effect, since it has neither a time nor a cost", n.Where())
	}
	return purge
}

func encodePurge(s *line.Setup) *tree.Node {
	if s.Purge.Every == 0 {
		return nil
	}
	n := tree.NewMap().Set("every", tree.Number(s.Purge.Every))
	if s.Times != nil || s.Purge.Time != s.Time {
		n.Set("time", encodeExactTime(s.Purge.Time))
	}
	if s.Costs != nil || s.Purge.Cost != s.Cost {
		n.Set("cost", tree.Number(s.Purge.Cost))
	}
	return n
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
	return orNothing(n.Set("purge", encodePurge(s)))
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
