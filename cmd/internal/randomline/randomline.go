// Package randomline makes random scenarios like those of Färber's thesis, chapter 7.
package randomline

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mathext/prng"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios"
)

// Range holds the whole numbers from Low to High.
type Range struct{ Low, High int }

// Parameters say how to draw a line without buffers and its demand.
type Parameters struct {
	Seed           uint64
	Jobs, Stations int
	// Models is the number of values that setups go by; at 0 each job is its own.
	Models int
	// PartSet holds how often each model occurs in the minimal part set. Models then have fixed times and sizes.
	PartSet []int
	Times   Range
	// Spread pushes times towards both ends of their range, so many times over.
	Spread int
	// CV, if above 0, makes times normal around the middle of their range.
	CV float64
	// Zeros is the share of visits without work.
	Zeros                float64
	SetupTime, SetupCost Range
	// Sizes holds the weights of the sizes 1, 2 and so on.
	Sizes []int
}

// Frame returns the parameters of the thesis's general frame.
func Frame(seed uint64, jobs int) Parameters {
	return Parameters{Seed: seed, Jobs: jobs, Stations: 5, Times: Range{1, 20}, SetupTime: Range{1, 5}, SetupCost: Range{2, 8}}
}

// generator draws as Python's random module does, so that the benchmark's reference cases come out of their seeds.
type generator struct{ *prng.MT19937 }

func newGenerator(seed uint64) generator {
	d, keys := generator{prng.NewMT19937()}, []uint32{uint32(seed)}
	if seed>>32 > 0 {
		keys = append(keys, uint32(seed>>32))
	}
	d.SeedFromKeys(keys)
	return d
}

func (d generator) within(r Range) int {
	count := uint32(r.High - r.Low + 1)
	for {
		if x := d.Uint32() >> (32 - bits.Len32(count)); x < count {
			return r.Low + int(x)
		}
	}
}

func (d generator) unit() float64 {
	high, low := d.Uint32()>>5, d.Uint32()>>6
	return (float64(high)*(1<<26) + float64(low)) / (1 << 53)
}

func sum(values []int) (total int) {
	for _, x := range values {
		total += x
	}
	return total
}

func (r *Parameters) models() int { return cmp.Or(len(r.PartSet), r.Models, r.Jobs) }

func (r *Parameters) hasSetups() bool { return r.SetupTime.High > 0 || r.SetupCost.High > 0 }

func (r *Parameters) validate() error {
	const mostValues, mostModels = 2_000_000, 1000
	var faults input.Error
	check := func(sound bool, message string) {
		if !sound {
			faults.Add("%s", message)
		}
	}
	weights := func(w []int) bool {
		return len(w) == 0 || slices.Min(w) >= 0 && slices.Max(w) > 0 && slices.Max(w) <= 1e9
	}
	check(r.Jobs >= 1 && r.Stations >= 1 && r.Models >= 0, "--jobs and --stations must be at least 1, and --models at least 0")
	check(r.Spread >= 0 && r.Spread <= 100, "--spread is out of range; use 0 to 100")
	check(r.CV >= 0 && r.CV <= 10, "--normal is out of range; write the standard deviation as a share of the mean, such as 0.2")
	check(r.Spread == 0 || r.CV == 0, "times cannot be both spread and normal; use --spread or --normal")
	check(r.Zeros >= 0 && r.Zeros < 1, "--zeros is out of range; write a share below 1, such as 0.1")
	check(weights(r.Sizes) && weights(r.PartSet), "--sizes and --part-set take counts of 0 or more, not all 0, such as 4,3,3")
	check(r.Models == 0 || len(r.PartSet) == 0, "--part-set sets the number of models; remove --models")
	values := float64(r.Jobs) * float64(r.Stations+5)
	if r.hasSetups() {
		values += 2 * float64(r.Stations) * math.Pow(float64(r.models()), 2)
	}
	check(values <= mostValues && (r.models() <= mostModels || !r.hasSetups()), "the scenario would be too large to read; use fewer --jobs, or --models to keep the setup matrices small")
	return faults.OrNil()
}

// Scenario draws the scenario.
func (r Parameters) Scenario() (*scenarios.Scenario, error) {
	if err := r.validate(); err != nil {
		return nil, err
	}
	d, doc := newGenerator(r.Seed), tree.NewMap().Set("name", tree.Text(fmt.Sprint("Random line ", r.Seed)))
	names := make([]string, r.models())
	for k := range names {
		names[k] = fmt.Sprint("M", k+1)
	}
	stations, jobs, objective := tree.NewList(), tree.NewList(), tree.NewMap().Set("makespan", tree.Number(1))
	for i := range r.Stations {
		stations.Add(tree.NewMap().Set("name", tree.Text(fmt.Sprint("S", i+1))).Set("setup", r.setup(d, names)))
	}
	var cycle []int
	if len(r.PartSet) > 0 {
		doc.Set("models", tree.ListOf(names, func(name string) *tree.Node { return r.features(d, tree.NewMap().Set("name", tree.Text(name))) }))
		for k, count := range r.PartSet {
			cycle = append(cycle, slices.Repeat([]int{k}, min(count, r.Jobs))...)
		}
	}
	for j := range r.Jobs {
		job, model := tree.NewMap().Set("id", tree.Text(fmt.Sprint("J", j+1))), j
		if cycle != nil {
			jobs.Add(job.Set("model", tree.Text(names[cycle[j%len(cycle)]])))
			continue
		}
		if r.Models > 0 {
			model = d.within(Range{0, r.Models - 1})
		}
		jobs.Add(r.features(d, job.Set("model", tree.Text(names[model]))))
	}
	if r.SetupCost.High > 0 {
		objective.Set("setup_cost", tree.Number(0.3))
	}
	doc.Set("stations", stations).Set("objective", objective).Set("demand", tree.NewMap().Set("mode", tree.Text("static")).Set("jobs", jobs))
	return scenarios.Parse("generated.json", doc.JSON())
}

func (r *Parameters) setup(d generator, names []string) *tree.Node {
	if !r.hasSetups() {
		return nil
	}
	matrix := func(within Range) *tree.Node {
		if within.High == 0 {
			return nil
		}
		return tree.ListOf(names, func(string) *tree.Node {
			return tree.ListOf(names, func(string) *tree.Node { return tree.Number(d.within(within)) })
		})
	}
	return tree.NewMap().Set("values", tree.ListOf(names, tree.Text)).Set("time", matrix(r.SetupTime)).Set("cost", matrix(r.SetupCost))
}

func (r *Parameters) features(d generator, n *tree.Node) *tree.Node {
	times := tree.NewList()
	for range r.Stations {
		times.Add(tree.Number(r.time(d)))
	}
	if n.Set("times", times); len(r.Sizes) > 0 {
		size := 0
		for left := d.unit() * float64(sum(r.Sizes)); left >= 0 && size < len(r.Sizes); size++ {
			left -= float64(r.Sizes[size])
		}
		n.Set("size", tree.Number(size))
	}
	return n
}

func (r *Parameters) time(d generator) int {
	low, high := float64(r.Times.Low), float64(r.Times.High)
	switch {
	case r.Zeros > 0 && d.unit() < r.Zeros:
		return 0
	case r.CV > 0:
		return int(math.Round(max(0, (low+high)/2*(1+r.CV*distuv.UnitNormal.Quantile(d.unit())))))
	case r.Spread > 0:
		x := d.unit()
		for range r.Spread {
			x = (1 - math.Cos(math.Pi*x)) / 2
		}
		return int(math.Round(low + x*(high-low)))
	}
	return d.within(r.Times)
}
