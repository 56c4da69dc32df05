package invest

import (
	"context"
	"math"
	"slices"

	"github.com/linesim/linesim/scenarios/study/internal/runs"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

// race doubles the draws of the layouts that may still be the best, until they have all those for picking, and returns the finalists.
// With front, the best for each number of places is sought as well.
func (v *invest) race(ctx context.Context, front bool) (finalists []*candidate, _ error) {
	field := slices.DeleteFunc(slices.Clone(v.candidates), (*candidate).unused)
	if len(field) == 0 {
		// A report needs a subject.
		field = v.byValue(v.candidates)[:1]
	}
	// A few offers are all measured in full.
	if v.scenario.Invest.Offers != nil && len(field) <= 2*leaders {
		return field, nil
	}
	rounds := math.Ceil(math.Log2(float64(v.picking.to) / float64(v.screening.to)))
	for d := v.screening; d.to < v.picking.to; {
		added := draws{d.to, min(v.picking.to, 2*d.to)}
		room := clamp(raceCost/rounds, v.cost(1, added), leaders-1, len(field))
		field, d.to = v.contenders(field, room, front), added.to
		if err := v.evaluate(ctx, round{"race", 1, d, picked}, append([]*candidate{v.base}, field...)...); err != nil {
			return nil, err
		}
	}
	if ranked := v.byValue(field); v.scenario.Invest.Priced || !front {
		// The cheapest that may be as good is what a careful buyer would take.
		cheapest := ranked[0]
		for _, c := range ranked {
			if v.outlay(c) < v.outlay(cheapest) && !v.behind(c, ranked[0], true) {
				cheapest = c
			}
		}
		if finalists = slices.Clip(ranked[:min(len(ranked), 3)]); !slices.Contains(finalists, cheapest) {
			finalists = append(finalists, cheapest)
		}
	}
	if front {
		finalists = withSteps(finalists, bestByCount(field))
	}
	return finalists, nil
}

// contenders returns about so many of the layouts that are not clearly behind, the likeliest first. All have met the same draws.
func (v *invest) contenders(field []*candidate, room int, front bool) (kept []*candidate) {
	ranked := v.byValue(field)
	for k, c := range ranked {
		// The runners-up stay in any case, so that the choice has rivals to be shown against.
		if len(kept) < room && (k < 3 || !v.behind(c, ranked[0], true)) {
			kept = append(kept, c)
		}
	}
	if !front {
		return kept
	}
	steps := bestByCount(field)
	for _, best := range steps {
		left := max(1, room/len(steps))
		for _, c := range append([]*candidate{best}, ranked...) {
			if left > 0 && c.layout.Count() == best.layout.Count() && !slices.Contains(kept, c) && (c == best || !v.behind(c, best, false)) {
				kept, left = append(kept, c), left-1
			}
		}
	}
	return kept
}

// behind reports that c is clearly worse than the leader on the draws that c has met: in net present value if
// byMoney and there are prices, and otherwise in gain. A layout that always gives the leader's figures counts as behind.
func (v *invest) behind(c, leader *candidate, byMoney bool) bool {
	d := draws{0, min(c.draws.to, leader.draws.to)}
	gaps := stats.Minus(c.values("objective", d), leader.values("objective", d))
	// A race drops many layouts in several rounds, and must not lose the best by chance in any.
	const looks = 5
	least := stats.Confidence(gaps, looks).Low
	if byMoney && v.scenario.Invest.Priced {
		return v.npv(leader, least) >= v.npv(c, 0) && c != leader
	}
	return least >= 0 && c != leader
}

// countUnsettled must be called before any layout meets the fresh draws.
func (v *invest) countUnsettled(finalists []*candidate) {
	leader := v.byValue(finalists)[0]
	// Draws in which a station hardly failed say nothing of the layouts that guard against its failures.
	tooFew := map[draws]bool{}
	for _, c := range v.candidates {
		if _, known := tooFew[c.draws]; !known {
			tooFew[c.draws] = runs.RareFailures(&v.base.line, v.base.on(c.draws), runs.FewFailures) != nil
		}
		// One that had all the draws was judged as well as the study can.
		if !slices.Contains(finalists, c) && (tooFew[c.draws] || c.draws != v.picking && !c.unused() && !v.behind(c, leader, true)) {
			v.unsettled++
		}
	}
}
