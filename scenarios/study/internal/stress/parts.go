package stress

import (
	"cmp"
	"slices"

	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// Parts sums up the figures of single rules and conveyors.
type Parts struct {
	// Spacing holds the count of each rule, in the order of the stations.
	Spacing     []Estimate
	Conveyors   []Conveyor
	Bottlenecks []Bottleneck
}

// Conveyor is explained by study.ConveyorEstimate.
type Conveyor struct {
	After            string
	Capacity         int
	Mean, Peak, Full Estimate
}

// Bottleneck is explained by study.Bottleneck.
type Bottleneck struct {
	Name, Kind string
	Share      float64
}

func (st *stress) allHaveParts(count int) bool {
	return !slices.ContainsFunc(slices.Concat(st.points...), func(s *series) bool {
		return slices.ContainsFunc(s.measures[:count], func(m *runs.Measure) bool { return m.Parts == nil })
	})
}

func (st *stress) parts(measures []*runs.Measure) (parts Parts) {
	estimate := func(of func(*runs.Parts) float64) Estimate {
		values := make([]float64, len(measures))
		for k, m := range measures {
			values[k] = of(m.Parts)
		}
		return st.estimate(values, "")
	}
	for k := range measures[0].Parts.Spacing {
		parts.Spacing = append(parts.Spacing, estimate(func(p *runs.Parts) float64 { return float64(p.Spacing[k]) }))
	}
	for k, c := range measures[0].Parts.Conveyors {
		parts.Conveyors = append(parts.Conveyors, Conveyor{
			After: c.After, Capacity: c.Capacity,
			Mean: estimate(func(p *runs.Parts) float64 { return p.Conveyors[k].Mean }),
			Peak: estimate(func(p *runs.Parts) float64 { return float64(p.Conveyors[k].Peak) }),
			Full: estimate(func(p *runs.Parts) float64 { return p.Conveyors[k].Full }),
		})
	}
	counts := map[Bottleneck]int{}
	for _, m := range measures {
		counts[Bottleneck{Name: m.Parts.Bottleneck, Kind: m.Parts.BottleneckKind}]++
	}
	for b, count := range counts {
		b.Share = float64(count) / float64(len(measures))
		parts.Bottlenecks = append(parts.Bottlenecks, b)
	}
	slices.SortFunc(parts.Bottlenecks, func(a, b Bottleneck) int {
		return cmp.Or(cmp.Compare(b.Share, a.Share), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Kind, b.Kind))
	})
	return parts
}
