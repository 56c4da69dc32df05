package strategy

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

// gateTuning is what a search without clocks cannot find out for itself.
type gateTuning struct {
	// stock is the most jobs for which a segment may wait. Beyond that, its buffer fills only as far as the line is faster upstream.
	stock int
	// filling says which of several buffers count on that.
	filling filling
	// few uses only a part of each large buffer beside the line. Such a buffer takes only the jobs that are
	// overtaken, so it fills more slowly than mean times say, and the stations behind it wait.
	few bool
	// spare leaves the places free that jobs hold during their handling.
	spare bool
	// later is the share with which the stations behind the next gate count.
	later float64
	// entry means that the entry order is searched too, and not taken from the best plan.
	entry bool
}

// gateSearch plans the gates one after the other, each without clocks and for the order in which the jobs then reach it.
type gateSearch struct {
	*solve.Plant
	jobs []*line.Job
	// from is the best plan before this search.
	from  plant.Trial
	timed bool
	// filled lists the priced segments in front of which the line is faster. It is empty unless time counts.
	filled []int
	tried  map[gateTuning]float64
}

// sequenceGates finds the best tuning by short searches, which the simulator judges, and then searches with it at length.
func sequenceGates(s *solve.Plant, b *budget.Budget) {
	w := s.Objective
	search := &gateSearch{Plant: s, from: s.Best, timed: w.Makespan+w.FlowTime+w.Tardiness > 0, tried: map[gateTuning]float64{}}
	for k := range s.Demand.Jobs {
		search.jobs = append(search.jobs, &s.Demand.Jobs[k])
	}
	tuning := gateTuning{later: param.LaterShares[0], entry: true}
	open := search.priced(tuning)
	if len(open) == 0 {
		return
	}
	if search.timed {
		pace := sequence.NewPace(s.Problem.Problem, search.jobs, s.N)
		search.filled = slices.DeleteFunc(slices.Clone(open), func(segment int) bool { return segment == 0 || pace.Gain(segment) == 0 })
	}
	for _, segment := range open {
		tuning.stock = max(tuning.stock, min(s.N, s.Segments[segment].Reach))
	}
	share := param.GateShare
	if search.timed || len(s.Open()) > 1 {
		b.Part(param.GateRaceShare, func(b *budget.Budget) { tuning = search.race(tuning, b) })
	}
	if search.timed {
		// Where the clocks decide, even the best tuning stays far behind the plan that it began with.
		if search.tried[tuning] > s.Best.Result.Objective*param.GateHopeless {
			return
		}
		share = param.GateShareTimed
	}
	if s.N <= param.GateFewJobs {
		share = param.GateShareFewJobs
	}
	b.Part(share, func(b *budget.Budget) { search.plan(tuning, b) })
}

// race changes one part of the tuning at a time.
func (s *gateSearch) race(best gateTuning, b *budget.Budget) gateTuning {
	left := param.GateRaceRuns
	objective := func(t gateTuning) float64 {
		if _, known := s.tried[t]; !known {
			s.tried[t] = math.Inf(1)
			if left > 0 && (b.Open() || len(s.tried) == 1) {
				b.Part(1/float64(left), func(b *budget.Budget) { s.tried[t] = s.plan(t, b) })
				left--
			}
		}
		return s.tried[t]
	}
	try := func(change func(*gateTuning)) {
		other := best
		if change(&other); objective(best) > objective(other) {
			best = other
		}
	}
	most := best.stock
	if s.timed {
		best.stock = min(most, param.FirstStock)
	}
	if s.timed && s.Window > 1 {
		try(func(t *gateTuning) { t.entry = false })
	}
	// Few lines need these tries, so each brings its own run, and the runs of other lines get no shorter.
	tryExtra := func(change func(*gateTuning)) {
		left++
		try(change)
	}
	if len(s.filled) > 1 {
		tryExtra(func(t *gateTuning) { t.filling = fillsFirst })
		tryExtra(func(t *gateTuning) { t.filling = fillsEach })
	}
	if slices.ContainsFunc(s.filled, s.largeBesideTheLine) {
		tryExtra(func(t *gateTuning) { t.few = true })
	}
	// The steps do not depend on the buffer, so a larger one tries all that a smaller one would.
	for stock := best.stock; s.timed && stock < most && stock <= param.StockStep*best.stock; {
		stock = min(most, param.StockStep*stock)
		try(func(t *gateTuning) { t.stock = stock })
	}
	for _, later := range param.LaterShares[1:] {
		if len(s.Open()) > 1 {
			try(func(t *gateTuning) { t.later = later })
		}
	}
	if s.timed && slices.ContainsFunc(s.Line.Buffers, func(b line.Buffer) bool { return b.Handling > 0 }) {
		try(func(t *gateTuning) { t.spare = true })
	}
	for _, stock := range []int{min(most, 2*best.stock), best.stock / 2, best.stock / param.StockStep, 0} {
		if s.timed && stock >= best.stock/param.StockStep {
			try(func(t *gateTuning) { t.stock = stock })
		}
	}
	return best
}

func (s *gateSearch) largeBesideTheLine(segment int) bool {
	b := s.Segments[segment].Buffer
	return b != nil && !b.Inline && b.Capacity() > param.FewPlaces
}

// priced lists the segments whose order can change and has a price.
func (s *gateSearch) priced(t gateTuning) []int {
	return slices.DeleteFunc(s.Open(), func(segment int) bool {
		c := s.costs(segment, t, s.jobs)
		return segment == 0 && !t.entry || c.Indifferent() && c.Tardiness == 0 && (segment == 0 || c.Displacement == 0)
	})
}

// plan searches all gates with one tuning, offers the plan and returns its objective.
func (s *gateSearch) plan(t gateTuning, b *budget.Budget) float64 {
	plan, choices := s.AsListed(), line.Choices{}
	open := s.priced(t)
	if !t.entry {
		plan[0] = s.from.Plan[0]
	}
	for segment := range plan {
		if segment > 0 {
			plan[segment] = plan[segment-1]
		}
		if s.Segments[segment].Mixed {
			// Only a run shows in which order the jobs come.
			if run, ok := s.Repair(plan, choices, segment, b); ok {
				plan[segment] = run.Plan[segment]
			}
		}
		if at := slices.Index(open, segment); at >= 0 {
			b.Part(param.ShareBeforeSplice/float64(len(open)-at), func(b *budget.Budget) { s.planGate(segment, t, plan, &choices, b) })
		}
	}
	objective := s.offer(plan, choices, b)
	if len(choices.Machines) > 0 {
		// The line's own choice of machine knows the clocks.
		objective = min(objective, s.offer(plan, line.Choices{Lanes: choices.Lanes}, b))
	}
	return objective
}

func (s *gateSearch) offer(plan line.Plan, choices line.Choices, b *budget.Budget) float64 {
	trial, ok := s.Evaluate(plan, choices, b)
	if !ok {
		trial, _ = s.Repair(plan, choices, len(plan), b)
	}
	s.Best.Take(trial)
	return trial.Score().Value
}
