package lanes

import (
	"slices"

	"github.com/linesim/linesim/internal/sequence"
)

// mark is a spacing rule that counts a class.
type mark struct {
	window int32
	// list numbers the pair of the rule and the class's mark there.
	list int32
}

// tables holds the classes in the forms that the searches read. A planner keeps them between calls.
type tables struct {
	costs *sequence.Costs
	// marks is by class, and lists counts the different ones.
	marks [][]mark
	lists map[[2]int32]int32
	// values is by setup and class, and changes holds the price of a typical change by setup.
	values  [][]int32
	changes []float64
}

// learn adds the classes that are new.
func (t *tables) learn(c *sequence.Costs) {
	if t.costs != c {
		*t = tables{costs: c, lists: map[[2]int32]int32{}, values: make([][]int32, len(c.Setups))}
		for k := range c.Setups {
			t.changes = append(t.changes, typicalChange(&c.Setups[k]))
		}
	}
	for _, class := range c.Classes[len(t.marks):] {
		var marks []mark
		for window, m := range class.Marks {
			if m == 0 {
				continue
			}
			pair := [2]int32{int32(window), m}
			if _, known := t.lists[pair]; !known {
				t.lists[pair] = int32(len(t.lists))
			}
			marks = append(marks, mark{int32(window), t.lists[pair]})
		}
		t.marks = append(t.marks, marks)
		for k, value := range class.Values {
			t.values[k] = append(t.values[k], value)
		}
	}
}

// typicalChange is the mean of what an unlike value costs more than a like one.
func typicalChange(s *sequence.Setup) float64 {
	if len(s.Matrix) < 2 {
		return s.Change
	}
	sum := 0.0
	for from, row := range s.Matrix {
		for _, price := range row {
			sum += max(0, price-row[from])
		}
	}
	return sum / float64(len(s.Matrix)*(len(s.Matrix)-1))
}

// standing counts the jobs that have a lane.
func standing(g *sequence.Gate) int {
	if n := slices.IndexFunc(g.Jobs, func(j sequence.Job) bool { return j.Lane == sequence.NoLane }); n >= 0 {
		return n
	}
	return len(g.Jobs)
}

// capacity counts the places of all lanes, without those that the jobs known and lately seen could not fill.
func capacity(g *sequence.Gate) (places int) {
	for _, length := range g.Lanes {
		places += min(length, len(g.Jobs)+len(g.Seen))
	}
	return places
}

// resized returns a slice of a length, with the old memory and content as far as they go.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s[:cap(s)], n-cap(s))
	}
	return s[:n]
}
