package invest

import (
	"context"
	"fmt"
	"slices"

	"github.com/linesim/linesim/scenarios/study/internal/layout"
)

// runFirstProcedure chooses runs as the first release did, for the journals that it wrote. Nothing here may change.
// All holds every candidate if the user asked for that.
func (v *invest) runFirstProcedure(ctx context.Context, all []layout.Layout) error {
	const screeningCost, fewest, mostOptimized, mostSearched = 42, 64, 3000, 500
	v.space.LongNames = true
	if v.noisy = v.scenario.Random(); v.noisy {
		n := v.Replications
		v.screening, v.picking, v.fresh = draws{0, min(n, max(4, n/4))}, draws{0, n}, draws{n, 2 * n}
	}
	affordable := int(max(fewest, min(mostOptimized, screeningCost/v.cost(screeningShare, v.screening))))
	if !v.exhaustive {
		all, v.exhaustive = v.space.All(affordable)
	}
	err := v.evaluate(ctx, round{"baseline", 2, v.picking, picked}, v.base)
	if err == nil && v.exhaustive {
		_, err = v.screen(ctx, all...)
	} else if err == nil {
		err = v.search(ctx, min(affordable, mostSearched))
	}
	if v.exhaustive = v.exhaustive && len(v.candidates) == len(all); err != nil {
		return err
	}
	if err := v.pickByEffort(ctx, true); err != nil || !v.noisy {
		return err
	}
	if err := v.confirmBaseline(ctx); err != nil {
		return err
	}
	for k := 1; ; k++ {
		open := slices.DeleteFunc(v.shortlist(3, true), func(c *candidate) bool { return c.stage == confirmed })
		if len(open) == 0 {
			return nil
		}
		if err := v.refine(ctx, round{fmt.Sprint("fresh", k), v.freshEffort(), v.fresh, confirmed}, open); err != nil {
			return err
		}
	}
}

func (v *invest) procedureWarnings() []string {
	if v.Procedure == procedure {
		return nil
	}
	return []string{"the journal " + v.Journal + " was begun by an earlier release, whose search can miss the best layout and can take luck for gain; name another folder to have today's"}
}
