package stages

import (
	"cmp"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
)

// begin sets the genes to the best of some simple rules, unless those that it has are better.
func (a *annealer) begin(b *budget.Budget) {
	s := a.shop
	best, least := s.newGenes(), math.Inf(1)
	try := func() {
		if b.Spend(s.N * s.visitWork); a.whole() < least {
			least = a.objective()
			best.copyFrom(&a.genes)
		}
	}
	try()
	plain := s.newGenes()
	s.orders(b, func(order []int32) {
		for _, wish := range []int32{anyMachine, likeMachine}[:1+min(1, len(s.tooled))] {
			if !b.Open() {
				break
			}
			a.copyFrom(&plain)
			copy(a.entry, order)
			for _, i := range s.tooled {
				for job := range s.N {
					a.machine[i][job] = wish
				}
			}
			try()
		}
	})
	a.copyFrom(&best)
}

// orders tries entry orders that suit one term of the objective each, the cheap ones first.
func (s *Shop) orders(b *budget.Budget, try func(order []int32)) {
	listed := s.newGenes().entry
	if try(listed); s.Window < s.N {
		return
	}
	by := func(key func(job int32) float64) []int32 {
		if !b.Open() {
			return listed
		}
		keys := make([]float64, s.N)
		for job := range keys {
			keys[job] = key(int32(job))
		}
		b.Spend(s.N * (len(s.stops) + 40))
		order := slices.Clone(listed)
		slices.SortStableFunc(order, func(x, y int32) int { return cmp.Compare(keys[x], keys[y]) })
		try(order)
		return order
	}
	work := func(job int32, stops []stop) (sum float64) {
		for i := range stops {
			sum += float64(stops[i].time[job])
		}
		return sum
	}
	loads := s.loads()
	neck := slices.Index(loads, slices.Max(loads))
	rules := [][]int32{
		by(func(job int32) float64 { return float64(s.arrival[job]) }),
		by(func(job int32) float64 { return float64(s.due[job]) }),
	}
	by(func(job int32) float64 { return float64(s.arrival[job]) + work(job, s.stops) })
	for _, power := range param.StagesLoadPowers {
		weights := make([]float64, len(loads))
		for i, load := range loads {
			weights[i] = math.Pow(load/(1+loads[neck]), power) / float64(s.stops[i].count)
		}
		rules = append(rules, by(func(job int32) (sum float64) {
			for i := range s.stops {
				sum += float64(weights[i] * float64(s.stops[i].time[job]))
			}
			return sum
		}))
	}
	// The bottleneck starts soonest behind jobs that get there quickly, and the line ends soonest after jobs that leave it quickly.
	try(s.withEnds(listed, s.stops[neck].count,
		func(job int32) float64 { return float64(s.arrival[job]) + work(job, s.stops[:neck]) },
		func(job int32) float64 { return work(job, s.stops[neck+1:]) }))
	by(func(job int32) float64 {
		head, tail := work(job, s.stops[:neck]), work(job, s.stops[neck+1:])
		if head < tail {
			return -1 / (1 + head)
		}
		return 1 / (1 + tail)
	})
	if !slices.ContainsFunc(s.stops, func(x stop) bool { return x.class != nil }) {
		return
	}
	try(s.inFamilies(rules[len(rules)-1]))
	for _, reach := range param.StagesChainReaches {
		for _, order := range rules {
			try(s.chain(order, reach, b))
		}
	}
}

// inFamilies puts the jobs together that need the same setups everywhere.
func (s *Shop) inFamilies(order []int32) []int32 {
	return slices.SortedStableFunc(slices.Values(order), func(x, y int32) int {
		for i := range s.stops {
			if class := s.stops[i].class; class != nil && class[x] != class[y] {
				return int(class[x] - class[y])
			}
		}
		return 0
	})
}

// loads returns the work of each stop's machines, without setups.
func (s *Shop) loads() []float64 {
	loads := make([]float64, len(s.stops))
	for i := range loads {
		for _, t := range s.stops[i].time {
			loads[i] += float64(t) / float64(s.stops[i].count)
		}
	}
	return loads
}

// withEnds moves the count jobs with the least head to the front of an order, and those with the least tail to its end.
func (s *Shop) withEnds(order []int32, count int, head, tail func(int32) float64) []int32 {
	order, count = slices.Clone(order), min(count, s.N/2, param.StagesWindow)
	for k := range count {
		for end, key := range []func(int32) float64{head, tail} {
			open := order[k+end : s.N-k]
			at := slices.Index(open, slices.MinFunc(open, func(x, y int32) int { return cmp.Compare(key(x), key(y)) }))
			shift(open, at, end*(len(open)-1))
		}
	}
	return order
}

// chain follows each job by the one with the least setups among the next reach of an order.
func (s *Shop) chain(order []int32, reach int, b *budget.Budget) []int32 {
	order = slices.Clone(order)
	w := &s.Objective
	perTick := tick * (w.Makespan + float64((w.FlowTime+w.Tardiness)*float64(s.N)/2)) / float64(len(s.stops))
	for k := 1; k < s.N && b.Open(); k++ {
		best, least, tried := k, math.Inf(1), k
		for ; tried < min(s.N, k+reach) && least > 0; tried++ {
			price := 0.0
			for i := range s.stops {
				if x := &s.stops[i]; x.class != nil && x.class[order[tried]] != none {
					change, _ := x.setup(tooling{x.class[order[k-1]], 0}, x.class[order[tried]])
					price += change.price + float64(perTick*float64(change.time))
				}
			}
			if price < least {
				best, least = tried, price
			}
		}
		b.Spend(2 * (tried - k) * len(s.stops))
		shift(order, best, k)
	}
	return order
}

// shift moves the job at one position to another.
func shift(order []int32, from, to int) {
	job := order[from]
	if from < to {
		copy(order[from:to], order[from+1:])
	} else {
		copy(order[to+1:from+1], order[to:])
	}
	order[to] = job
}
