package lanes

import (
	"math"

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
	// timed means that a job's turn has a price or a bound.
	timed bool
	work  int
}

// reset starts in front of the first job without a lane. Boldness scales the credit for what a draft leaves to later jobs.
func (s *inserter) reset(g *sequence.Gate, t *tables, boldness float64) {
	s.g, s.capacity = g, capacity(g)
	s.timed = g.Parking+g.Displacement+g.Tardiness > 0 || g.Jobs[0].Latest < sequence.Never
	s.timelines, s.demands = resized(s.timelines, len(g.Setups)), resized(s.demands, len(g.Setups))
	s.shifts.reset(t)
	unit := 0.0
	for k := range g.Setups {
		setup := &g.Setups[k]
		s.timelines[k].Setup, s.timelines[k].valueOf = setup, t.values[k]
		s.demands[k].reset(g, &s.timelines[k], boldness*t.changes[k], standing(g), s.capacity)
		unit += float64(param.LaneLeeway * t.changes[k])
	}
	for k := range g.Windows {
		unit += float64(param.LaneRuleLeeway * g.Windows[k].Weight)
	}
	s.outlook.reset(g, s.capacity, boldness*unit)
}

// search inserts the jobs up to end into an order of the standing ones. It returns the best order and its cost.
func (s *inserter) search(standing []int, end int, b *budget.Budget) (sequence.Order, float64) {
	g := s.g
	s.drafts = resized(s.drafts, 1)
	s.drafts[0] = newDraft(g, standing)
	pace := newPacer(b, s.capacity, 300+10*s.capacity)
	for job := len(standing); job < end; job++ {
		s.advance(job, pace.width(end-job))
		pace.spend(len(s.spare), s.work)
	}
	// The credit counts only if more jobs will follow.
	if len(g.Seen) > 0 || end < len(g.Jobs) {
		s.drafts = s.drafts[:1]
	}
	best := &s.drafts[0]
	for k := range s.drafts {
		d := &s.drafts[k]
		if d.close(g, len(d.open)); cheaper(d.cost, best.cost) {
			best = d
		}
	}
	return best.order(g, standing, end), best.cost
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
	s.list.reset(width, len(s.drafts))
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
	// Hardly any turn earns much more credit than the last would if it took no lane and closed nothing.
	clear(o.joins)
	most := o.credit(int32(n), int32(len(o.lanes)), -1, 0)
	for k := range o.own {
		most += float64(param.LaneOwnMargin * o.own[k].near)
	}
	credits, turns := 1, 0
	for at, reaching := n, len(o.lanes); at >= first; at-- {
		if first < at && at < n && s.splitsRun(at) {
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
	s.work += 150 + n*(1+4*len(s.timelines)) + 12*turns*len(s.timelines) + credits*(10+3*(len(o.offers)+len(o.lanes))/2)
	if len(g.Windows) > 0 {
		s.work += (n + len(d.past)) * (2 + len(g.Windows))
	}
	for k := range s.timelines {
		s.work += 10 * s.timelines[k].visits
		s.timelines[k].visits = 0
	}
}

// splitsRun reports that an open turn lies within a run at every setup, where the new job gains nothing over that run's end.
// Spacing rules can gain anywhere, and several machines where the job can alternate with another value.
func (s *inserter) splitsRun(at int) bool {
	for k := range s.timelines {
		t := &s.timelines[k]
		if !t.holds(at, t.values[at]) || t.Machines > 1 && t.holds(at, s.outlook.own[k].value) {
			return false
		}
	}
	return len(s.g.Windows) == 0 && len(s.timelines) > 0
}

// propose keeps one insertion for each score. Those with the same score nearly always differ only in what no later job meets.
func (s *inserter) propose(score float64, c *insertion) {
	const rounding = 12 // bits
	if score < s.list.bar && s.list.better(math.Float64bits(score)>>rounding, score) {
		s.list.add(score, *c)
	}
}
