package runs

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// planner begins the run after which the greedy rule does best, on average over made-up futures.
type planner struct {
	future  sequence.Gate
	scratch store
}

// NewPlanner returns a planner for one gate.
func NewPlanner() sequence.Planner { return &planner{} }

// option is a kind that could begin the next run, with what the futures have made of it.
type option struct {
	kind        int32
	merit, cost float64
}

func (p *planner) Revise(g *sequence.Gate, _ sequence.Order, rng *rand.Rand, b *budget.Budget) sequence.Order {
	k := newKinds(g)
	s := k.start()
	kind := k.settled(s)
	switch {
	case kind >= 0:
	case len(g.Seen) == 0:
		return k.order(k.search(rng, b))
	default:
		kind = p.choose(k, s, rng, b)
	}
	var taken []int32
	k.use(g)
	k.run(s, kind, &taken)
	b.Spend(k.booked())
	return k.order(taken)
}

func (p *planner) choose(k *kinds, now *store, rng *rand.Rand, b *budget.Budget) int32 {
	var options []option
	for kind, held := range now.held {
		if held > 0 {
			options = append(options, option{kind: int32(kind), merit: k.merit(now, int32(kind))})
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(b.merit, a.merit) })
	// A few futures mislead more than the greedy rule does.
	g, reach := k.Gate, min(k.Reach, len(k.Jobs)+param.RolloutTurns)
	until := param.RolloutTurns + int(param.RolloutTurnsPerPlace*float64(reach))
	affordable := int(b.Left()) / (param.RolloutFewestFutures * until * (turnWork + 4*priceWork*len(now.tools)))
	options = options[:max(1, min(len(options), param.RolloutOptions, affordable))]
	// The greedy rule's opinion counts as so many futures, so that their noise does not overturn a clear one.
	prior := param.RolloutPrior / float64(1+len(g.Jobs)-now.came)
	for i := range options {
		o := &options[i]
		o.cost = prior * k.price(now, options[0].kind, 0) * (1 - o.merit/options[0].merit)
	}
	// Each round spends as much, and drops the worst option.
	for rounds := len(options) - 1; len(options) > 1; options = options[:len(options)-1] {
		done := float64(rounds-len(options)+2) / float64(rounds)
		for futures := 0; b.Spend(k.booked()) && b.Used() < done && futures < param.RolloutMostFutures; futures++ {
			g.Forecast(&p.future, max(0, until+2*reach-len(g.Jobs)), rng)
			k.use(&p.future)
			p.try(k, options, until)
		}
		slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.cost, b.cost) })
	}
	return options[0].kind
}

func (p *planner) try(k *kinds, options []option, until int) {
	from, s := k.start(), &p.scratch
	for i := range options {
		o := &options[i]
		s.copy(from)
		// Setups count less and less toward the horizon. At a sharp one, luck would decide whether the last falls within it.
		for kind := o.kind; kind >= 0 && s.turn < until; kind = k.favourite(s) {
			weight := min(1, float64(until-s.turn)/(param.RolloutFading*float64(until)))
			s.cost = 0
			k.run(s, kind, nil)
			o.cost += float64(weight * s.cost)
		}
	}
}
