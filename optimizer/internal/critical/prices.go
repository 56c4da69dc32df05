package critical

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
)

// market fits all jobs into a given time, on a coarse grid, where a stage may hold more jobs than it has machines.
// Each job in turn takes its cheapest way through the stages, and prices rise where a stage is overfull (an augmented Lagrangian).
type market struct {
	*Shop
	cells int
	// length and start are by stage and job, in cells. Released is by job, and lag by stage.
	length, start [][]int32
	released, lag []int32
	// price and excess are by stage and cell. Excess is the load beyond the machines, times overload.
	price, excess [][]int32
	// cheapest holds, by stage and cell, the least that the job in hand pays up to there if it starts the stage by then.
	cheapest [][]int32
	sums     []int32
}

// overload is what a further job in a full cell pays, before any price has risen.
const overload = 256

// planWork is what it costs for each visit to turn the starts into a plan, and to time that.
const planWork = 60

// Arrange returns a plan in which each job stands about where it should, for a makespan near the target.
// Annealing moves a job only step by step, and so would not find the few jobs that suit the two ends of a long schedule.
// It returns nil if the budget is too small, or the entry order is fixed.
func (s *Shop) Arrange(target line.Time, rng *rand.Rand, b *budget.Budget) (best line.Plan) {
	m := s.newMarket(target, b)
	if m == nil {
		return nil
	}
	order, least := rng.Perm(s.n), int64(math.MaxInt64)
	for round := 0; b.Open(); round++ {
		rng.Shuffle(s.n, func(x, y int) { order[x], order[y] = order[y], order[x] })
		for _, job := range order {
			if round > 0 {
				m.book(job, -overload)
			}
			m.route(job)
			m.book(job, overload)
			if !b.Spend(m.routeWork()) {
				return best
			}
		}
		m.reprice(param.PriceStep[0] * math.Pow(param.PriceStep[1]/param.PriceStep[0], b.Used()))
		plan := m.plan()
		b.Spend(planWork * s.n * len(s.stages))
		_, makespan := s.schedule(plan)
		if makespan < least {
			best, least = plan, makespan
		}
	}
	return best
}

func (m *market) routeWork() int { return m.cells * len(m.stages) * 3 / 2 }

// step returns the length of a cell, which is as short as the work allows.
func (s *Shop) step(target line.Time, work int64) float64 {
	affordable := func(rounds int) float64 {
		return float64(target) / min(float64(work)/float64(rounds*s.n*len(s.stages)), param.PriceMostCells)
	}
	coarsest := max(s.mean/param.PriceCoarseCellsPerVisit, affordable(param.PriceLeastRounds))
	return max(s.mean/param.PriceCellsPerVisit, min(affordable(param.PriceRounds), coarsest))
}

// CanArrange reports whether [Shop.Arrange] applies, and has a fine enough grid with this much work.
func (s *Shop) CanArrange(target line.Time, work int64) bool {
	return !s.fixed && s.step(target, work) <= s.mean/param.PriceLeastCellsPerVisit
}

// RoundWork is the work beyond which it is better to begin again than to arrange and anneal for longer.
func (s *Shop) RoundWork(target line.Time) float64 {
	return param.CriticalRoundWork * float64(s.n*len(s.stages)) * float64(target) / s.mean
}

func (s *Shop) newMarket(target line.Time, b *budget.Budget) *market {
	if !s.CanArrange(target, b.Left()) {
		return nil
	}
	step := s.step(target, b.Left())
	cells := func(t int64) int32 { return int32(math.Round(float64(t) / step)) }
	m := &market{Shop: s, cells: int(cells(int64(target)))}
	for _, t := range s.arrival {
		m.released = append(m.released, cells(t))
	}
	ends := slices.Clone(m.released)
	for _, x := range s.stages {
		length, exact, rounded := make([]int32, s.n), int64(0), int32(0)
		for job, t := range x.time {
			// Rounding the running sum keeps the stage's load.
			exact += t
			length[job] = cells(exact) - rounded
			rounded += length[job]
			ends[job] += length[job] + cells(x.lag)
		}
		m.length, m.start, m.lag = append(m.length, length), append(m.start, make([]int32, s.n)), append(m.lag, cells(x.lag))
	}
	m.cells = max(m.cells, int(slices.Max(ends)))
	for _, x := range s.stages {
		m.price, m.cheapest = append(m.price, make([]int32, m.cells)), append(m.cheapest, make([]int32, m.cells+1))
		m.excess = append(m.excess, slices.Repeat([]int32{-overload * int32(x.machines)}, m.cells))
	}
	m.sums = make([]int32, m.cells+1)
	return m
}

func (m *market) book(job int, load int32) {
	for i, excess := range m.excess {
		for cell := range m.length[i][job] {
			excess[m.start[i][job]+cell] += load
		}
	}
}

// route finds the job's cheapest way through the stages.
func (m *market) route(job int) {
	first, slack := int(m.released[job]), m.cells-int(m.released[job])
	for i := range m.stages {
		slack -= int(m.length[i][job] + m.lag[i])
	}
	// Costs are indexed by how long the job has waited in all.
	var before []int32
	for i := range m.stages {
		length, cheapest := int(m.length[i][job]), m.cheapest[i][:slack+1]
		price, excess, sums := m.price[i][first:first+slack+length], m.excess[i][first:first+slack+length], m.sums[1:slack+length+1]
		var sum int32
		for k := range sums {
			sum += max(0, price[k]+excess[k]+overload/2)
			sums[k] = sum
		}
		if before == nil {
			before = cheapest
			clear(before)
		}
		least, from, to := int32(math.MaxInt32), m.sums[:len(cheapest)], m.sums[length:][:len(cheapest)]
		for k, paid := range before[:len(cheapest)] {
			least = min(least, paid+to[k]-from[k])
			cheapest[k] = least
		}
		m.start[i][job], before = int32(first), cheapest
		first += length + int(m.lag[i])
	}
	for i, waited := len(m.stages)-1, slack; i >= 0; i-- {
		for waited > 0 && m.cheapest[i][waited-1] == m.cheapest[i][waited] {
			waited--
		}
		m.start[i][job] += int32(waited)
	}
}

func (m *market) reprice(step float64) {
	// This bound keeps the cost of any way within an int32.
	most := int32(math.MaxInt32 / 4 / param.PriceMostCells)
	for i, price := range m.price {
		for k, excess := range m.excess[i] {
			price[k] = min(most, max(0, price[k]+int32(step*float64(excess))))
		}
	}
}

func (m *market) plan() (plan line.Plan) {
	for i, start := range m.start {
		order := make([]int, m.n)
		for job := range order {
			order[job] = job
		}
		length := m.length[i]
		slices.SortFunc(order, func(a, b int) int {
			return cmp.Or(cmp.Compare(start[a], start[b]), cmp.Compare(length[a], length[b]), a-b)
		})
		plan = append(plan, order)
	}
	return plan
}
