package sequence

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// NoWork is the value of a job that passes a station without a setup, and leaves its machines as they are.
const NoWork = -1

// Setup prices the changeovers of one station.
type Setup struct {
	// Stop is an index into the route, and Column into the stations.
	Stop, Column int
	// Machines is at least 1.
	Machines int
	// Change is for unlike values, unless Matrix holds a price for every pair, like ones too.
	Change float64
	Matrix [][]float64
	// Purge is for a like job after Every like jobs in a row, unless Every is 0.
	Every int
	Purge float64
	// Busy is for how many turns a job keeps one of several machines, and Wait the price of each turn by which the next comes too soon.
	Busy, Wait float64

	by      string
	numbers map[string]int32
}

// Tooling is what a machine is set up for. The zero value has had no job.
type Tooling struct {
	Value int32
	// Run counts the like jobs in a row, up to the last purge. Without purges it stays at 1.
	Run int32
	// Turn is when the machine took its last job. Past turns are negative.
	Turn int32
}

// newSetup also reports whether any setup there has a price.
func newSetup(index int, stop *line.Stop, w line.Objective, share float64, pace *Pace) (Setup, bool) {
	given := &stop.Setup
	if given.IsZero() {
		return Setup{}, false
	}
	s := Setup{Stop: index, Column: stop.Column, Machines: max(1, stop.Machines), Every: given.Purge.Every, by: given.Attribute(), numbers: map[string]int32{}}
	perTime, costs := w.SetupTime+float64(pace.Delay*pace.critical[index]/float64(s.Machines)), false
	weigh := func(duration line.Time, cost float64) float64 {
		price := share * (float64(perTime*duration.Units()) + float64(w.SetupCost*cost))
		costs = costs || price > 0
		return price
	}
	if s.Every > 0 {
		s.Purge = weigh(given.Purge.Time, given.Purge.Cost)
	}
	for _, value := range given.Values {
		numbered(s.numbers, value)
	}
	if given.Times == nil && given.Costs == nil {
		s.Change = weigh(given.Time, given.Cost)
	} else {
		s.Matrix = make([][]float64, len(given.Values))
		for from := range given.Values {
			for to := range given.Values {
				s.Matrix[from] = append(s.Matrix[from], weigh(given.Between(from, to)))
			}
		}
	}
	if s.Machines > 1 && pace.Cycle > 0 {
		s.Busy = pace.work[index] * float64(s.Machines) / pace.Cycle
		// The machines make up for a wait with the time that they have to spare.
		s.Wait = share * pace.Delay * pace.work[index] * pace.work[index] / pace.Cycle
	}
	return s, costs
}

// ValueOf returns the number of the job's value, or NoWork. It must not run beside a search.
func (s *Setup) ValueOf(j *line.Job) int32 {
	if j.Times[s.Column] == 0 {
		return NoWork
	}
	return numbered(s.numbers, j.Value(s.by))
}

// Values returns how many values have a number.
func (s *Setup) Values() int { return len(s.numbers) }

// Between is the price from one value to another, where no purge is due.
func (s *Setup) Between(from, to int32) float64 {
	switch {
	case s.Matrix != nil:
		return s.Matrix[from][to]
	case from != to:
		return s.Change
	}
	return 0
}

// Price is what it costs that a machine takes a value in this turn.
func (s *Setup) Price(t Tooling, value int32, turn int) (price float64) {
	if t.Run == 0 || value == NoWork {
		return 0
	}
	if s.Wait > 0 {
		price = float64(s.Wait * max(0, s.Busy-float64(turn-int(t.Turn))))
	}
	if s.purges(t, value) {
		return price + s.Purge
	}
	return price + s.Between(t.Value, value)
}

func (s *Setup) purges(t Tooling, value int32) bool {
	return s.Every > 0 && int(t.Run) >= s.Every && t.Value == value
}

// After returns what a machine is set up for once it has taken a value in this turn.
func (s *Setup) After(t Tooling, value int32, turn int) Tooling {
	if value == NoWork {
		return t
	}
	if s.Every == 0 || t.Value != value || s.purges(t, value) {
		t.Run = 0
	}
	return Tooling{value, t.Run + 1, int32(turn)}
}

// Cheapest returns the machine with the least price. Among equals, it is one that has the value, and then the one that has gone unused longest.
func (s *Setup) Cheapest(tools []Tooling, value int32, turn int) (best int, price float64) {
	price = s.Price(tools[0], value, turn)
	has := func(t Tooling) bool { return t.Run > 0 && t.Value == value }
	for k := 1; k < len(tools); k++ {
		t, b := tools[k], tools[best]
		other := s.Price(t, value, turn)
		if other < price || other == price && !has(b) && (has(t) || b.Run > 0 && (t.Run == 0 || t.Turn < b.Turn)) {
			best, price = k, other
		}
	}
	return best, price
}

// toolsAfter returns what jobs already built leave the machines set up for: all for the last of them.
func (s *Setup) toolsAfter(built []line.Job) []Tooling {
	var t Tooling
	for k := range built {
		t = s.After(t, s.ValueOf(&built[k]), -s.Machines)
	}
	return slices.Repeat([]Tooling{t}, s.Machines)
}
