package policy_test

import (
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/sim"
)

// mostLost returns the most positions that a job loses from one order to the next.
func mostLost(plan line.Plan) (most int) {
	before := make([]int, len(plan[0]))
	for job := range before {
		before[job] = job
	}
	for _, order := range plan {
		for turn, job := range order {
			most = max(most, turn-before[job])
		}
		for turn, job := range order {
			before[job] = turn
		}
	}
	return most
}

func TestAHoldThatIsSetBindsEveryPolicy(t *testing.T) {
	t.Parallel()
	colours := strings.Repeat("abaaaacaaaaaab", 2)
	for _, name := range []string{"least-setup", "auto", "ga", "exact", "cascade", "multistart"} {
		for _, mode := range linetest.Modes {
			for _, places := range []int{2, 6} {
				p, s := linetest.Paint(colours, places, mode), quick(100)
				p.Demand.Window, p.Demand.Lookahead = 3, 10
				if _, plan := run(t, name, p, s); mostLost(plan) <= 3 && name != "ga" {
					t.Errorf("%s, %s, %d places: no job is held long enough for the limit to matter", name, mode, places)
				}
				s.Hold.Positions = 3
				if _, plan := run(t, name, p, s); mostLost(plan) > 3 {
					t.Errorf("%s, %s, %d places: a job loses %d positions", name, mode, places, mostLost(plan))
				}
				// Each job takes one unit of time, so the line gets through few of them in 2. The entry may let in a whole buffer's worth at once.
				s.Hold = policy.Hold{Duration: line.TimeOf(2)}
				if _, plan := run(t, name, p, s); mostLost(plan) > 4 && mode.FixedEntry() {
					t.Errorf("%s, %s, %d places: a job loses %d positions within a hold of 2 units", name, mode, places, mostLost(plan))
				}
			}
		}
	}
}

func TestNoJobStarvesOnlineAndTheLimitIsTold(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name          string
		places, limit int
	}{{"least-setup", 8, 50}, {"auto", 8, 210}} {
		p := linetest.Paint("ab"+strings.Repeat("a", 300), c.places, line.Dynamic)
		p.Demand.Lookahead = 10
		decider := prepare(t, c.name, p, quick(100)).New(t.Context())
		result, _, err := linetest.Audited(p, decider, 0)
		if limit, turns := policy.HoldReached(decider); err != nil || result.MaxDisplacement != c.limit || limit.Positions != c.limit || turns != 1 {
			t.Errorf("%+v: a job loses %d positions, and a limit of %d decides %d turns (%v)", c, result.MaxDisplacement, limit.Positions, turns, err)
		}
	}
	if _, turns := policy.HoldReached(sim.Follow(nil)); turns != 0 {
		t.Errorf("a plan has no limit, and that decided %d turns", turns)
	}
}
