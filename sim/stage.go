package sim

import (
	"math"

	"github.com/linesim/linesim/line"
)

// batchSize is for how many jobs a stage draws and books in one go. Loops that do one thing each
// are several times as fast as one that does all, and the batches of a long line still fit the cache.
const batchSize = 64

// stage is a station and its conveyor as the recurrence sees them. It repeats the fields that each visit reads.
type stage struct {
	vacated line.Time // when the latest job left
	life    line.Time // processing time until the next failure
	travel  line.Time
	limit   int // of the riders, where one too many blocks the station
	// unloads holds, by job number, when the next station takes each job that the conveyor's sums still count as a rider.
	unloads ring[line.Time]

	conveys bool // jobs leave onto a conveyor
	varies  bool
	plain   bool // it has neither setups nor spacing rules

	station *station
	machine *holder
	// sittings holds when jobs without work here blocked the machine, since the last job with work.
	sittings ring[interval]
	// These are of the present job.
	repairs line.Time
	change  setupStep

	factors [batchSize]float64
	visits  [batchSize]visit
}

// visit leaves out the leave time of a direct hand-over, until the next station has taken the job.
type visit struct{ busy, finish, leave line.Time }

type interval struct{ from, to line.Time }

func (s *stage) init(of *station) {
	s.station, s.machine = of, &of.machines[0]
	s.life, s.travel, s.limit = never, of.travel, math.MaxInt
	s.plain = of.setup == nil && len(of.spacing) == 0
	if c := s.machine.chance; c != nil {
		s.life, s.varies = c.life, c.factor != nil
	}
	if s.conveys = of.hasConveyor(); s.conveys {
		s.limit, s.unloads = of.room, newRing[line.Time](2*batchSize)
	}
}

// beginBatch prepares for the jobs from this number on.
func (s *stage) beginBatch(first int) {
	if s.varies {
		s.machine.chance.factor.Fill(s.factors[:], first)
	}
	if s.conveys && first+batchSize-s.unloads.first > len(s.unloads.items) {
		s.unloads.grow()
	}
}

// bookBatch adds the first visits of the batch to the station's sums.
func (s *stage) bookBatch(jobs int) {
	visits := s.visits[:jobs]
	var busy, blocked line.Time
	for k := range visits {
		busy += visits[k].busy
		blocked += visits[k].leave - visits[k].finish
	}
	s.machine.busy += busy
	s.machine.blocked += blocked
	if s.station.entries += jobs; s.conveys {
		s.bookRiders(visits)
	}
}

// bookRiders does what [conveyor.load] and [conveyor.unload] do, in the order of time, up to the batch's last load.
// Whether a load or an unload comes next is a matter of chance, so it is worked out without a branch.
// A load wins a tie, which keeps a job from being unloaded first. A count above the capacity then lasts no time.
func (s *stage) bookRiders(visits []visit) {
	c, unloads := &s.station.conveyor, s.unloads.items
	if lacking := c.riders + len(visits) + 1 - len(c.timeWith); lacking > 0 {
		c.timeWith = append(c.timeWith, make([]line.Time, lacking)...)
	}
	timeWith, changed, riders, oldest := c.timeWith, c.changed, c.riders, s.unloads.first
	for k := 0; k < len(visits); {
		load, unload := visits[k].leave, unloads[oldest&(len(unloads)-1)]
		unloaded := int((unload - load) >> 63) // -1 if so, else 0
		at := min(load, unload)
		timeWith[riders] += at - changed
		changed = at
		k += 1 + unloaded
		oldest -= unloaded
		riders += 1 + 2*unloaded
	}
	c.changed, c.riders = changed, riders
	c.carried += len(visits)
	s.unloads.first, s.unloads.next = oldest, c.carried
}

// emptyConveyor books the unloads that come after the last load.
func (s *stage) emptyConveyor() {
	for s.unloads.first < s.unloads.next {
		s.station.unload(s.unloads.pop())
	}
}

// timeSetup holds the job back for a setup that starts early, and returns when it enters and when its work starts.
func (s *stage) timeSetup(j *job, ready, settled line.Time) (enter, start line.Time) {
	if s.change = s.station.setup.before(&s.machine.tooling, j.Job, settled); !s.change.early() {
		return ready, ready + s.change.time
	}
	enter = max(ready, s.change.end())
	return enter, enter
}

func (s *stage) bookSetup(j *job, v *visit, t *totals) {
	m, step := s.machine, &s.change
	// Where a job without work sat on the machine during this setup, the time counts as setup and not twice.
	for s.sittings.first < s.sittings.next {
		if sat := s.sittings.pop(); step.early() {
			m.blocked -= max(0, min(sat.to, step.end())-max(sat.from, step.begin))
		}
	}
	m.tooling.take(j.Job, step)
	m.tooling.left = v.leave
	if step.time != 0 || step.cost != 0 {
		// The event loop adds the costs in another order, which a compensated sum does not show.
		t.setupCost.add(step.cost)
		m.setupTime += step.time
		s.station.changeovers++
	}
}

// noteSitting also forgets the sittings that no setup can reach back to, since a stream may never bring work for the station.
func (s *stage) noteSitting(v *visit, settled line.Time) {
	for s.sittings.first < s.sittings.next && s.sittings.at(s.sittings.first).to <= settled {
		s.sittings.first++
	}
	if v.leave > v.finish {
		s.sittings.push(interval{v.finish, v.leave})
	}
}
