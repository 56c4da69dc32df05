package document

import (
	"slices"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func decodeBuffers(list *tree.Node) (buffers []line.Buffer) {
	for _, n := range list.Elements() {
		n.Only("name", "after", "places", "handling")
		b := line.Buffer{Name: n.Get("name").String(), After: n.Get("after").Strings(), Handling: n.Get("handling").Time()}
		if places := n.Get("places"); places.Kind == tree.List {
			for _, size := range places.Elements() {
				b.Places = append(b.Places, decodeSize(size))
			}
		} else {
			b.Places = slices.Repeat([]float64{line.AnySize}, places.Count(1, maxPlaces, 0))
		}
		buffers = append(buffers, b)
	}
	return buffers
}

// EncodeBuffers returns the list under the key buffers, or nil for none.
func EncodeBuffers(buffers []line.Buffer) *tree.Node {
	return orNothing(tree.ListOf(buffers, func(b line.Buffer) *tree.Node {
		places := tree.Number(len(b.Places))
		if slices.ContainsFunc(b.Places, func(size float64) bool { return size != line.AnySize }) {
			places = tree.ListOf(b.Places, encodeSize)
		}
		return tree.NewMap().Set("name", tree.Text(b.Name)).Set("after", tree.ListOf(b.After, tree.Text)).Set("places", places).Set("handling", encodeTime(b.Handling))
	}))
}

// decodeSize reads the size of a place, where "any" or nothing fits every job.
func decodeSize(n *tree.Node) float64 {
	if n.Raw == "any" {
		return line.AnySize
	}
	return n.Amount(line.AnySize)
}

func encodeSize(size float64) *tree.Node {
	if size == line.AnySize {
		return tree.Text("any")
	}
	return tree.Number(size)
}
