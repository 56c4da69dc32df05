package policy

import (
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// setupStation prices the setups of one station, and foresees which of its machines a job will get.
type setupStation struct {
	*line.Setup
	stop, column, segment int
	by                    string
	numbers               map[string]int
	perTime, perCost      float64

	// The rest is for a station with several machines.
	booths  []booth
	next    int     // the booth that comes free first
	perIdle float64 // what it costs that one booth stands idle for a unit of time
	unused  float64 // the price of taking a booth that has had no job, and so could spare another value its setup
	coming  []int   // jobs with a turn in the segment that have not entered
	visits  int
}

// tooling is what a machine is set up for.
type tooling struct {
	setupValue
	run int // 0 before the first job
}

type setupValue struct {
	text   string
	number int
	works  bool // the job has work at the station
}

// booth is one of several machines.
type booth struct {
	tooling
	ready line.Time
	free  bool
	used  int // the number of its last visit
}

func newSetupStation(index int, stop *line.Stop, w line.Objective) setupStation {
	s := setupStation{
		Setup: &stop.Setup, stop: index, column: stop.Column, segment: stop.Segment, by: stop.Setup.Attribute(), numbers: map[string]int{},
		perTime: w.SetupTime + w.Makespan + w.FlowTime + w.Tardiness + slight, perCost: w.SetupCost + slight,
	}
	for k, value := range s.Values {
		s.numbers[value] = k
	}
	if stop.Machines > 1 {
		s.booths, s.perIdle = make([]booth, stop.Machines), timeWeight(w)/float64(stop.Machines)
		s.perTime = w.SetupTime + s.perIdle + slight
		if len(s.Values) != 1 {
			s.unused = s.weigh(s.Between(0, 1)) / 2
		}
	}
	return s
}

func (s *setupStation) weigh(duration line.Time, cost float64) float64 {
	return float64(s.perTime*duration.Units()) + float64(s.perCost*cost)
}

func (s *setupStation) valueOf(j *line.Job) setupValue {
	text := j.Value(s.by)
	return setupValue{text, s.numbers[text], j.Times[s.column] > 0}
}

func (s *setupStation) purges(t tooling, to setupValue) bool {
	return s.Purge.Every > 0 && t.run >= s.Purge.Every && t.text == to.text
}

func (s *setupStation) setup(t tooling, to setupValue) (line.Time, float64) {
	switch {
	case t.run == 0 || !to.works:
		return 0, 0
	case s.purges(t, to):
		return s.Purge.Time, s.Purge.Cost
	case len(s.numbers) == 0 && t.text != to.text:
		return s.Between(0, 1)
	}
	return s.Between(t.number, to.number)
}

func (s *setupStation) price(t tooling, to setupValue) float64 { return s.weigh(s.setup(t, to)) }

func (s *setupStation) take(t *tooling, to setupValue) {
	if !to.works {
		return
	}
	if t.text != to.text || s.purges(*t, to) {
		t.run = 0
	}
	t.setupValue, t.run = to, t.run+1
}

func (s *setupStation) after(built []line.Job) (t tooling) {
	for k := range built {
		s.take(&t, s.valueOf(&built[k]))
	}
	return t
}

// expect notes a job that will come. The booths' values depend on the last few only.
func (s *setupStation) expect(job int) {
	const perBooth = 8
	if len(s.coming) == perBooth*len(s.booths) {
		s.coming = slices.Delete(s.coming, 0, 1)
	}
	s.coming = append(s.coming, job)
}

func (s *setupStation) look(v *sim.View) {
	for k := range s.booths {
		m, b := v.Machine(s.stop, k), &s.booths[k]
		if b.tooling, b.ready, b.free = (tooling{}), m.Ready, m.Free; m.Last != nil {
			b.tooling = tooling{s.valueOf(m.Last), m.Run}
		}
	}
}

// foresee brings the booths to where they will be once the coming jobs have entered.
func (s *setupStation) foresee(v *sim.View) {
	s.look(v)
	now := v.Now()
	for _, job := range s.coming {
		if j := v.Job(job); j != nil {
			value := s.valueOf(j)
			now = max(now, s.booths[s.firstReady()].ready)
			b := &s.booths[s.cheapest(value, now)]
			duration, _ := s.setup(b.tooling, value)
			s.take(&b.tooling, value)
			now = max(now, b.ready)
			b.ready, b.free = now+duration+j.Times[s.column], false
		}
	}
	s.next = s.firstReady()
}

func (s *setupStation) firstReady() (first int) {
	for k := range s.booths {
		if s.booths[k].ready < s.booths[first].ready {
			first = k
		}
	}
	return first
}

// cheapest weighs each booth's setup against the wait for it, in which the free booths stand idle.
// Among equals it takes a free booth, and then the one that has gone unused longest.
func (s *setupStation) cheapest(value setupValue, now line.Time) (best int) {
	idle := 0
	for k := range s.booths {
		if s.booths[k].ready <= now {
			idle++
		}
	}
	var least float64
	for k := range s.booths {
		b := &s.booths[k]
		price := s.price(b.tooling, value) + float64(s.perIdle*float64(idle)*max(0, b.ready-now).Units())
		if b.run == 0 && value.works {
			price += s.unused
		}
		if other := &s.booths[best]; k == 0 || price < least || price == least && (b.free && !other.free || b.free == other.free && b.used < other.used) {
			best, least = k, price
		}
	}
	return best
}

// boothPrice is the price of giving the next turn to a value, after foresee.
func (s *setupStation) boothPrice(value setupValue) float64 {
	next := &s.booths[s.next]
	price, elsewhere := s.price(next.tooling, value), false
	for k := range s.booths {
		b := &s.booths[k]
		switch other := s.price(b.tooling, value); {
		case other >= price:
		case s.perIdle == 0 || b.ready <= next.ready:
			price = other
		default:
			elsewhere = true
		}
	}
	// The next booth needs a change anyway. It is better spent on a value that no other booth has.
	if elsewhere && price > 0 {
		const slightlyMore = 1 + 1e-6
		return price * slightlyMore
	}
	return price
}

func (s *setupStation) chooseBooth(v *sim.View, job int) int {
	s.look(v)
	best := s.cheapest(s.valueOf(v.Job(job)), v.Now())
	if b := &s.booths[best]; b.free {
		s.visits++
		b.used = s.visits
		s.coming = slices.DeleteFunc(s.coming, func(other int) bool { return other == job })
	}
	return best
}
