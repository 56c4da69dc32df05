package passing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

func randomShop(t *testing.T, seed uint64, jobs int) *Shop {
	t.Helper()
	rng, rows := rand.New(rand.NewPCG(seed, 0)), make([][]float64, jobs)
	for j := range rows {
		for range 6 {
			rows[j] = append(rows[j], float64(1+rng.IntN(50)))
		}
	}
	p := linetest.Shop(rows...)
	stations := p.Line.Stations
	stations[1].Conveyor.Travel = 3 * line.Unit
	p.Line.Buffers = []line.Buffer{linetest.Buffer("rack", 2, stations[1].Name, stations[3].Name)}
	if p.Objective.SetupCost = 0.5; seed%2 == 0 {
		p.Line.Buffers[0].Handling = line.Unit
		stations[2].Setup, stations[4].Setup = line.Setup{Time: 9 * line.Unit, Cost: 8}, line.Setup{Cost: 30}
	}
	for j := range p.Demand.Jobs {
		p.Demand.Jobs[j].Model = string(rune('a' + rng.IntN(3)))
	}
	m, err := model.New(p, true, nil)
	if err != nil {
		t.Fatal(err)
	}
	return New(m)
}

func TestTheGraphValuesPlansAsTheSimulatorDoes(t *testing.T) {
	parkings := 0
	for seed := range uint64(30) {
		s := randomShop(t, seed, 12)
		var best model.Best
		best.Offer(s.NewEvaluator(), s.AsListed())
		listed := best.Score.Value
		s.Improve(&best, 1, rand.New(rand.NewPCG(seed, 1)), budget.New(t.Context(), 1e6, 0))
		result, err := s.Simulate(best.Plan)
		g := s.newGraph(0)
		g.set(best.Plan)
		if value := line.Time(g.value()).Units(); err != nil || math.Abs(value-result.Objective) > 1e-6 || len(g.stays) != result.JobChanges || value >= listed {
			t.Errorf("seed %d: the graph says %v with %d parkings, the listed order %v, the simulator %+v (%v)", seed, value, len(g.stays), listed, result, err)
		}
		parkings += result.JobChanges
	}
	if parkings == 0 {
		t.Error("no plan overtakes")
	}
}
