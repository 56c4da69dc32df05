package model

import "math"

// Score is what plans are compared by.
type Score struct {
	Value   float64
	Changes int
}

// Tolerance is the difference below which two objectives near value are the same.
func Tolerance(value float64) float64 { return 1e-11 * math.Abs(value) }

// Better reports whether s beats other, by the objective and then by job changes.
func (s Score) Better(other Score) bool {
	tolerance := Tolerance(s.Value)
	return s.Value < other.Value-tolerance || s.Value <= other.Value+tolerance && s.Changes < other.Changes
}

// Score returns the score of a node that is done.
func (m *Model) Score(n *Node) Score {
	end := float64(n.freeAt(m.M - 1))
	if m.OpenEnd() {
		end = m.Running.pace(m.Free(n))
	}
	return Score{n.Cost + float64(m.Makespan*end), int(n.Changes)}
}
