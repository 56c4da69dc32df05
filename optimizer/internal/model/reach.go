package model

import (
	"slices"
)

// Reach returns the most places that a buffer has for each of its gates.
func (m *Model) Reach() (reach int) {
	for _, b := range m.Buffers {
		reach = max(reach, (len(b.Sizes)+b.Gates-1)/b.Gates)
	}
	return reach
}

// WithReach returns the model of the line whose buffers keep only their largest places, so many for each gate.
// Its nodes are smaller. The model must not be of a running line.
func (m *Model) WithReach(reach int) *Model {
	if m.Reach() <= reach {
		return m
	}
	p := *m.Problem
	p.Line.Buffers = slices.Clone(p.Line.Buffers)
	for k, b := range m.Buffers {
		p.Line.Buffers[k].Places = b.Sizes[max(0, len(b.Sizes)-reach*b.Gates):]
	}
	fewer, err := New(&p, m.Strict, nil)
	if err != nil {
		return m
	}
	return fewer
}
