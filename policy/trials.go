package policy

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// method is one way to run a segment. It is given the line with the jobs that the segment has lately taken as those already built.
type method struct {
	name string
	make func(p *line.Problem) controller
}

// lineup holds the index of a method for each segment.
type lineup []int

func (l lineup) controllers(methods []method, p *line.Problem) perSegment {
	made := make(perSegment, len(l))
	for s, k := range l {
		made[s] = methods[k].make(p)
	}
	return made
}

// rulesFor lists the rules that could beat fifo on the problem, behind fifo itself.
func rulesFor(p *line.Problem, s Settings) []method {
	some := func(has func(line.Station) bool) bool { return slices.ContainsFunc(p.Line.Stations, has) }
	w, timed := p.Objective, timeWeight(p.Objective) > 0
	useful := map[string]bool{
		"fifo":        true,
		"overflow":    timed && !s.Search.Strict && some(func(s line.Station) bool { return s.Conveyor.Limited }),
		"spt":         timed,
		"edd":         w.Tardiness > 0,
		"least-setup": some(func(s line.Station) bool { return !s.Setup.IsZero() }),
		"level":       w.Violations > 0 && some(func(s line.Station) bool { return len(s.Spacing) > 0 }),
		"restore":     len(p.Line.Segments()) > 2 || slices.ContainsFunc(p.Line.Route(), func(s line.Stop) bool { return s.Reorders }) || !p.Demand.Mode.FixedEntry(),
	}
	var methods []method
	for _, name := range Names() {
		if useful[name] {
			methods = append(methods, method{name, func(p *line.Problem) controller { return ruleNamed(name, p, s) }})
		}
	}
	return methods
}

// trials compares lineups by simulating them on the same streams, with the line's own randomness.
type trials struct {
	problem   *line.Problem
	simulator *sim.Simulator
	methods   []method
	strict    bool
	streams   [][]line.Job
	seed      uint64
	scores    map[string]float64
}

// newTrials returns trials without streams, or nil if the line is invalid, which is the run's to report.
func newTrials(p *line.Problem, methods []method, s Settings) *trials {
	empty := *p
	empty.Demand.Jobs, empty.Demand.Until = nil, 0
	simulator, err := sim.New(&empty)
	if err != nil {
		return nil
	}
	return &trials{problem: &empty, simulator: simulator, methods: methods, strict: s.Search.Strict, seed: s.Search.Seed}
}

// use replaces the streams. Their draws tell nothing of those that the real run with the same seed will meet.
func (t *trials) use(streams [][]line.Job) {
	t.streams, t.scores, t.seed = streams, map[string]float64{}, draw.Key(t.seed, draw.Trial, 0)
}

// listed is a stream that, unlike a problem's list, may hold a job twice.
type listed []line.Job

func (l *listed) Next() (*line.Job, error) {
	if len(*l) == 0 {
		return nil, io.EOF
	}
	j := &(*l)[0]
	*l = (*l)[1:]
	return j, nil
}

func (t *trials) score(ctx context.Context, l lineup) float64 {
	key := fmt.Sprint(l)
	if score, known := t.scores[key]; known {
		return score
	}
	var total float64
	for k, jobs := range t.streams {
		source := listed(jobs)
		r, err := t.simulator.Run(ctx, l.controllers(t.methods, t.problem), sim.Options{Source: &source, Seed: draw.Key(t.seed, draw.Trial, k+1)})
		if err != nil || t.strict && r.PlaceWait > 0 {
			total = math.Inf(1)
			break
		}
		// Of equal lineups, the one that parks less wins.
		total += r.Objective + float64(slight*float64(r.JobChanges))
	}
	t.scores[key] = total
	return total
}

// best tries each method on the whole line, and then at each segment in turn. The present lineup wins ties.
func (t *trials) best(ctx context.Context, present lineup) lineup {
	// A line with dozens of gates would otherwise spend more on trials than on running.
	const mostLineups = 60
	best := present
	try := func(l lineup) {
		if len(t.scores) < mostLineups && t.score(ctx, l) < t.score(ctx, best) {
			best = l
		}
	}
	for k := range t.methods {
		try(slices.Repeat(lineup{k}, len(present)))
	}
	open := openSegments(t.problem)
	for i := 0; i < len(open) && len(open) > 1; i++ {
		for k := range t.methods {
			other := slices.Clone(best)
			other[open[i]] = k
			try(other)
		}
	}
	return best
}

// openSegments lists the segments that have anything to decide.
func openSegments(p *line.Problem) (open []int) {
	for _, stop := range p.Line.Route() {
		decides := stop.Segment > 0 || !p.Demand.Mode.FixedEntry() || stop.Machines > 1 && !stop.Setup.IsZero()
		if decides && !slices.Contains(open, stop.Segment) {
			open = append(open, stop.Segment)
		}
	}
	return open
}
