package lanes

import (
	"math"
	"slices"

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
	role     role
	cost     float64
	// gone is a hash of the jobs that have left.
	gone  uint64
	turns *departure
}

func (p prefix) clone() prefix {
	p.waiting, p.places, p.past, p.tools = slices.Clone(p.waiting), slices.Clone(p.places), slices.Clone(p.past), slices.Clone(p.tools)
	return p
}

// choice is one way to give the next turn.
type choice struct {
	parent, rank, lane int32
	role               role
	cost               float64
	key                uint64
}

// caller is a beam search over the turns. Each calls a job out of a lane that could have taken it.
// So every price is final, and no job is tied to a lane before it leaves.
type caller struct {
	// g is a copy of the gate, cut to the jobs that the search is to drain.
	g        *sequence.Gate
	layout   layout
	exits    exits
	rigidity rigidity
	pressure pressure
	scatter  scatter
	guide    guide
	list     shortlist[choice]
	prefixes []prefix
	spare    []prefix
	tools    []sequence.Tooling
	// memory is the most turns that a prefix keeps for the spacing rules.
	memory int
	timed  bool
	work   int
}

// reset starts in front of the first turn. Boldness scales the charge for rigid lanes.
func (s *caller) reset(g *sequence.Gate, t *tables, boldness float64) {
	own := *g
	s.g, s.layout, s.memory = &own, newLayout(g), 0
	if len(g.Windows) > 0 {
		s.memory = g.Memory()
	}
	s.timed = g.Parking+g.Displacement+g.Tardiness > 0
	s.pressure.reset(s.g, t, s.layout.capacity())
	s.scatter.reset(s.g, t, s.layout)
	s.rigidity.reset(s.layout, boldness*(s.pressure.unit+s.scatter.unit))
	root := prefix{bank: newBank(g, s.layout), tools: slices.Concat(g.Tools...), furthest: -1}
	for _, class := range g.Past[max(0, len(g.Past)-s.memory):] {
		root.past = append(root.past, int32(class))
	}
	s.prefixes = resized(s.prefixes, 1)
	s.prefixes[0] = root
}

// drain goes from a turn to the last, writes the best prefix's turns into an order, and returns its cost. Later is how many levels the budget must last for after that.
func (s *caller) drain(from, later int, pace *pacer, o sequence.Order) float64 {
	end := len(s.g.Jobs)
	for turn := from; turn < end; turn++ {
		s.advance(turn, pace.width(end-turn+later))
		pace.spend(len(s.spare), s.work)
	}
	// A plan changes only for a gain, since its lanes may have been chosen for jobs beyond the end.
	best := &s.prefixes[0]
	for k := range s.prefixes {
		if p := &s.prefixes[k]; cheaper(p.cost, best.cost) || p.role != free && !cheaper(best.cost, p.cost) {
			best = p
		}
	}
	for turn, d := end-1, best.turns; d != nil; turn, d = turn-1, d.before {
		o.Jobs[turn], o.Lanes[d.job] = int(d.job), int(d.lane)
	}
	return best.cost
}

func cheaper(cost, than float64) bool { return cost < than-sequence.Tolerance(than) }

// advance replaces the prefixes with the best that have one more turn.
func (s *caller) advance(turn, width int) {
	s.work = s.pressure.update(&s.prefixes[0].bank, turn)
	s.list.reset(width, len(s.prefixes))
	for k := range s.prefixes {
		s.expand(k, turn)
	}
	chosen := s.guide.protect(s.list.sorted())
	s.spare = resized(s.spare, len(chosen))
	for k := range chosen {
		s.extend(&s.spare[k], &chosen[k].item, turn)
	}
	s.prefixes, s.spare = s.spare, s.prefixes
}

// extend makes p the outcome of a choice, reusing p's memory.
func (s *caller) extend(p *prefix, c *choice, turn int) {
	parent := &s.prefixes[c.parent]
	job := parent.job(c.rank)
	class := s.g.Jobs[job].Class
	p.follow(&parent.bank, s.layout, c.rank, int(c.lane))
	if p.past = p.past[:0]; s.memory > 0 {
		p.past = append(append(p.past, parent.past[max(0, len(parent.past)+1-s.memory):]...), int32(class))
	}
	p.tools = append(p.tools[:0], parent.tools...)
	setUp(s.g, p.tools, class, turn)
	p.cost, p.role, p.furthest = c.cost, c.role, max(parent.furthest, job)
	p.gone, p.turns = parent.gone+mix(uint64(job)+1), &departure{parent.turns, job, c.lane}
}

// open finds the exits of a prefix. It returns the greatest rank that is not too early, makes no job too late, and may have a way out.
func (s *caller) open(p *prefix, turn int) int32 {
	jobs := s.g.Jobs
	most := int32(min(len(jobs)-turn-1, s.layout.capacity()))
	for jobs[p.job(most)].Earliest > turn {
		most--
	}
	for rank := int32(0); rank < most && jobs[p.job(rank)].Latest < turn+int(most); rank++ {
		if jobs[p.job(rank)].Latest <= turn+int(rank) {
			most = rank
		}
	}
	if s.exits.find(&p.bank, s.layout, most); s.g.Inline {
		return s.exits.last
	}
	return most
}

// passes reports whether a job that leaves next needs no lane.
func (s *caller) passes(p *prefix, job int32) bool {
	return !s.g.Inline && job >= p.came && !s.g.Jobs[job].Parked
}

// expand offers the list all ways to give a prefix its next turn.
func (s *caller) expand(parent, turn int) {
	p := &s.prefixes[parent]
	last := s.open(p, turn)
	s.rigidity.survey(&p.bank, last)
	base := s.pressure.survey(p) + s.scatter.survey(p, turn, last)
	if s.timed {
		base += s.overdue(p, turn)
	}
	if p.role != free {
		c := s.guided(p, last)
		price, _ := s.price(p, c.rank, turn)
		c.parent, c.cost, c.key = int32(parent), p.cost+price, s.key(p, p.job(c.rank), turn)
		s.guide.choices = append(s.guide.choices, c)
	}
	tries := 0
	for rank := range last + 1 {
		price, guess := s.price(p, rank, turn)
		c := choice{parent: int32(parent), rank: rank, lane: sequence.NoLane, cost: p.cost + price}
		score := c.cost + base + guess + s.rigidity.after(rank)
		if s.timed {
			base += s.overtaken(p, rank, turn)
		}
		if score < s.list.bar && !s.passes(p, p.job(rank)) {
			lane, loss := s.rigidity.cheapest(&p.bank, &s.exits, rank, s.scatter.mixed)
			c.lane, score, tries = lane, score+loss, tries+1
		}
		if score < s.list.bar {
			if c.key = s.key(p, p.job(rank), turn); s.list.better(c.key, score) {
				s.list.add(score, c)
			}
		}
	}
	s.work += s.stateWork(int(last)) + 20*tries
}

// stateWork is the measured work for a prefix with so many ranks to choose from, without the choice of lanes.
func (s *caller) stateWork(ranks int) int {
	capacity := s.layout.capacity()
	work := 220 + capacity*(5+6*len(s.g.Setups)) + ranks*(6+len(s.g.Windows)/3+10*len(s.prefixes[0].tools)) + 8*s.memory
	if s.timed {
		work += 2*capacity + 4*ranks
	}
	return work
}

// price returns what it costs that a rank takes the turn after the surveyed prefix, and how the charges for the other jobs change.
func (s *caller) price(p *prefix, rank int32, turn int) (price, change float64) {
	j := &s.g.Jobs[p.job(rank)]
	price, change = s.pressure.of(j.Class)
	if len(p.tools) > 0 {
		setups, relief := s.scatter.of(p, rank, j.Class, turn)
		price, change = price+setups, change+relief
	}
	if s.timed {
		price, change = price+s.owed(p, rank, turn), change-s.owed(p, rank, turn+int(rank))
	}
	return price, change
}

// owed is what a job costs in lateness and parking in a turn, if no more jobs overtake it.
func (s *caller) owed(p *prefix, rank int32, turn int) float64 {
	job := p.job(rank)
	j := &s.g.Jobs[job]
	if job < p.furthest && !j.Parked {
		return s.g.Late(j, turn) + s.g.Parking
	}
	return s.g.Late(j, turn)
}

// overdue is what the jobs owe if they leave as they came. Those beyond the bank's reach owe the same in every prefix.
func (s *caller) overdue(p *prefix, turn int) (sum float64) {
	for rank := range min(len(s.g.Jobs)-turn, s.layout.capacity()+1) {
		sum += s.owed(p, int32(rank), turn+rank)
	}
	return sum
}

// overtaken is how much more a job owes once a later one has taken the turn.
func (s *caller) overtaken(p *prefix, rank int32, turn int) float64 {
	job, own := p.job(rank), turn+int(rank)
	j := &s.g.Jobs[job]
	more := s.g.Late(j, own+1) - s.g.Late(j, own)
	if job > p.furthest && !j.Parked {
		more += s.g.Parking
	}
	return more
}

// key is the same for choices that leave the same jobs, machines and windows. It leaves out
// the lanes, or the beam would fill with a few orders in all their ways through the bank.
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
	return key
}
