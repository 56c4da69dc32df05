package document

import (
	"slices"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func (s *Scenario) decodeBuffers(list *tree.Node) (buffers []line.Buffer) {
	for _, n := range list.Elements() {
		n.Only("name", "after", "places", "lanes", "inline", "handling")
		b := line.Buffer{Name: n.Get("name").String(), After: s.decodeGateNames(n.Get("after")), Lanes: decodeLanes(n.Get("lanes")), Inline: n.Get("inline").Bool(), Handling: s.decodeTime(n.Get("handling"))}
		if places := n.Get("places"); places.Kind == tree.List {
			for _, size := range places.Elements() {
				b.Places = append(b.Places, decodeSize(size))
			}
		} else if places.Has() || b.Lanes == nil {
			b.Places = slices.Repeat([]float64{line.AnySize}, places.Count(1, maxPlaces, 0))
		}
		buffers = append(buffers, b)
	}
	return buffers
}

// EncodeBuffers returns the list under the key buffers, or nil for none.
func EncodeBuffers(buffers []line.Buffer) *tree.Node {
	return orNothing(tree.ListOf(buffers, func(b line.Buffer) *tree.Node {
		places := number(len(b.Places))
		if slices.ContainsFunc(b.Places, func(size float64) bool { return size != line.AnySize }) {
			places = tree.ListOf(b.Places, encodeSize)
		}
		return tree.NewMap().Set("name", tree.Text(b.Name)).Set("after", tree.ListOf(b.After, tree.Text)).Set("places", places).
			Set("lanes", orNothing(tree.ListOf(b.Lanes, tree.Number))).Set("inline", flag(b.Inline)).Set("handling", encodeTime(b.Handling))
	}))
}

// decodeLanes counts faulty lanes as one, so that the buffer is not reported as empty too.
func decodeLanes(list *tree.Node) (lanes []int) {
	if list.Has() && (list.Kind != tree.List || len(list.Items) == 0) {
		list.Fail("lanes are a list of how many jobs each holds; write [6, 6, 6] for three lanes of six")
		return []int{1}
	}
	for _, n := range list.Elements() {
		lanes = append(lanes, n.Count(1, maxLaneLength, 1))
	}
	return lanes
}

// inlineAfter returns the inline buffer that stands in place of the station's conveyor, or nil.
func inlineAfter(l *line.Line, station string) *line.Buffer {
	for k := range l.Buffers {
		if b := &l.Buffers[k]; b.Inline && slices.Contains(b.After, station) {
			return b
		}
	}
	return nil
}

// decodeSize reads the size of a place, where "any" or nothing fits every job.
func decodeSize(n *tree.Node) float64 {
	if spell.Keyword(n.Raw, "any") == "any" {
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
