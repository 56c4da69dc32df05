package lanes

import (
	"slices"

	"github.com/linesim/linesim/internal/sequence"
)

// timeline follows the machines of one setup through the open turns of a draft.
type timeline struct {
	*sequence.Setup
	// valueOf is by class.
	valueOf []int32
	// values is by open turn. paid and tools tell what comes before each open turn, and before the end.
	values []int32
	paid   []float64
	tools  []sequence.Tooling
	closed int
	trial  []sequence.Tooling
	// visits counts the turns of several machines that were priced.
	visits int
}

// follow returns the price of the open turns.
func (t *timeline) follow(d *draft, start []sequence.Tooling) float64 {
	n, m := len(d.open), t.Machines
	t.values, t.paid, t.tools, t.closed = resized(t.values, n), resized(t.paid, n+1), resized(t.tools, (n+1)*m), d.closed
	copy(t.tools, start)
	paid, tool := 0.0, start[0]
	repeats := t.Every == 0 && t.Matrix == nil
	for at, e := range d.open {
		value := t.valueOf[e.class]
		if m > 1 {
			after := t.before(at + 1)
			copy(after, t.before(at))
			paid += take(t.Setup, after, value, d.closed+at)
			t.visits++
		} else {
			if !repeats || value != tool.Value || tool.Run == 0 {
				paid += t.Price(tool, value, d.closed+at)
				tool = t.After(tool, value, d.closed+at)
			}
			t.tools[at+1] = tool
		}
		t.values[at], t.paid[at+1] = value, paid
	}
	return paid
}

func (t *timeline) before(at int) []sequence.Tooling {
	return t.tools[at*t.Machines : (at+1)*t.Machines]
}

// holds reports whether a value needs no change in an open turn.
func (t *timeline) holds(at int, value int32) bool {
	for _, tool := range t.before(at) {
		if tool.Value == value && tool.Run > 0 {
			return true
		}
	}
	return value == sequence.NoWork
}

// insert returns what it adds that a value takes an open turn. It follows the jobs behind until the machines are as they were.
func (t *timeline) insert(at int, value int32) float64 {
	turn, next := t.closed+at, at
	if t.Machines == 1 {
		price, tool := t.Price(t.tools[at], value, turn), t.After(t.tools[at], value, turn)
		for ; next < len(t.values) && (tool.Value != t.tools[next].Value || tool.Run != t.tools[next].Run); next++ {
			price += t.Price(tool, t.values[next], turn)
			tool = t.After(tool, t.values[next], turn)
		}
		return price - (t.paid[next] - t.paid[at])
	}
	t.trial = append(t.trial[:0], t.before(at)...)
	price := take(t.Setup, t.trial, value, turn)
	for ; next < len(t.values) && !t.asBefore(next, turn); next++ {
		price += take(t.Setup, t.trial, t.values[next], t.closed+next+1)
	}
	t.visits += 1 + next - at
	return price - (t.paid[next] - t.paid[at])
}

// asBefore reports whether the trial's machines, in any order, are as they were without the job that took the inserted turn.
func (t *timeline) asBefore(at, inserted int) bool {
	for _, tool := range t.before(at) {
		if int(tool.Turn) >= inserted {
			tool.Turn++
		} else if tool.Run > 0 && float64(t.closed+at-int(tool.Turn)) < t.Busy {
			return false
		}
		if !slices.Contains(t.trial, tool) {
			return false
		}
	}
	// Machines that have had no job are alike, so the test above misses that one of them has got one.
	return !slices.ContainsFunc(t.trial, func(tool sequence.Tooling) bool { return int(tool.Turn) == inserted && tool.Run > 0 })
}
