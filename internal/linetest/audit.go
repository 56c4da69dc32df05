package linetest

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// audit follows the events of a run with books of its own.
type audit struct {
	p       *line.Problem
	route   []line.Stop
	now     line.Time
	visits  map[int]int // stops that each job has entered
	on      []int       // the job on each stop, or -1
	riders  [][]int
	parked  map[[2]int]int // buffer and place to job
	placeOf map[int][2]int
	faults  []error
}

// Audited runs a policy, and returns as an error anything impossible that happened.
func Audited(p *line.Problem, policy sim.Policy, seed uint64) (sim.Result, line.Plan, error) {
	s, err := sim.New(p)
	if err != nil {
		return sim.Result{}, nil, err
	}
	a := &audit{p: p, route: p.Line.Route(), visits: map[int]int{}, parked: map[[2]int]int{}, placeOf: map[int][2]int{}}
	for range a.route {
		a.on, a.riders = append(a.on, -1), append(a.riders, nil)
	}
	recorder := sim.NewRecorder(&p.Line)
	result, err := s.Run(context.Background(), policy, sim.Options{Seed: seed, Observer: Observer(func(e sim.Event) {
		recorder.Observe(e)
		a.observe(e)
	})})
	if err != nil {
		return result, nil, err
	}
	a.close(result)
	return result, recorder.Plan, errors.Join(append(a.faults, p.ValidatePlan(recorder.Plan))...)
}

// Observer makes a function a [sim.Observer].
type Observer func(sim.Event)

// Observe implements [sim.Observer].
func (f Observer) Observe(e sim.Event) { f(e) }

func (a *audit) require(ok bool, what string, about any) {
	if !ok {
		a.faults = append(a.faults, fmt.Errorf("%s: %+v", what, about))
	}
}

func (a *audit) observe(e sim.Event) {
	a.require(e.Time >= a.now, "the clock went back", e)
	a.now = e.Time
	switch stop := &a.route[e.Stop]; e.Kind {
	case sim.Enter:
		a.enter(e)
	case sim.Leave, sim.Park:
		a.require(a.on[e.Stop] == e.Number, "a job left a station it was not on", e)
		a.require(e.Enter <= e.Start && e.Start <= e.Finish && e.Finish <= e.Time, "a visit's times are out of order", e)
		a.require(a.p.Line.Random() || e.Finish-e.Start == stop.Time(e.Job), "wrong processing time", e)
		a.on[e.Stop] = -1
		if e.Kind == sim.Park {
			place := [2]int{stop.Buffer, e.Place}
			_, taken := a.parked[place]
			a.require(!taken && a.p.Line.Buffers[stop.Buffer].Places[e.Place] >= e.Job.Size, "a place is taken or too small", e)
			a.parked[place], a.placeOf[e.Number] = e.Number, place
		} else if e.Stop < len(a.route)-1 {
			a.riders[e.Stop] = append(a.riders[e.Stop], e.Number)
			a.require(!stop.Conveyor.Limited || len(a.riders[e.Stop]) <= max(1, stop.Conveyor.Capacity), "a conveyor is overfull", e)
		}
	default:
	}
}

func (a *audit) enter(e sim.Event) {
	a.require(a.on[e.Stop] < 0, "a job entered an occupied station", e)
	a.require(a.visits[e.Number] == e.Stop, "a job skipped or repeated a station", e)
	a.require(e.Time >= e.Job.Arrival, "a job entered before it arrived", e)
	a.on[e.Stop] = e.Number
	a.visits[e.Number]++
	if place, parked := a.placeOf[e.Number]; parked {
		delete(a.parked, place)
		delete(a.placeOf, e.Number)
	} else if e.Stop > 0 {
		riders := a.riders[e.Stop-1]
		a.require(len(riders) > 0 && riders[0] == e.Number, "a job overtook on a conveyor", e)
		a.riders[e.Stop-1] = riders[min(1, len(riders)):]
	}
}

func (a *audit) close(r sim.Result) {
	a.require(r.Jobs == len(a.p.Demand.Jobs) && len(a.parked) == 0, "jobs were lost or left parked", r)
	for j := range a.p.Demand.Jobs {
		a.require(a.visits[j] == len(a.route), "a job missed stations", j)
	}
	for _, s := range r.Stations {
		a.require(math.Abs(s.Working+s.Setup+s.Blocked+s.Starved+s.Down-1) < 1e-9 && min(s.Working, s.Setup, s.Blocked, s.Starved, s.Down) >= 0, "shares do not sum to 1", s)
	}
	for b, buffer := range r.Buffers {
		a.require(buffer.Peak <= len(a.p.Line.Buffers[b].Places) && buffer.Utilization <= 1, "a buffer held too much", buffer)
	}
}
