package invest

import (
	"cmp"
	"slices"

	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

// searchNoise is the share of the objective by which two searches without a proof may differ by luck.
const searchNoise = 0.001

// decision is what a careful buyer makes of the figures.
type decision struct {
	// choice is nil for buying nothing.
	choice *candidate
	// ties holds the other purchases that nothing clearly beats, by falling net present value.
	ties []*candidate
	// leader is the purchase with the highest net present value, whether or not it pays.
	leader *candidate
}

// decide picks the cheapest of the layouts that no other clearly beats. Nothing is the line as it is, under the better policy.
func (v *invest) decide(f factors, nothing *candidate) decision {
	field := v.field(f)
	d := decision{leader: field[0]}
	// Without intervals, what beats a layout is matched by the leader, and there may be 100,000 layouts.
	judges := field
	if d.leader.draws.count() < 2 {
		judges = field[:1]
	}
	// Each finalist is one more chance for luck to pass as gain, so the tests against nothing share one risk.
	among := v.finalists()
	pays := func(c *candidate) bool { return v.beats(c, nothing, f, among) }
	for _, c := range field {
		if !v.beats(nothing, c, f, 1) && !slices.ContainsFunc(judges, func(other *candidate) bool { return v.beats(other, c, f, 1) }) {
			d.ties = append(d.ties, c)
		}
	}
	if !slices.ContainsFunc(judges, pays) {
		return d
	}
	for _, c := range d.ties {
		if pays(c) && (d.choice == nil || c.price < d.choice.price) {
			d.choice = c
		}
	}
	d.choice = cmp.Or(d.choice, d.leader)
	d.ties = slices.DeleteFunc(d.ties, func(c *candidate) bool { return c == d.choice })
	return d
}

func (v *invest) finalists() (count int) {
	for _, c := range v.candidates {
		if v.finalist(c) {
			count++
		}
	}
	return max(1, count)
}

// field returns the layouts that a decision may rest on, by falling net present value. A screened layout counts only if it leads
// and its figure is no mean of draws, since more effort could then only improve it, or if the study has no finalist yet.
func (v *invest) field(f factors) []*candidate {
	ranked := slices.SortedStableFunc(slices.Values(v.candidates), func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(v.npvIf(b, b.gain, f), v.npvIf(a, a.gain, f)), cmp.Compare(a.price, b.price), v.smaller(a, b))
	})
	ranked = slices.DeleteFunc(ranked, func(c *candidate) bool { return c.spare })
	first, anyFinalist := ranked[0], slices.ContainsFunc(ranked, v.finalist)
	return slices.DeleteFunc(ranked, func(c *candidate) bool {
		return !v.finalist(c) && (c != first || anyFinalist && c.draws.count() > 1)
	})
}

// beats reports that a's lead in net present value is more than randomness or a search can cause.
func (v *invest) beats(a, b *candidate, f factors, among int) bool {
	const rounding = 1e-9
	gain, doubt := v.lead(a, b, among)
	lead := v.npvIf(a, gain-doubt, f) - v.npvIf(b, 0, f)
	return lead > rounding*max(a.price, b.price)
}

// lead returns by how much a's objective is below b's, and how much of that may be luck.
func (v *invest) lead(a, b *candidate, among int) (gain, doubt float64) {
	// The baseline has met every draw.
	common := draws{max(a.draws.from, b.draws.from), min(a.draws.to, b.draws.to)}
	if a == v.base {
		common = b.draws
	} else if b == v.base {
		common = a.draws
	}
	if common.count() > 1 {
		i := stats.Confidence(stats.Minus(b.values("objective", common), a.values("objective", common)), among)
		if doubt = i.High - i.Mean; !v.scenario.Random() {
			// Seeds may all lead an optimizer the same way.
			doubt = max(doubt, searchNoise*mean(v.base.values("objective", common)))
		}
		return roundOff(i.Mean), doubt
	}
	if v.exact(a) && v.exact(b) {
		return a.gain - b.gain, 0
	}
	return a.gain - b.gain, searchNoise * v.base.values("objective", v.base.draws)[0]
}

// mostGain returns the layout that gains most, the smallest among equals. It stands in for the choice where nothing has a price.
func (v *invest) mostGain() *candidate {
	return slices.MaxFunc(v.candidates, func(a, b *candidate) int {
		switch first, second := v.finalist(a) && !a.spare, v.finalist(b) && !b.spare; {
		case first && !second:
			return 1
		case second && !first:
			return -1
		}
		return cmp.Or(cmp.Compare(a.gain, b.gain), b.layout.Count()-a.layout.Count(), v.smaller(b, a))
	})
}

// rivals returns the best purchase that is cheaper than c, and the best of the others.
func (v *invest) rivals(c *candidate) (rivals []*candidate) {
	field := v.field(asGiven)
	for _, cheaper := range []bool{true, false} {
		if at := slices.IndexFunc(field, func(other *candidate) bool { return other != c && other.price < c.price == cheaper }); at >= 0 {
			rivals = append(rivals, field[at])
		}
	}
	return rivals
}
