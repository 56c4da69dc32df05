package sim_test

import (
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/sim"
)

// onlooker takes the last candidate, and holds what is said to be coming against the view's other answers.
type onlooker struct {
	t      *testing.T
	seed   uint64
	atGate *int
}

func (o onlooker) Next(v *sim.View) (job int, ok bool) {
	var coming, open []int
	for number := range v.Coming() {
		coming = append(coming, number)
	}
	for number := range v.Known() {
		if !v.HasTurn(number) {
			open = append(open, number)
		}
	}
	if !slices.Equal(slices.Sorted(slices.Values(coming)), open) {
		o.t.Fatalf("seed %d: %v are coming, but %v have no turn", o.seed, coming, open)
	}
	if front, there := v.AtGate(); there {
		if *o.atGate++; !slices.Contains(coming, front) {
			o.t.Fatalf("seed %d: job %d is at the gate, and not among %v", o.seed, front, coming)
		}
	}
	from := 0
	for job = range v.Candidates() {
		at := slices.Index(coming, job)
		if at < from {
			o.t.Fatalf("seed %d: candidate %d is out of the order %v", o.seed, job, coming)
		}
		from, ok = at, true
	}
	return job, ok && v.MustDecide()
}

func TestComingListsEachJobWithoutATurnOnce(t *testing.T) {
	atGate := 0
	for seed := range uint64(600) {
		p := linetest.Plant(seed, 20, linetest.Modes[seed%4])
		if seed%3 > 0 {
			linetest.Spoil(p, seed)
		}
		if _, _, err := linetest.Audited(p, onlooker{t, seed, &atGate}, seed); err != nil {
			t.Fatal(seed, err)
		}
	}
	if atGate < 1000 {
		t.Errorf("only %d jobs were seen at a gate", atGate)
	}
}
