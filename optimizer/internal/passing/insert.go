package passing

import (
	"math"

	"github.com/linesim/linesim/internal/param"
)

// insertion is a position in each segment, with an estimate of the value that it gives.
type insertion struct {
	at       []int
	estimate int64
	// slack breaks ties: the sum of all paths through the job.
	slack int64
}

// inserter finds where a job fits best.
type inserter struct {
	*graph
	job int
	// avoid is where the job was, if it should go elsewhere.
	avoid []int
	// floor and base are the makespan and the price that the job cannot undercut.
	floor, base int64
	// list holds the best insertions so far, at most room of them, each with an estimate up to limit.
	list  []insertion
	room  int
	limit int64
	at    []int
	work  int
}

func newInserter(g *graph) *inserter {
	in := &inserter{graph: g, at: make([]int, len(g.plan)), list: make([]insertion, param.PassingShortlist+1)}
	for k := range in.list {
		in.list[k].at = make([]int, len(g.plan))
	}
	return in
}

// best writes the best insertion of a job to chosen and returns its value, unless none reaches limit.
// Estimates miss paths that leave the job and come back to it, and know nothing of free places, so the best few are checked.
func (in *inserter) best(job int, limit int64, avoid, chosen []int) (value int64, found bool) {
	in.job, in.avoid = job, avoid
	if in.floor, in.base = in.forward(); in.setups != nil {
		// The job takes the place of a setup, which may have been on the longest path.
		in.floor = 0
	}
	in.backward()
	in.work += 2 * in.PlanWork()

	in.list, in.limit = in.list[:0], limit
	in.sweep(0, 1)
	if len(in.list) > 0 {
		in.limit = in.list[0].estimate - 1
		copy(chosen, in.list[0].at)
	}
	straight := len(in.list) > 0
	in.list = in.list[:0]
	in.sweep(param.PassingGates, param.PassingShortlist)

	value = math.MaxInt64
	check := func(at []int) {
		in.insert(job, at)
		if v := in.value(); v < value && v <= limit {
			value, found = v, true
			copy(in.at, at)
		}
		for s, k := range at {
			in.plan[s] = append(in.plan[s][:k], in.plan[s][k+1:]...)
		}
		in.work += in.PlanWork()
	}
	for _, c := range in.list {
		if c.estimate < value {
			check(c.at)
		}
	}
	if straight && value > in.limit {
		check(chosen)
	}
	copy(chosen, in.at)
	return value, found
}

func (in *inserter) sweep(gates, room int) {
	in.room = room
	for k := range len(in.plan[0]) + 1 {
		in.visit(0, k, gates, in.Jobs[in.job].Arrival, in.floor, in.base, 0)
	}
}

// visit puts the job at position k of segment s, which it reaches at t, and tries the ways on from there.
func (in *inserter) visit(s, k, gates int, t, longest, price, slack int64) {
	seg, job := &in.Segments[s], in.job
	free := in.row(in.heads, k, seg)
	tail, times := in.row(in.tails, k, seg)[:len(free)], in.row(in.Time, job, seg)[:len(free)]
	before, after := in.none[:len(free)], in.none[:len(free)]
	if in.setups != nil {
		a, b := in.jobAt(s, k-1), in.jobAt(s, k)
		before, after = in.setupsBetween(a, job, seg)[:len(free)], in.setupsBetween(job, b, seg)[:len(free)]
		price += in.price(s, a, job) + in.price(s, job, b) - in.price(s, a, b)
	}
	for i := range free {
		t = max(t, free[i]+before[i]) + times[i]
		path := t + after[i] + tail[i]
		longest, slack = max(longest, path), slack+path
	}
	if in.work += len(free) + 6; longest+price > in.limit {
		return
	}
	if in.at[s] = k; s+1 == len(in.plan) {
		in.note(longest+price, slack)
		return
	}
	direct, holds := in.direct[s+1][k], in.Segments[s+1].Holds
	in.visit(s+1, direct, gates, t+in.lag(s+1, false), longest, price, slack)
	for step := 1; step <= param.PassingReach && gates > 0 && holds > 0; step++ {
		if direct+step <= len(in.plan[0]) {
			in.visit(s+1, direct+step, gates-1, t+in.lag(s+1, true), longest, price+in.perChange, slack)
		}
		if direct-step >= 0 && k-direct+step <= holds {
			in.visit(s+1, direct-step, gates-1, t+in.lag(s+1, false), longest, price+int64(step)*in.perChange, slack)
		}
	}
}

func (in *inserter) note(estimate, slack int64) {
	same := in.avoid != nil
	for s := 0; same && s < len(in.at); s++ {
		same = in.at[s] == in.avoid[s]
	}
	if same {
		return
	}
	list := in.list[:len(in.list)+1]
	k := len(list) - 1
	list[k].estimate, list[k].slack = estimate, slack
	copy(list[k].at, in.at)
	for ; k > 0 && (estimate < list[k-1].estimate || estimate == list[k-1].estimate && slack < list[k-1].slack); k-- {
		list[k], list[k-1] = list[k-1], list[k]
	}
	if in.list = list[:min(len(list), in.room)]; len(in.list) == in.room {
		in.limit = in.list[in.room-1].estimate
	}
}
