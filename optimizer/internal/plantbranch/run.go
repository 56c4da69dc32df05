package plantbranch

import (
	"context"
	"math"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

const (
	nobody = -1
	// unknown is a turn or a position that is not settled, and so comes after all that are.
	unknown = math.MaxInt
)

// run simulates the beginning of a plan, and keeps the state of the line at the first open question.
type run struct {
	*data
	plan    line.Plan
	choices line.Choices
	sim.Policy
	asked  question
	cancel context.CancelFunc

	now, nextLaunch float64
	jobs            []jobState
	stops           []stopState
	gates           []gate // by the segment behind
	exits           []int
	setupPrice      float64

	options []int
	scratch
}

type jobState struct {
	// next is the first stop that the job has not entered.
	next int
	// ready is the earliest that it can enter there, or leave the line.
	ready float64
}

type stopState struct {
	entered  []int
	inside   int
	machines []machineState
}

type machineState struct {
	job int
	tooling
	// finish is that of its job, and setupFrom the earliest start of the next setup.
	finish, setupFrom float64
}

// gate is the way into a segment. Its lists are by job.
type gate struct {
	turn, position []int
	// ahead is the job that went into the same lane before, and lastIn the last job in each lane.
	ahead, lastIn []int
	waited        []bool // for a place
	came          int    // jobs that have left the station in front
	// Of the jobs that have finished in front, promised have a turn. Of the others, blocking are still on their machines.
	promised, unpromised, blocking int
}

func newRun(d *data) *run {
	r := &run{data: d, plan: make(line.Plan, len(d.Segments)), jobs: make([]jobState, d.N), stops: make([]stopState, len(d.Route)), scratch: newScratch(d)}
	r.choices = line.Choices{Lanes: make([][]int, len(d.Segments)), Machines: make([][]int, len(d.Line.Stations))}
	for s, seg := range d.Segments {
		g := gate{turn: make([]int, d.N), position: make([]int, d.N), ahead: make([]int, d.N), waited: make([]bool, d.N)}
		if s > 0 && len(seg.Buffer.Lanes) > 0 {
			g.lastIn, r.choices.Lanes[s] = make([]int, len(seg.Buffer.Lanes)), make([]int, d.N)
		}
		r.gates = append(r.gates, g)
	}
	for i, stop := range d.Route {
		if r.stops[i].machines = make([]machineState, max(1, stop.Machines)); stop.Machines > 1 {
			r.choices.Machines[stop.Column] = make([]int, d.N)
		}
	}
	r.Policy = sim.FollowChoices(r.plan, r.choices)
	return r
}

func (r *run) reset() {
	r.now, r.nextLaunch, r.setupPrice, r.exits = 0, 0, 0, r.exits[:0]
	for j := range r.jobs {
		r.jobs[j] = jobState{ready: float64(r.Demand.Jobs[j].Arrival)}
	}
	for i := range r.stops {
		s := &r.stops[i]
		s.entered, s.inside = s.entered[:0], 0
		fill(s.machines, machineState{job: nobody, tooling: r.stations[i].first})
	}
	for s := range r.gates {
		g := &r.gates[s]
		r.plan[s], g.came, g.promised, g.unpromised, g.blocking = r.plan[s][:0], 0, 0, 0, 0
		fill(g.turn, unknown)
		fill(g.position, unknown)
		fill(g.ahead, nobody)
		fill(g.lastIn, nobody)
		clear(g.waited)
		clear(r.choices.Lanes[s])
	}
	for _, names := range r.choices.Machines {
		clear(names)
	}
}

func fill[T any](list []T, value T) {
	for k := range list {
		list[k] = value
	}
}

// simulate runs until a question is asked, and reports whether all jobs left before that. Otherwise no question means a deadlock.
func (r *run) simulate() (ended bool) {
	if r.needsTurn(0) {
		r.asked = question{kind: turn}
		return false
	}
	var ctx context.Context
	ctx, r.cancel = context.WithCancel(context.Background())
	defer r.cancel()
	_, err := r.Simulator.Run(ctx, r, sim.Options{Observer: r})
	return err == nil && r.asked.kind == none
}

// ask ends the run. What the simulator still does before it stops is ignored.
func (r *run) ask(q question) {
	if r.asked.kind == none {
		r.asked = q
		r.cancel()
	}
}

// Lane implements [sim.LaneChooser].
func (r *run) Lane(v *sim.View, job int) (int, bool) {
	named := r.choices.Lanes[v.Segment()][job]
	if named == 0 {
		r.ask(question{lane, v.Segment(), job})
	}
	return named - 1, named > 0
}

// Machine implements [sim.MachineChooser].
func (r *run) Machine(_ *sim.View, stop, job int) (int, bool) {
	named := r.choices.Machines[r.Route[stop].Column][job]
	if named == 0 {
		r.ask(question{machine, stop, job})
	}
	return named - 1, named > 0
}

// needsTurn reports whether a segment's next turn could make a job move now. An early setup or a retrieval need not be
// foreseen: the simulator works out when it would have begun once the job is there.
func (r *run) needsTurn(s int) bool {
	g, turns, head := &r.gates[s], len(r.plan[s]), &r.stops[r.Segments[s].First]
	if turns == r.N || s > 0 && g.unpromised == 0 {
		return false
	}
	return len(head.entered) == turns && head.inside < len(head.machines) || g.blocking > 0 && g.promised == turns && !r.Segments[s].Buffer.Inline
}

// Observe implements [sim.Observer].
func (r *run) Observe(e sim.Event) {
	if r.asked.kind != none {
		return
	}
	r.now = float64(e.Time)
	s := &r.stations[e.Stop]
	switch e.Kind {
	case sim.Enter:
		r.enter(s, &e)
	case sim.Finish:
		if s.Buffer >= 0 {
			r.gates[s.Segment+1].finished(e.Number)
		}
	case sim.Leave, sim.Park:
		r.leave(s, &e)
	default:
		return
	}
	if r.needsTurn(s.Segment) {
		r.ask(question{kind: turn, at: s.Segment})
	} else if s.Buffer >= 0 && r.needsTurn(s.Segment+1) {
		r.ask(question{kind: turn, at: s.Segment + 1})
	}
}

func (r *run) enter(s *station, e *sim.Event) {
	stop, job := &r.stops[e.Stop], e.Number
	m := &stop.machines[e.Index]
	change := r.changeOver(s, &m.tooling, s.class[job])
	r.setupPrice += change.price
	if m.job, m.finish = job, r.now+s.work[job]; !s.early {
		m.finish += change.time
	}
	if s.work[job] > 0 {
		m.setupFrom = m.finish
	}
	stop.entered, stop.inside = append(stop.entered, job), stop.inside+1
	if r.jobs[job] = (jobState{e.Stop + 1, m.finish}); e.Stop+1 < len(r.stops) {
		r.jobs[job].ready += s.lag
	}
	if e.Stop == 0 {
		r.nextLaunch = r.now + float64(r.Demand.LaunchInterval)
	}
	if e.Stop == r.Segments[s.Segment].First {
		for k, last := range r.gates[s.Segment].lastIn {
			if last == job {
				r.gates[s.Segment].lastIn[k] = nobody
			}
		}
	}
}

func (g *gate) finished(job int) {
	if g.turn[job] != unknown {
		g.promised++
		return
	}
	g.unpromised++
	g.blocking++
}

func (r *run) leave(s *station, e *sim.Event) {
	stop, job := &r.stops[e.Stop], e.Number
	m := &stop.machines[e.Index]
	if m.job, stop.inside = nobody, stop.inside-1; s.work[job] > 0 {
		m.setupFrom = r.now
	}
	switch {
	case e.Stop == len(r.stops)-1:
		r.jobs[job].ready, r.exits = r.now, append(r.exits, job)
	case e.Kind == sim.Park:
		r.jobs[job].ready = r.now + 2*float64(r.Line.Buffers[s.Buffer].Handling)
	default:
		r.jobs[job].ready = r.now + travel(s.Stop)
	}
	if s.Buffer < 0 {
		return
	}
	g := &r.gates[s.Segment+1]
	g.position[job], g.came = g.came, g.came+1
	if g.turn[job] == unknown {
		g.blocking--
	}
	if g.waited[job] = e.Kind == sim.Park && e.Time > e.Finish; e.Kind == sim.Park && g.lastIn != nil {
		g.ahead[job], g.lastIn[e.Place] = g.lastIn[e.Place], job
	}
}

// overtaken calls f for each job that has come to a segment's gate and is sure to be overtaken there.
func (r *run) overtaken(s int, f func(job int)) {
	g, furthest := &r.gates[s], 0
	for _, job := range r.plan[s] {
		if g.position[job] < furthest {
			f(job)
		}
		furthest = max(furthest, g.position[job])
	}
	for job, turn := range g.turn {
		if turn == unknown && g.position[job] < furthest {
			f(job)
		}
	}
}

// admissible reports that the run so far keeps the limits and Strict.
func (r *run) admissible() bool {
	ok := true
	for s := 1; s < len(r.gates); s++ {
		g := &r.gates[s]
		for job, turn := range g.turn {
			// What is not settled yet may still turn out as near to the other as is possible.
			position := g.position[job]
			if position == unknown {
				position = max(g.came, min(turn, r.N))
			}
			if turn == unknown {
				turn = max(len(r.plan[s]), position)
			}
			ok = ok && r.WithinLimits(position, turn)
		}
		if r.Strict {
			r.overtaken(s, func(job int) { ok = ok && !g.waited[job] })
		}
	}
	return ok
}
