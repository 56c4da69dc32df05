package policy_test

import (
	"math"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// objective leaves out the audit, which the soak tests do.
func objective(t *testing.T, name string, p *line.Problem, effort int64) float64 {
	t.Helper()
	s, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	result, err := s.Run(t.Context(), prepare(t, name, p, quick(effort)).New(t.Context()), sim.Options{Seed: 1})
	if err != nil {
		t.Fatal(name, err)
	}
	return result.Objective
}

func bestRule(t *testing.T, p *line.Problem) float64 {
	best := math.Inf(1)
	for _, name := range rules() {
		best = min(best, objective(t, name, p, 0))
	}
	return best
}

// luck is by how much a mean over these few plants, at a small effort, may differ without a cause.
const luck = 1.01

func TestAutoBeatsEveryRuleAndGainsFromMorePlaces(t *testing.T) {
	for _, mode := range linetest.Modes {
		t.Run(string(mode), func(t *testing.T) {
			t.Parallel()
			plants, before := uint64(6), map[uint64]float64{}
			if testing.Short() {
				plants = 2
			}
			for _, capacity := range []int{1, 12, 200} {
				var againstRule, againstBefore float64
				for seed := range plants {
					p := linetest.Factory(seed, 0, 120, capacity, mode, mode.Online())
					auto, rule := objective(t, "auto", p, map[bool]int64{true: 150, false: 1000}[mode.Online()]), bestRule(t, p)
					if !mode.Online() && auto > rule {
						t.Errorf("plant %d with %d places: auto gives %v, a rule %v", seed, capacity, auto, rule)
					}
					if againstRule += auto / rule / float64(plants); before[seed] > 0 {
						againstBefore += auto / before[seed] / float64(plants)
					}
					before[seed] = auto
				}
				if t.Log(capacity, againstRule, againstBefore); !testing.Short() && (againstRule > 1 || againstBefore > luck) {
					t.Errorf("%d places: auto has %.3f of the best rule's objective, and %.3f of its own with fewer", capacity, againstRule, againstBefore)
				}
			}
		})
	}
}

func TestAutoGainsFromALongerLookahead(t *testing.T) {
	if t.Parallel(); testing.Short() {
		t.Skip("a mean needs many plants")
	}
	const plants = 8
	var blind [plants]float64
	before := 1.0
	for _, lookahead := range []int{0, 8, 40} {
		var mean float64
		for seed := range blind {
			p := linetest.Factory(uint64(seed), 1, 120, 6, line.Dynamic, true)
			p.Demand.Lookahead = lookahead
			auto := objective(t, "auto", p, 150)
			if lookahead == 0 {
				blind[seed] = auto
			}
			mean += auto / blind[seed] / plants
		}
		if t.Log(mean); mean > before*luck {
			t.Errorf("a lookahead of %d gives %.3f of the objective with none, and a shorter one %.3f", lookahead, mean, before)
		}
		before = mean
	}
}

// early notes the moves of a run until a job beyond the limit comes into view.
type early struct {
	sim.Parker
	sim.LaneChooser
	sim.MachineChooser
	limit int
	over  bool
	moves [][4]int64
}

func (e *early) Next(v *sim.View) (int, bool) {
	e.over = e.over || v.Known() > e.limit
	return e.Parker.Next(v)
}

func (e *early) Observe(event sim.Event) {
	if !e.over && event.Number < e.limit-1 {
		e.moves = append(e.moves, [4]int64{int64(event.Time), int64(event.Number), int64(event.Stop), int64(event.Place + event.Index)})
	}
}

func TestAutoOnAPlantDecidesByNothingThatItCannotKnow(t *testing.T) {
	t.Parallel()
	const common = 90
	for seed := range uint64(6) {
		var runs [2]*early
		for k := range runs {
			p := linetest.Factory(seed, 0, 100, 9, linetest.Modes[2+seed%2], true)
			copy(p.Demand.Jobs[common:], linetest.Factory(seed, uint64(k), 100, 9, line.Dynamic, true).Demand.Jobs[common:])
			auto := prepare(t, "auto", p, quick(40)).New(t.Context())
			runs[k] = &early{Parker: auto.(sim.Parker), LaneChooser: auto.(sim.LaneChooser), MachineChooser: auto.(sim.MachineChooser), limit: common}
			s, err := sim.New(p)
			if err == nil {
				_, err = s.Run(t.Context(), runs[k], sim.Options{Observer: runs[k], Seed: seed})
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		if len(runs[0].moves) < 500 || len(runs[0].moves) != len(runs[1].moves) {
			t.Fatalf("plant %d: %d moves against %d", seed, len(runs[0].moves), len(runs[1].moves))
		}
		for k, move := range runs[0].moves {
			if move != runs[1].moves[k] {
				t.Fatalf("plant %d: move %d is %v or %v, depending on later jobs", seed, k, move, runs[1].moves[k])
			}
		}
	}
}

// On a short trial stream, least-setup gathers all jobs in the bank and looks best. On the real one it holds up hundreds.
func TestAutoTakesNoRuleThatWinsOnlyOnShortStreams(t *testing.T) {
	t.Parallel()
	plant := func(capacity int) *line.Problem { return linetest.Factory(5, 2, 400, capacity, line.Dynamic, true) }
	if large, small := objective(t, "auto", plant(200), 150), objective(t, "auto", plant(50), 150); large > luck*small {
		t.Errorf("200 places give %v, and 50 give %v", large, small)
	}
}
