package invest

import (
	"context"
	"slices"

	"github.com/linesim/linesim/scenarios/study/internal/layout"
)

// Curve holds the options that differ only in the size of one kind of purchase. study.Curve explains it.
type Curve struct {
	Kind    string
	Sizes   []int
	Options []*Option
}

type curve struct {
	kind   layout.Kind
	points []*candidate
}

// settle takes from the subject what it never uses, and draws the curves through it. Both bring new finalists, one
// of which may become the subject, so it goes on until the subject stays.
func (a *adviser) settle(ctx context.Context) {
	// The last round adds no layouts, so that the curves pass through the subject in any case.
	const mostRounds = 6
	for k := 1; a.err == nil && k <= mostRounds; k++ {
		before := a.subject
		if k == mostRounds || !a.trim(ctx, k == 1) {
			a.drawCurves(ctx, k < mostRounds)
		}
		if a.choose(); a.subject == before && a.curves != nil {
			return
		}
	}
	if a.err != nil {
		a.curves = nil
	}
}

// trim makes a finalist of the subject without what it never uses, and reports whether it did. After the
// first time it leaves single places alone, since a policy that has fewer may always leave the last one empty.
func (a *adviser) trim(ctx context.Context, first bool) bool {
	c := a.subject
	trimmed, lostGroup := a.space.Trimmed(c.layout, use(c.on(c.draws)...))
	if trimmed.Key() == c.layout.Key() || trimmed.Key() == a.base.layout.Key() || !first && !lostGroup {
		return false
	}
	if a.finalistsFor(ctx, trimmed); a.err == nil {
		c.spare, a.curves = lostGroup, nil
	}
	return true
}

// finalistsFor returns the candidates for the layouts, after making them finalists.
func (a *adviser) finalistsFor(ctx context.Context, layouts ...layout.Layout) (candidates []*candidate) {
	if a.plans || !a.noisy {
		candidates, a.err = a.screen(ctx, layouts...)
	} else {
		candidates, _ = a.candidatesFor(layouts)
	}
	if a.err == nil {
		a.err = a.promote(ctx, candidates)
	}
	return candidates
}

// drawCurves gives each kind of purchase a curve through the subject. Without addRuns, it takes only layouts that are finalists already.
func (a *adviser) drawCurves(ctx context.Context, addRuns bool) {
	ranked := a.byValue(a.candidates)
	var kinds []layout.Kind
	patterns := map[layout.Kind]layout.Layout{}
	for _, kind := range layout.Kinds() {
		// A kind that the subject lacks is spread as in the best layout that has it.
		for _, c := range append([]*candidate{a.subject}, ranked...) {
			if c.layout.Size(kind) > 0 && a.scenario.Invest.Offers == nil {
				kinds, patterns[kind] = append(kinds, kind), c.layout
				break
			}
		}
	}
	// Three points show whether gains level off, and more than a dozen add nothing to the eye.
	const fewestPoints, mostPoints = 3, 12
	each := a.cost(a.freshEffort(), a.fresh)
	if a.plans && !a.scenario.RandomDemand() {
		each += a.cost(1, a.picking)
	}
	points := clamp(curveCost, float64(len(kinds))*each, fewestPoints, mostPoints)
	curves, sizes := []curve{}, []int{}
	var layouts []layout.Layout
	for _, kind := range kinds {
		var along []layout.Layout
		if at := slices.IndexFunc(a.curves, func(c curve) bool { return c.kind == kind && slices.Contains(c.points, a.subject) }); at >= 0 {
			for _, c := range a.curves[at].points {
				along = append(along, c.layout)
			}
		} else {
			along = a.space.Curve(a.subject.layout, patterns[kind], kind, points)
		}
		along = slices.DeleteFunc(along, func(l layout.Layout) bool {
			c := a.known[l.Key()]
			return !addRuns && l.Key() != a.base.layout.Key() && l.Key() != a.subject.layout.Key() && (c == nil || !a.finalist(c))
		})
		if len(along) > 1 {
			curves, sizes, layouts = append(curves, curve{kind: kind}), append(sizes, len(along)), append(layouts, along...)
		}
	}
	var candidates []*candidate
	if addRuns {
		candidates = a.finalistsFor(ctx, layouts...)
	} else {
		candidates, _ = a.candidatesFor(layouts)
	}
	for k := range curves {
		curves[k].points, candidates = candidates[:sizes[k]], candidates[sizes[k]:]
	}
	a.curves = curves
}
