package stages

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

// moveWork is that of drawing a move and judging it, as measured.
const moveWork = 40

// mostMarked bounds the machines and parked jobs in all the marks of a pass, to some tens of megabytes.
const mostMarked = 2 << 20

// kind names the gate or the stop at which a move is made. With neither, it changes the entry order.
type kind struct{ gate, stop int }

type annealer struct {
	*run
	rng   *rand.Rand
	kinds []kind
	// neighbours reports that it matters which jobs follow each other, and classBehind holds by gate the classes of the next setups.
	neighbours  bool
	classBehind [][]int32

	// The window is the positions of the entry order from from up to to. Marks holds the state before each of them.
	from, to int
	marks    []state
	// seen holds the orders of the window's present genes, which a move's run overwrites in the logs.
	seen []log
	rest rest
	// edits are those of the move in hand, and sinceBest lead back to the best genes of the window.
	edits, sinceBest []edit
	stretch          []int32
	// losses are those of bad moves. Their median is the scale of temperatures.
	losses []float64
}

// Options say how one search goes.
type Options struct {
	// Temperature is the first one, as a share of what a typical bad move costs.
	Temperature float64
	// EntryOnly lets the jobs pass all gates as they come.
	EntryOnly bool
}

// Improve anneals from the given plan or a rule's, whichever is better, and offers what it finds.
//
// One change alters who overtakes whom for the rest of the run, so a search of a long plan as a whole undoes its own work.
// After a first such search, a window therefore moves through the plan, and each is annealed as if the plan ended there.
func (s *Shop) Improve(start plant.Trial, opts Options, rng *rand.Rand, b *budget.Budget, offer func(line.Plan, line.Choices)) {
	a := s.newAnnealer(opts, rng)
	if len(a.kinds) == 0 || s.N < 2 || !b.Open() {
		return
	}
	if a.adopt(start.Plan, start.Choices); opts.EntryOnly {
		a.after = s.newGenes().after
	}
	b.Part(param.StagesStartShare, a.begin)
	best, least := s.newGenes(), model.Score{Value: math.MaxFloat64}
	finish := func() {
		b.Spend(2 * s.N * s.visitWork)
		score := model.Score{Value: a.whole()}
		if score.Changes = a.changes; !score.Better(least) {
			a.copyFrom(&best)
			a.whole()
			return
		}
		a.forgetIdleWaits()
		least = score
		best.copyFrom(&a.genes)
		offer(a.plan())
	}
	finish()
	// Within its budget a whole search makes this many moves for each pair of jobs.
	moves := float64(b.Left()) / float64(s.N*s.visitWork/2) / float64(s.N*s.N)
	whole := s.N*(s.machines+len(s.gates)*a.window()) <= mostMarked
	if s.N <= a.window()*3/2 || whole && moves > param.StagesAmpleMoves {
		a.pass(s.N, opts.Temperature, b)
		finish()
		return
	}
	if s.Window == s.N && whole {
		// Waits at the gates would tie down the jobs that this pass is to move far.
		all := a.kinds
		a.kinds = slices.DeleteFunc(slices.Clone(all), func(k kind) bool { return k.gate != none })
		b.Part(param.StagesWholeShare, func(b *budget.Budget) { a.pass(s.N, param.StagesWholeTemperature, b) })
		a.kinds = all
		finish()
	}
	b.Part(param.StagesFirstPassShare, func(b *budget.Budget) { a.pass(a.window(), opts.Temperature, b) })
	finish()
	a.pass(a.window(), opts.Temperature, b)
	finish()
}

// RoundWork is the work beyond which it is better to heat again than to cool more slowly.
func (s *Shop) RoundWork() float64 {
	return param.StagesRoundMoves * float64(s.N) * float64(s.N) * float64(s.N*s.visitWork/2)
}

// window follows a whole run. It grows with the places that the run has filled, and so never with places that are of no use.
func (a *annealer) window() int {
	filled := 0
	for _, g := range a.shop.gates {
		for position, job := range a.logs[g.stop].left {
			filled = max(filled, position-int(a.logs[g.stop+1].turn[job]))
		}
	}
	return min(a.shop.N, param.StagesWindow+min(filled, param.StagesMostWindow))
}

func (s *Shop) newAnnealer(opts Options, rng *rand.Rand) *annealer {
	a := &annealer{run: s.newRun(), rng: rng, classBehind: make([][]int32, len(s.gates))}
	for i := range s.stops {
		a.seen = append(a.seen, log{entered: make([]int32, s.N), left: make([]int32, s.N)})
		a.neighbours = a.neighbours || s.stops[i].class != nil || s.stops[i].capacity == 0
	}
	for g, gate := range s.gates {
		if k := slices.IndexFunc(s.stops[gate.stop+1:], func(x stop) bool { return x.class != nil }); k >= 0 {
			a.classBehind[g] = s.stops[gate.stop+1+k].class
		}
		if gate.holds > 0 && !opts.EntryOnly {
			a.kinds = append(a.kinds, kind{g, none}, kind{g, none})
		}
	}
	for _, i := range s.tooled {
		a.kinds = append(a.kinds, kind{none, i})
	}
	if s.Window > 1 {
		a.kinds = append(a.kinds, slices.Repeat([]kind{{none, none}}, max(1, param.StagesEntryOdds*len(a.kinds)))...)
	}
	return a
}

// pass anneals one window after the other, each overlapping half of the last. It follows a whole run.
func (a *annealer) pass(width int, temperature float64, b *budget.Budget) {
	if !b.Open() || len(a.kinds) == 0 {
		return
	}
	n, step := a.shop.N, max(1, width/2)
	a.rest.measure(a.run)
	a.marks, a.losses = make([]state, width), nil
	a.marks[0].set(&a.start)
	windows := 1 + (n-width+step-1)/step
	for a.from = 0; windows > 0 && b.Open(); a.from, windows = a.from+step, windows-1 {
		a.to = min(n, a.from+width)
		b.Part(1/float64(windows), func(b *budget.Budget) { a.annealWindow(temperature, b) })
		if windows > 1 {
			a.set(&a.marks[0])
			a.feed(a.from, a.from+step)
			a.marks[0].set(&a.state)
			b.Spend(step * a.shop.visitWork)
		}
	}
}

// annealWindow leaves the best genes that it has met. It goes through the positions from the
// last to the first, since the logs and marks up to a position then still hold for the next move.
func (a *annealer) annealWindow(first float64, b *budget.Budget) {
	if !b.Open() {
		return
	}
	a.mark(b)
	a.rest.weigh(a.run, a.to)
	now := a.score()
	best := now
	a.sinceBest = a.sinceBest[:0]
	for ; b.Open(); a.mark(b) {
		for position := a.to - 1; position >= a.from && b.Open(); position-- {
			scale := a.scale(b)
			temperature := scale * first * math.Pow(min(1, param.AnnealLastTemperature/first), b.Used())
			a.edits = a.edits[:0]
			// Where the budget is too small for all positions, the sample is still spread over them.
			if b.Spend(moveWork); a.rng.Int64N(int64((a.to-a.from)*(a.to-a.from)*a.shop.visitWork)) > b.Left()+b.Spent() {
				continue
			}
			if a.move(position); len(a.edits) == 0 {
				continue
			}
			tried := a.try(position, b)
			loss := tried.Value - now.Value
			if len(a.losses) < param.AnnealSamples && loss > model.Tolerance(now.Value) {
				at, _ := slices.BinarySearch(a.losses, loss)
				a.losses = slices.Insert(a.losses, at, loss)
			}
			// A parking must earn something, or idle ones drift in and use up the places.
			loss += float64(scale * param.AnnealLastTemperature / param.AnnealParkingDivisor * float64(tried.Changes-now.Changes))
			if loss > temperature*a.rng.ExpFloat64() || scale == 0 && now.Better(tried) {
				undo(a.edits)
				continue
			}
			a.see(&a.marks[position-a.from])
			if now, a.sinceBest = tried, append(a.sinceBest, a.edits...); !best.Better(now) {
				best, a.sinceBest = now, a.sinceBest[:0]
			}
		}
	}
	undo(a.sinceBest)
}

// scale is 0 until enough bad moves are known.
func (a *annealer) scale(b *budget.Budget) float64 {
	if len(a.losses) == 0 || len(a.losses) < param.AnnealSamples && b.Used() < param.AnnealSampleShare {
		return 0
	}
	return a.losses[len(a.losses)/2]
}

// mark runs the window, and notes the state before each position.
func (a *annealer) mark(b *budget.Budget) {
	a.set(&a.marks[0])
	for k := a.from; k < a.to; k++ {
		a.marks[k-a.from].set(&a.state)
		a.feed(k, k+1)
	}
	a.drain()
	a.see(&a.marks[0])
	b.Spend(2 * (a.to - a.from) * a.shop.visitWork)
}

// see keeps the orders of the last run, which began at the given state.
func (a *annealer) see(began *state) {
	for i, p := range began.stops {
		copy(a.seen[i].entered[p.entered:a.to], a.logs[i].entered[p.entered:])
		copy(a.seen[i].left[p.left:a.to], a.logs[i].left[p.left:])
	}
}

func (a *annealer) try(position int, b *budget.Budget) model.Score {
	a.set(&a.marks[position-a.from])
	held := position - a.stops[len(a.stops)-1].left
	a.feed(position, a.to)
	a.drain()
	b.Spend((a.to-position+held/2)*a.shop.visitWork + a.work)
	a.work = 0
	return a.score()
}

func (a *annealer) score() model.Score {
	if a.to == a.shop.N {
		return model.Score{Value: a.objective(), Changes: a.changes}
	}
	return model.Score{Value: a.cost + a.rest.price(a.run), Changes: a.changes}
}
