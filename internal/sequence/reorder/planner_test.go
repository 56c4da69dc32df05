package reorder

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/gatetest"
)

// stream shows a planner the jobs of a gate as they come into view, and returns the cost of the turns that it gives.
// With a spoiler, the line now and then departs from the plan and the reach shrinks.
func stream(t *testing.T, all *sequence.Gate, p sequence.Planner, lookahead int, work int64, spoiler *rand.Rand) float64 {
	t.Helper()
	var taken, waiting, planned, seen []int
	at, rng, index := all.Clone(), seeded(7), make([]int, len(all.Jobs))
	for turn := range all.Jobs {
		for job := len(seen); job < len(all.Jobs) && job <= turn+all.Reach+lookahead; job++ {
			waiting, planned, seen = append(waiting, job), append(planned, job), append(seen, all.Jobs[job].Class)
		}
		g := &sequence.Gate{Costs: all.Costs, Start: at, Reach: all.Reach, Hold: all.Hold}
		if len(seen) < len(all.Jobs) {
			g.Seen = seen
		}
		if spoiler != nil && spoiler.IntN(5) == 0 {
			g.Reach = spoiler.IntN(g.Reach + 1)
		}
		for k, job := range waiting {
			j, known := g.Add(all.Jobs[job].Class), all.Jobs[job]
			j.Latest, j.Listed, j.Due, index[job] = known.Latest-turn, known.Listed-turn, known.Due-turn, k
		}
		var last sequence.Order
		for _, job := range planned {
			last.Jobs = append(last.Jobs, index[job])
		}
		o := p.Revise(g, last, rng, gatetest.Work(work))
		if len(o.Jobs) != len(g.Jobs) || !g.Possible(o) || math.IsNaN(g.Cost(o)) {
			t.Fatalf("turn %d: %v is not a possible order of %+v", turn, o, g.Jobs)
		}
		for k, job := range o.Jobs {
			planned[k] = waiting[job]
		}
		job := planned[0]
		if spoiler != nil && spoiler.IntN(5) == 0 {
			job = waiting[0]
		}
		is := func(other int) bool { return other == job }
		taken, waiting, planned = append(taken, job), slices.DeleteFunc(waiting, is), slices.DeleteFunc(planned, is)
		advance(all, &at, all.Jobs[job].Class)
	}
	return all.Cost(sequence.Order{Jobs: taken})
}

func advance(g *sequence.Gate, at *sequence.Start, class int) {
	at.Past = append(at.Past, class)
	for k, value := range g.Classes[class].Values {
		tools := at.Tools[k]
		machine, _ := g.Setups[k].Cheapest(tools, value, 0)
		tools[machine] = g.Setups[k].After(tools[machine], value, 0)
		for m := range tools {
			tools[m].Turn--
		}
	}
}

// greedy takes the job in reach that costs least now, and among equals the oldest.
type greedy struct{}

func (greedy) Revise(g *sequence.Gate, _ sequence.Order, _ *rand.Rand, _ *budget.Budget) sequence.Order {
	best, least := 0, math.Inf(1)
	for job := range min(len(g.Jobs), g.Reach+1) {
		if cost := g.Cost(sequence.Order{Jobs: []int{job}}); cost < least {
			best, least = job, cost
		}
	}
	return sequence.Order{Jobs: slices.Insert(slices.Delete(g.AsTheyCome().Jobs, best, best+1), 0, best)}
}

func TestPlansArePossibleWhateverTheLineDoes(t *testing.T) {
	for seed := range uint64(45) {
		g := randomGate(seed, 70, []int{1, 5, 40}[seed%7%3])
		stream(t, g, NewPlanner(), int(seed%4)*3, []int64{0, 2e3, 3e4}[seed%5%3], seeded(seed))
	}
}

func TestThePlannerBeatsAGreedyRuleAndGainsFromPlaces(t *testing.T) {
	for name, gate := range map[string]func(seed uint64, places int) *sequence.Gate{
		"spacing": func(seed uint64, places int) *sequence.Gate { return plant(seed, 150, places, 0, options...) },
		"setups":  func(seed uint64, places int) *sequence.Gate { return plant(seed, 150, places, 1) },
		"both":    func(seed uint64, places int) *sequence.Gate { return plant(seed, 150, places, 3, options...) },
	} {
		fewer := math.Inf(1)
		for _, places := range []int{3, 20} {
			var planned, ruled float64
			for seed := range uint64(3) {
				g := gate(seed, places)
				planned += stream(t, g, NewPlanner(), 10, 6e4, nil)
				ruled += stream(t, g, greedy{}, 0, 0, nil)
			}
			if planned > 0.9*ruled || planned > fewer {
				t.Errorf("%s, %d places: the planner costs %v, the rule %v, and fewer places %v", name, places, planned, ruled, fewer)
			}
			fewer = planned
		}
	}
}
