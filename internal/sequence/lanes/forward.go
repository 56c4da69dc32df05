package lanes

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// departure is one turn. Prefixes share the turns that they have in common.
type departure struct {
	before    *departure
	job, lane int32
}

// prefix is the first turns of an order.
type prefix struct {
	bank
	past     []int32
	tools    []sequence.Tooling
	furthest int32
	cost     float64
	// gone is a hash of the jobs that have left.
	gone  uint64
	turns *departure
}

// choice is one way to give the next turn.
type choice struct {
	parent, rank, lane int32
	cost               float64
}

// caller is a beam search over the turns. Each calls a job out of a lane that could have taken it. Every price is final,
// which suits spacing rules, and no job is tied to a lane before it leaves.
type caller struct {
	g        *sequence.Gate
	layout   layout
	exits    exits
	rigidity rigidity
	pressure pressure
	scatter  scatter
	list     shortlist[choice]
	prefixes []prefix
	spare    []prefix
	tools    []sequence.Tooling
	memory   int
	timed    bool
	work     int
}

func (s *caller) reset(g *sequence.Gate, boldness float64) {
	s.g, s.layout, s.memory = g, newLayout(g), 0
	if len(g.Windows) > 0 {
		s.memory = g.Memory()
	}
	s.timed = g.Parking+g.Displacement+g.Tardiness > 0
	s.pressure.reset(g, s.layout.capacity())
	s.scatter.reset(g, s.layout.capacity())
	s.rigidity.reset(s.layout, boldness*(s.pressure.unit+s.scatter.unit))
	root := prefix{bank: newBank(g, s.layout), tools: slices.Concat(g.Tools...), furthest: -1}
	for _, class := range g.Past[max(0, len(g.Past)-s.memory):] {
		root.past = append(root.past, int32(class))
	}
	s.prefixes = append(s.prefixes[:0], root)
}

// search returns the best order and its cost.
func (s *caller) search(b *budget.Budget) (sequence.Order, float64) {
	n := len(s.g.Jobs)
	pace := newPacer(b, s.layout.capacity())
	for turn := range n {
		s.advance(turn, pace.width(n-turn))
		pace.spend(len(s.spare), s.work)
	}
	best := &s.prefixes[0]
	for k := range s.prefixes {
		if s.prefixes[k].cost < best.cost {
			best = &s.prefixes[k]
		}
	}
	o := sequence.Order{Jobs: make([]int, n), Lanes: make([]int, n)}
	for turn, d := n-1, best.turns; d != nil; turn, d = turn-1, d.before {
		o.Jobs[turn], o.Lanes[d.job] = int(d.job), int(d.lane)
	}
	return o, best.cost
}

// advance replaces the prefixes with the best that have one more turn.
func (s *caller) advance(turn, width int) {
	s.work = 0
	s.pressure.update(&s.prefixes[0].bank, turn)
	s.list.reset(width)
	for k := range s.prefixes {
		s.expand(k, turn)
	}
	chosen := s.list.sorted()
	s.spare = resized(s.spare, len(chosen))
	for k := range chosen {
		c := &chosen[k].item
		p, parent := &s.spare[k], &s.prefixes[c.parent]
		job := parent.job(c.rank)
		class := s.g.Jobs[job].Class
		p.follow(&parent.bank, s.layout, c.rank, int(c.lane))
		if p.past = p.past[:0]; s.memory > 0 {
			p.past = append(append(p.past, parent.past[max(0, len(parent.past)+1-s.memory):]...), int32(class))
		}
		p.tools = append(p.tools[:0], parent.tools...)
		setUp(s.g, p.tools, class, turn)
		p.cost, p.furthest, p.gone, p.turns = c.cost, max(parent.furthest, job), parent.gone+mix(uint64(job)+1), &departure{parent.turns, job, c.lane}
	}
	s.prefixes, s.spare = s.spare, s.prefixes
}

// bound returns the greatest rank that may take the turn: it is not too early, and makes no job before it too late.
func (s *caller) bound(p *prefix, turn int) int32 {
	jobs := s.g.Jobs
	most := int32(min(len(jobs)-turn-1, s.layout.capacity()))
	for jobs[p.job(most)].Earliest > turn {
		most--
	}
	for rank := int32(0); rank < most && jobs[p.job(0)].Latest <= turn+int(most); rank++ {
		if jobs[p.job(rank)].Latest <= turn+int(rank) {
			return rank
		}
	}
	return most
}

// expand offers the list all good ways to give a prefix its next turn.
func (s *caller) expand(parent, turn int) {
	g, p, e := s.g, &s.prefixes[parent], &s.exits
	e.find(&p.bank, s.layout, s.bound(p, turn))
	last := e.last
	if !g.Inline {
		last = e.passing
	}
	s.rigidity.survey(&p.bank, e, last)
	base := s.pressure.survey(p) + s.scatter.survey(p, turn, last)
	if s.timed {
		base += s.overdue(p, turn)
	}
	late, tries := 0.0, 0
	for rank := range last + 1 {
		job := p.job(rank)
		j := &g.Jobs[job]
		price, guess := s.pressure.of(j.Class)
		if s.timed {
			price += g.Late(j, turn)
			if job < p.furthest && !j.Parked {
				price += g.Parking
			}
			guess += late - s.owed(p, rank, turn)
			late += s.owed(p, rank, turn+1) - s.owed(p, rank, turn)
			if job > p.furthest && !j.Parked {
				late += g.Parking
			}
		}
		if len(g.Setups) > 0 {
			setups, relief := s.scatter.of(p, rank, j.Class, turn)
			price, guess = price+setups, guess+relief
		}
		c := choice{int32(parent), rank, sequence.NoLane, p.cost + price}
		score := c.cost + base + guess + s.rigidity.after(rank)
		if score >= s.list.bar {
			continue
		}
		lane, loss := int32(sequence.NoLane), 0.0
		if g.Inline || job < p.came || j.Parked {
			lane, loss = s.rigidity.cheapest(&p.bank, e, rank)
			tries++
		}
		if c.lane, score = lane, score+loss; score < s.list.bar && s.list.better(s.key(p, job, turn), score) {
			s.list.add(score, c)
		}
	}
	s.work += 80 + 3*s.layout.capacity() + int(last)*(4+6*len(p.tools)) + 25*tries + 5*len(p.past)
}

// owed is what a job costs in lateness and parking if none overtakes it any more.
func (s *caller) owed(p *prefix, rank int32, turn int) float64 {
	job := p.job(rank)
	j := &s.g.Jobs[job]
	if job < p.furthest && !j.Parked {
		return s.g.Late(j, turn+int(rank)) + s.g.Parking
	}
	return s.g.Late(j, turn+int(rank))
}

// overdue is what the jobs without a turn owe, less what the same jobs owe in every prefix.
func (s *caller) overdue(p *prefix, turn int) (sum float64) {
	for rank := range int32(min(len(s.g.Jobs)-turn, s.layout.capacity()+1)) {
		sum += s.owed(p, rank, turn)
	}
	return sum
}

// key is the same for prefixes that leave the same jobs, machines and windows.
func (s *caller) key(p *prefix, job int32, turn int) uint64 {
	class := s.g.Jobs[job].Class
	key := p.gone + mix(uint64(job)+1) + s.pressure.key(class)
	s.tools = append(s.tools[:0], p.tools...)
	setUp(s.g, s.tools, class, turn)
	tools := s.tools
	for k := range s.g.Setups {
		setup := &s.g.Setups[k]
		for _, t := range tools[:setup.Machines] {
			rest := min(turn-int(t.Turn), int(math.Ceil(setup.Busy)))
			key += mix(uint64(k+1)<<56 ^ uint64(t.Value)<<32 ^ uint64(t.Run)<<12 ^ uint64(rest))
		}
		tools = tools[setup.Machines:]
	}
	if param.LaneFine == 1 {
		key += math.Float64bits(s.rigidity.base) >> 12
	}
	return key
}
