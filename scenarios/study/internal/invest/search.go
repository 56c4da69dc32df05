package invest

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/linesim/linesim/scenarios/study/internal/layout"
	"github.com/linesim/linesim/scenarios/study/internal/surrogate"
)

// search screens about so many layouts of a few places or slots, in batches. Each batch holds the neighbours of the leaders
// that look most promising to a model of the gains so far.
func (v *invest) search(ctx context.Context, tries int) error {
	const batches = 10
	batch := v.space.Seeds()
	for batch = batch[:min(len(batch), max(tries/2, len(batch)/2))]; len(batch) > 0; {
		if _, err := v.screen(ctx, batch...); err != nil {
			return err
		}
		batch = v.promising(min(tries/batches, tries-len(v.candidates)))
	}
	return nil
}

// untried is a layout that has not been tried.
type untried struct {
	*candidate
	// optimisticGain is the predicted gain plus its standard deviation.
	optimisticGain float64
}

func (v *invest) promising(count int) (batch []layout.Layout) {
	if count <= 0 {
		return nil
	}
	neighbours := v.neighbours()
	take := func(count int, score func(untried) float64) {
		slices.SortStableFunc(neighbours, func(a, b untried) int { return cmp.Compare(score(b), score(a)) })
		count = min(count, len(neighbours))
		for _, p := range neighbours[:count] {
			batch = append(batch, p.layout)
		}
		neighbours = neighbours[count:]
	}
	if v.scenario.Invest.Priced {
		take(count*3/4, func(p untried) float64 { return v.npv(p.candidate, p.optimisticGain) })
	}
	// The rest go where the front may move, in turn for each number of places.
	steps := v.steps()
	for k := 0; len(batch) < count && len(neighbours) > 0; k++ {
		places := steps[(k+len(v.candidates))%len(steps)].layout.Count()
		take(1, func(p untried) float64 {
			if p.layout.Count() != places {
				return math.Inf(-1)
			}
			return p.optimisticGain
		})
	}
	return batch
}

func (v *invest) neighbours() (neighbours []untried) {
	seen := map[string]bool{}
	features, gains := [][]float64{v.space.Features(v.base.layout)}, []float64{0}
	for _, c := range v.candidates {
		seen[c.layout.Key()] = true
		features, gains = append(features, v.space.Features(c.layout)), append(gains, c.gain)
	}
	model := surrogate.Fit(features, gains)
	const mostNeighbours = 4000
	for _, parent := range append(v.shortlist(2*leaders, true), v.base) {
		for _, l := range v.space.Neighbours(parent.layout) {
			if key := l.Key(); !seen[key] && len(neighbours) < mostNeighbours {
				seen[key] = true
				c := &candidate{layout: l}
				c.price, c.running = v.space.Price(l)
				mean, sd := model.Predict(v.space.Features(l))
				neighbours = append(neighbours, untried{c, roundOff(mean + sd)})
			}
		}
	}
	return neighbours
}
