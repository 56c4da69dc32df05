package lanes

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// insertion is one way to add the next job to a draft.
type insertion struct {
	parent, at, lane int32
	// closes counts the turns that must be over before the job has room, or has passed.
	closes int32
	// price leaves out the setups.
	price float64
}

// inserter is a beam search over the jobs as they come. Each takes a lane, and a turn behind that lane's last job.
// So a lane is chosen for what it saves, long before the job leaves.
type inserter struct {
	g         *sequence.Gate
	timelines []timeline
	demands   []demand
	shifts    shifts
	outlook   outlook
	list      shortlist[insertion]
	drafts    []draft
	spare     []draft
	capacity  int
	// timed means that a job's turn has a price or a bound, and runs that no job gains from splitting a run of like jobs.
	timed, runs bool
	classes     int
	costs       *sequence.Costs
	work        int
}

func (s *inserter) reset(g *sequence.Gate, standing int, boldness float64) {
	if s.g = g; s.costs != g.Costs || s.classes != len(g.Classes) {
		s.learn(g)
	}
	s.capacity = 0
	for _, length := range g.Lanes {
		s.capacity += min(length, len(g.Jobs)+len(g.Seen))
	}
	s.timed = g.Parking+g.Displacement+g.Tardiness > 0 || len(g.Jobs) > 0 && g.Jobs[0].Latest < sequence.Never
	s.runs = len(g.Windows) == 0
	unit := 0.0
	for k := range s.timelines {
		s.demands[k].reset(g, &s.timelines[k], standing, s.capacity)
		s.demands[k].price *= boldness
		unit += float64(param.LaneLeeway * s.demands[k].price)
		s.runs = s.runs && g.Setups[k].Machines == 1 && g.Setups[k].Matrix == nil
	}
	for k := range g.Windows {
		unit += float64(param.LaneSpacingLeeway * boldness * g.Windows[k].Weight)
	}
	s.outlook.reset(g, s.capacity, unit)
}

// learn builds the tables by class.
func (s *inserter) learn(g *sequence.Gate) {
	s.costs, s.classes = g.Costs, len(g.Classes)
	s.timelines, s.demands = make([]timeline, len(g.Setups)), make([]demand, len(g.Setups))
	for k := range s.timelines {
		t := &s.timelines[k]
		t.Setup = &g.Setups[k]
		for class := range g.Classes {
			t.valueOf = append(t.valueOf, g.Classes[class].Values[k])
		}
	}
	marks, lists := marksOf(g)
	s.shifts = shifts{marks: marks, places: make([][]int32, lists)}
}

// search inserts all jobs that have no lane into the given orders of those that have one. It returns the best order and its cost.
func (s *inserter) search(roots [][]int, b *budget.Budget) (sequence.Order, float64) {
	g := s.g
	s.drafts = s.drafts[:0]
	for k, root := range roots {
		s.drafts = append(s.drafts, newDraft(g, root, k))
	}
	pace := newPacer(b, s.capacity)
	for job := len(roots[0]); job < len(g.Jobs); job++ {
		s.advance(job, pace.width(len(g.Jobs)-job))
		pace.spend(len(s.spare), s.work)
	}
	best := &s.drafts[0]
	for k := range s.drafts {
		d := &s.drafts[k]
		if d.close(g, len(d.open)); len(g.Seen) == 0 && d.cost < best.cost {
			best = d
		}
	}
	return best.order(g, roots[best.root]), best.cost
}

// advance replaces the drafts with the best that hold one more job.
func (s *inserter) advance(job, width int) {
	s.work = 0
	for k, value := range s.g.Classes[s.g.Jobs[job].Class].Values {
		s.demands[k].pass(value)
		if s.outlook.own[k] = (offer{value: value}); value != sequence.NoWork {
			s.outlook.own[k].worth = s.demands[k].of(value)
		}
	}
	s.list.reset(width)
	for k := range s.drafts {
		s.expand(k, job)
	}
	chosen := s.list.sorted()
	s.spare = resized(s.spare, len(chosen))
	for k := range chosen {
		c := &chosen[k].item
		s.spare[k].extend(s.g, &s.drafts[c.parent], job, c)
	}
	s.drafts, s.spare = s.spare, s.drafts
}

// expand offers the list all good ways to add a job to a draft.
func (s *inserter) expand(parent, job int) {
	g, d, o := s.g, &s.drafts[parent], &s.outlook
	o.survey(g, d)
	cost, tools := d.cost, d.tools
	for k := range s.timelines {
		t := &s.timelines[k]
		cost += t.follow(d, tools[:t.Machines])
		tools = tools[t.Machines:]
		o.collect(k, t, &s.demands[k])
	}
	first, n := s.shifts.price(g, d, job, s.timed), len(d.open)
	passes := !g.Inline && !g.Jobs[job].Parked
	if !passes {
		first = max(first, int(o.lanes[0].tail))
	}
	// No turn earns more credit than the last would if it took no lane and closed nothing.
	clear(o.joins)
	most := o.credit(int32(n), int32(len(o.lanes)), -1, 0)
	for k := range o.own {
		most += o.own[k].near / 4
	}
	credits, turns := 1, 0
	for at, reaching := n, len(o.lanes); at >= first; at-- {
		if s.runs && at < n && at > first && d.open[at].class == d.open[at-1].class {
			continue
		}
		turns++
		price := cost + s.shifts.prices[at]
		for k := range s.timelines {
			price += s.timelines[k].insert(at, o.own[k].value)
		}
		if price-most >= s.list.bar {
			continue
		}
		for k := range s.timelines {
			o.joins[k] = s.timelines[k].holds(at, o.own[k].value)
		}
		for reaching > 0 && int(o.lanes[reaching-1].tail) > at {
			reaching--
		}
		c := insertion{parent: int32(parent), at: int32(at), price: s.shifts.prices[at]}
		for k, tries := reaching-1, param.LaneTries; k >= 0 && tries > 0; k-- {
			l := &o.lanes[k]
			if c.lane, c.closes = l.number, 0; l.load == l.length {
				c.closes = l.head
			} else {
				tries--
			}
			s.propose(price-o.credit(c.at, int32(reaching), int32(k), c.closes), &c)
			credits++
		}
		if passes {
			c.lane, c.closes = sequence.NoLane, c.at+1
			s.propose(price-o.credit(c.at, int32(reaching), -1, c.closes), &c)
			credits++
		}
	}
	s.work += 60 + n*(1+2*len(s.timelines)) + 8*turns*len(s.timelines) + credits*(5+len(o.offers)+len(o.lanes))
	if len(g.Windows) > 0 {
		s.work += (n + len(d.past)) * (2 + len(g.Windows))
	}
	for k := range s.timelines {
		s.work += 10 * s.timelines[k].visits
		s.timelines[k].visits = 0
	}
}

// propose keeps one insertion for each score. Those with the same score nearly always differ only in what no later job meets.
func (s *inserter) propose(score float64, c *insertion) {
	const rounding = 12 // bits
	if score < s.list.bar && s.list.better(math.Float64bits(score)>>rounding, score) {
		s.list.add(score, *c)
	}
}

// standing returns the jobs that have a lane, as they came.
func standing(g *sequence.Gate) []int {
	n := slices.IndexFunc(g.Jobs, func(j sequence.Job) bool { return j.Lane == sequence.NoLane })
	if n < 0 {
		n = len(g.Jobs)
	}
	jobs := make([]int, n)
	for k := range jobs {
		jobs[k] = k
	}
	return jobs
}
