package linetest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// audit follows the events of a run with books of its own.
type audit struct {
	p     *line.Problem
	route []line.Stop
	now   line.Time

	due      map[int]int      // the stop that each job in the line visits next
	held     map[spot]int     // the job on each machine and in each bay
	down     map[spot]bool    // machines
	riders   [][]int          // by stop
	parked   map[[2]int][]int // by buffer, and place or lane
	placeOf  map[int][2]int
	returned map[int]bool  // jobs on the way back
	orders   [][]*line.Job // of entry, by stop
	finished []line.Time   // when the job that last left each stop had finished

	exits, scrapped, reworked int
	faults                    []error
}

type spot struct {
	stop   int
	holder sim.Holder
	index  int
}

// Audited runs a policy, and returns as an error anything impossible that happened.
func Audited(p *line.Problem, policy sim.Policy, seed uint64) (sim.Result, line.Plan, error) {
	result, recorder, err := AuditedRun(p, policy, seed)
	if recorder == nil {
		return result, nil, err
	}
	return result, recorder.Plan, err
}

// AuditedRun is [Audited] with all that was recorded.
func AuditedRun(p *line.Problem, policy sim.Policy, seed uint64) (sim.Result, *sim.Recorder, error) {
	s, err := sim.New(p)
	if err != nil {
		return sim.Result{}, nil, err
	}
	route := p.Line.Route()
	a := &audit{
		p: p, route: route, due: map[int]int{}, held: map[spot]int{}, down: map[spot]bool{}, parked: map[[2]int][]int{}, placeOf: map[int][2]int{},
		returned: map[int]bool{}, riders: make([][]int, len(route)), orders: make([][]*line.Job, len(route)), finished: make([]line.Time, len(route)),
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
	return result, recorder, errors.Join(append(a.faults, p.ValidatePlan(recorder.Plan), p.ValidateChoices(recorder.Choices))...)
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
	case sim.Fail, sim.Repair:
		at := spot{e.Stop, sim.Machine, e.Index}
		a.require(a.down[at] == (e.Kind == sim.Repair), "failures and repairs do not take turns", e)
		a.down[at] = e.Kind == sim.Fail
	case sim.Leave, sim.Park:
		a.end(e)
		a.moveOn(e)
	case sim.Rework:
		a.end(e)
		a.reworked++
		a.occupy(spot{e.Stop, sim.Bay, e.Place}, e)
		a.require(stop.Rework.Bays == 0 || e.Place < stop.Rework.Bays, "a job took a bay that is not there", e)
	case sim.Return:
		a.end(e)
		a.returned[e.Number] = true
		a.due[e.Number] = slices.IndexFunc(a.route, func(s line.Stop) bool { return s.Name == stop.Rework.BackTo })
	case sim.Scrap:
		a.end(e)
		a.scrapped++
		delete(a.due, e.Number)
	default:
	}
}

func (a *audit) occupy(at spot, e sim.Event) {
	_, taken := a.held[at]
	a.require(!taken && !a.down[at], "a job took a machine or bay that was not free", e)
	a.held[at] = e.Number
}

func (a *audit) enter(e sim.Event) {
	a.occupy(spot{e.Stop, sim.Machine, e.Index}, e)
	a.require(e.Index < max(1, a.route[e.Stop].Machines) && e.Turn == len(a.orders[e.Stop]), "wrong machine or turn", e)
	a.require(a.due[e.Number] == e.Stop, "a job skipped or repeated a station", e)
	a.require(e.Time >= e.Job.Arrival, "a job entered before it arrived", e)
	a.due[e.Number], a.orders[e.Stop] = e.Stop+1, append(a.orders[e.Stop], e.Job)
	a.require(a.p.Demand.Pallets == 0 || len(a.due) <= a.p.Demand.Pallets, "more jobs are in the line than pallets", e)
	switch place, parked := a.placeOf[e.Number]; {
	case parked:
		a.require(a.parked[place][0] == e.Number, "a job overtook in a lane", e)
		a.parked[place] = a.parked[place][1:]
		delete(a.placeOf, e.Number)
	case e.Stop > 0:
		riders := a.riders[e.Stop-1]
		a.require(len(riders) > 0 && riders[0] == e.Number, "a job overtook on a conveyor", e)
		a.riders[e.Stop-1] = riders[min(1, len(riders)):]
	default:
		delete(a.returned, e.Number)
	}
}

// end closes a visit, or a stay in a bay or on the way back.
func (a *audit) end(e sim.Event) {
	a.require(e.Enter <= e.Start && e.Start <= e.Finish && e.Finish <= e.Time, "a visit's times are out of order", e)
	a.require(a.p.Line.Random() || e.Finish-e.Start == a.route[e.Stop].Time(e.Job), "wrong processing time", e)
	if e.Holder == sim.WayBack {
		a.require(a.returned[e.Number], "a job came back that was not sent", e)
		delete(a.returned, e.Number)
		return
	}
	at := spot{e.Stop, e.Holder, e.Index}
	number, taken := a.held[at]
	a.require(taken && number == e.Number, "a job left a machine or bay that it was not on", e)
	delete(a.held, at)
}

func (a *audit) moveOn(e sim.Event) {
	stop := &a.route[e.Stop]
	a.require(e.Finish >= a.finished[e.Stop], "jobs left in another order than they finished", e)
	a.finished[e.Stop] = e.Finish
	switch {
	case e.Kind == sim.Park:
		b, place := &a.p.Line.Buffers[stop.Buffer], [2]int{stop.Buffer, e.Place}
		a.parked[place], a.placeOf[e.Number] = append(a.parked[place], e.Number), place
		if len(b.Lanes) > 0 {
			a.require(len(a.parked[place]) <= b.Lanes[e.Place], "a lane is overfull", e)
		} else {
			a.require(len(a.parked[place]) == 1 && b.Places[e.Place] >= e.Job.Size, "a place is taken or too small", e)
		}
	case e.Stop == len(a.route)-1:
		a.exits++
		delete(a.due, e.Number)
	default:
		a.riders[e.Stop] = append(a.riders[e.Stop], e.Number)
		a.require(!stop.Conveyor.Limited || len(a.riders[e.Stop]) <= max(1, stop.Conveyor.Capacity), "a conveyor is overfull", e)
		a.require(stop.Buffer < 0 || !a.p.Line.Buffers[stop.Buffer].Inline, "a job went past an inline buffer", e)
	}
}

func (a *audit) close(r sim.Result) {
	a.require(r.Jobs+r.Scrapped == len(a.p.Demand.Jobs) && len(a.due)+len(a.placeOf)+len(a.held)+len(a.returned) == 0, "jobs were lost or left behind", r)
	a.require(r.Jobs == a.exits && r.Scrapped == a.scrapped && r.Reworked == a.reworked && r.Makespan == a.now.Units(), "the figures differ from the events", r)
	for _, s := range r.Stations {
		a.require(math.Abs(s.Working+s.Setup+s.Blocked+s.Starved+s.Down-1) < 1e-9 && min(s.Working, s.Setup, s.Blocked, s.Starved, s.Down) >= 0, "shares do not sum to 1", s)
	}
	for b, buffer := range r.Buffers {
		a.require(buffer.Peak <= a.p.Line.Buffers[b].Capacity() && buffer.Utilization <= 1, "a buffer held too much", buffer)
	}
	var violations float64
	for i, stop := range a.route {
		for _, rule := range stop.Spacing {
			violations += rule.Weight * float64(Excess(rule, a.p.Demand.Built, a.orders[i]))
		}
	}
	a.require(math.Abs(violations-r.Violations) < 1e-6, "the violations differ from a count window by window", r)
}

// Excess counts a rule's violations as they are defined, window by window.
func Excess(rule line.Spacing, built []line.Job, order []*line.Job) (total int) {
	var values []string
	for k := range built {
		values = append(values, built[k].Value(rule.By))
	}
	for _, j := range order {
		values = append(values, j.Value(rule.By))
	}
	for end := len(built) + 1; end < len(values)+rule.In && len(order) > 0; end++ {
		counts := map[string]int{}
		for _, value := range values[max(0, end-rule.In):min(end, len(values))] {
			if value != "" && (rule.Value == "" || rule.Value == value) {
				counts[value]++
			}
		}
		for _, count := range counts {
			total += max(0, count-rule.AtMost)
		}
	}
	return total
}
