package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/linesim/linesim/scenarios/study/internal/layout"
	"github.com/linesim/linesim/scenarios/study/internal/surrogate"
)

// search screens about so many layouts, in waves. Each wave holds the neighbours of the leaders
// that look most promising to a model of the gains so far.
func (v *invest) search(ctx context.Context, tries int) error {
	const waves = 10
	wave := v.space.Seeds()
	for wave = wave[:min(len(wave), max(tries/2, len(wave)/2))]; len(wave) > 0; {
		if err := v.screen(ctx, wave); err != nil {
			return err
		}
		wave = v.promising(min(tries/waves, tries-len(v.entries)))
	}
	return nil
}

// prospect is a layout that has not been tried.
type prospect struct {
	*entry
	// hope is an optimistic guess of its gain.
	hope float64
}

func (v *invest) promising(count int) (wave []layout.Layout) {
	if count <= 0 {
		return nil
	}
	prospects := v.prospects()
	take := func(count int, score func(prospect) float64) {
		slices.SortStableFunc(prospects, func(a, b prospect) int { return cmp.Compare(score(b), score(a)) })
		count = min(count, len(prospects))
		for _, p := range prospects[:count] {
			wave = append(wave, p.layout)
		}
		prospects = prospects[count:]
	}
	if v.scenario.Invest.Priced {
		take(count*3/4, func(p prospect) float64 { return v.npv(p.entry, p.hope) })
	}
	// The rest go where the front may move, in turn for each number of places.
	steps := v.steps()
	for k := 0; len(wave) < count && len(prospects) > 0; k++ {
		places := steps[(k+len(v.entries))%len(steps)].layout.Count()
		take(1, func(p prospect) float64 {
			if p.layout.Count() != places {
				return math.Inf(-1)
			}
			return p.hope
		})
	}
	return wave
}

func (v *invest) prospects() (prospects []prospect) {
	seen := map[string]bool{}
	features, gains := [][]float64{v.space.Features(v.base.layout)}, []float64{0}
	for _, e := range v.entries {
		seen[e.layout.Key()] = true
		features, gains = append(features, v.space.Features(e.layout)), append(gains, e.gain)
	}
	model := surrogate.Fit(features, gains)
	const mostProspects = 4000
	for _, parent := range append(v.contenders(2*leaders, true), v.base) {
		for _, l := range v.space.Neighbours(parent.layout) {
			if key := l.Key(); !seen[key] && len(prospects) < mostProspects {
				seen[key] = true
				e := &entry{layout: l}
				e.price, e.running = v.space.Price(l)
				mean, sd := model.Predict(v.space.Features(l))
				prospects = append(prospects, prospect{e, tidy(mean + sd)})
			}
		}
	}
	return prospects
}
