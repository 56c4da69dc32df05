package sim

import (
	"slices"

	"github.com/linesim/linesim/internal/spacing"
	"github.com/linesim/linesim/line"
)

// newEngine returns the empty line at time 0.
func newEngine(s *Simulator, policy Policy, opts Options) *engine {
	p := s.problem
	e := &engine{problem: p, policy: policy, observer: opts.Observer}
	e.totals.warmUp, e.totals.onExit = opts.WarmUp, opts.Exit
	e.parker, _ = policy.(Parker)
	e.lanes, _ = policy.(LaneChooser)
	e.machines, _ = policy.(MachineChooser)
	e.intake = newIntake(p, opts.Source)
	room := 0
	if !p.Demand.Mode.Online() && !s.usesRecurrence(opts) {
		room = len(p.Demand.Jobs)
	}
	e.jobs = newRing[job](room)
	e.buffers = make([]buffer, len(p.Line.Buffers))
	for b := range e.buffers {
		e.buffers[b] = newBuffer(&p.Line.Buffers[b])
	}
	slots := 0
	for i := range s.route {
		slots += timersOf(&s.route[i])
	}
	e.slots = make([]holder, 0, slots)
	e.timers = newTimers(slots + 1)
	e.stations = make([]station, len(s.route))
	e.segments = make([]segment, s.route[len(s.route)-1].Segment+1)
	for i := range s.route {
		e.addStation(i, &s.route[i], s.setups[i], room)
		e.addMachines(&e.stations[i], opts.Seed)
	}
	for i := len(e.stations) - 1; i >= 0; i-- {
		if e.stations[i].gate != nil {
			e.gates = append(e.gates, i)
		}
	}
	e.addRework(opts.Seed)
	e.startAging()
	e.woken = make([]*station, 0, len(e.stations))
	return e
}

// timersOf counts a timer for each machine, one for the job that waits in front of several, and one for all the bays.
func timersOf(stop *line.Stop) int {
	timers := 1
	if stop.Machines > 1 {
		timers += stop.Machines
	}
	if stop.Rework.Share > 0 {
		timers++
	}
	return timers
}

func (e *engine) addSlot(s *station) *holder {
	e.slots = append(e.slots, holder{station: s, slot: len(e.slots)})
	return &e.slots[len(e.slots)-1]
}

func (e *engine) addStation(i int, stop *line.Stop, setup *setupRule, room int) {
	s, seg := &e.stations[i], &e.segments[stop.Segment]
	*s = station{index: i, column: stop.Column, stop: stop, segment: seg, conveyor: newConveyor(stop.Conveyor), setup: setup, reorders: stop.Reorders}
	if stop.Buffer >= 0 {
		s.gate = &e.buffers[stop.Buffer]
	}
	if i > 0 {
		s.up = &e.stations[i-1]
		s.up.down, s.in = s, s.up.out
	}
	if seg.head == nil {
		s.head, s.in = true, &seg.order
		*seg = segment{index: stop.Segment, head: s, order: order{ring: newRing[turn](room)}}
		seg.view = View{e, seg}
		if i > 0 {
			s.up.out.feeds, seg.standing = seg, newRing[standing](room)
		}
	}
	if s.out = s.in; s.reorders {
		s.in.last, s.out = nil, &order{}
	}
	s.out.last = s
	seg.tail, s.fedByConveyor = s, !s.head && s.up.room > 0
	for k := range stop.Spacing {
		s.spacing = append(s.spacing, spacing.New(&stop.Spacing[k], e.problem.Demand.Built))
	}
}

func (e *engine) addMachines(s *station, seed uint64) {
	s.free = max(1, s.stop.Machines)
	first, factor := len(e.slots), newFactor(s.stop, seed)
	tools := s.setup.after(e.problem.Demand.Built, s.column)
	for k := range s.free {
		m := e.addSlot(s)
		m.number, m.tooling, m.chance = k, tools, newChance(s.stop, k, factor, seed)
	}
	s.machines, s.door = e.slots[first:], &e.slots[first]
	if s.parallel = s.free > 1; s.parallel {
		s.door, s.vacant = e.addSlot(s), fullBitset(s.free)
		if e.choosing.words == nil {
			e.choosing = newBitset(len(e.stations))
		}
	}
}

func (e *engine) addRework(seed uint64) {
	certain := len(e.segments) - 1
	for i := range e.stations {
		s := &e.stations[i]
		if r := &s.stop.Rework; r.Share > 0 || r.Scrap > 0 {
			s.rework = newRework(s.stop, seed)
			certain = min(certain, s.segment.index)
			if r.Share > 0 {
				s.rework.timer = e.addSlot(s)
				s.rework.timer.phase = reworking
			}
			if r.Share > 0 && r.BackTo != "" {
				to := slices.IndexFunc(e.stations, func(t station) bool { return t.stop.Name == r.BackTo })
				s.rework.backTo = &e.stations[to]
				certain = min(certain, e.stations[max(0, to-1)].segment.index)
			}
		}
	}
	for k := certain + 1; k < len(e.segments); k++ {
		e.segments[k].uncertain = true
	}
}
