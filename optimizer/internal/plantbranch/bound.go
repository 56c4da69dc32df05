package plantbranch

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/spacing"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// scratch is the memory of a bound.
type scratch struct {
	// ready is, by job, the earliest moment at the stop in hand, and in the end the earliest exit.
	ready []float64
	pools []pool
	// listed marks the jobs whose turn at the stop in hand is known.
	listed                       []bool
	machines                     []machineState
	counts                       []int
	free, times, prices, latests []float64
}

// pool holds the jobs that are still to share a stop's machines in any way.
type pool struct {
	jobs []int
	// ends holds the earliest moment at which one, two or more of them can have finished.
	ends []float64
}

func newScratch(d *data) scratch {
	return scratch{ready: make([]float64, d.N), listed: make([]bool, d.N), pools: make([]pool, len(d.Route))}
}

// least returns a score that no plan can beat whose run begins as this one did. It ignores blocking, and bounds each term alone.
func (r *run) least() model.Score {
	for j := range r.ready {
		r.ready[j] = r.jobs[j].ready
	}
	w := &r.Objective
	price, makespan := r.setupPrice, r.palletsEnd()
	for i := range r.stations {
		setups, end := r.pass(i)
		price, makespan = price+setups+w.Violations*r.violations(i), max(makespan, end)
	}
	for j := range r.ready {
		if !slices.Contains(r.exits, j) {
			r.ready[j] = max(r.ready[j], r.now)
		}
	}
	changes := 0
	for s := 1; s < len(r.gates); s++ {
		r.overtaken(s, func(int) { changes++ })
	}
	flow, tardiness := r.flowAndTardiness()
	price += (w.Makespan*max(makespan, slices.Max(r.ready)) + w.FlowTime*flow + w.Tardiness*tardiness) * tick
	return model.Score{Value: price + w.JobChanges*float64(changes) + w.Displacement*float64(r.displacement()), Changes: changes}
}

// known returns the jobs that are sure to enter a stop next, in their order.
func (r *run) known(i int) []int {
	if s := &r.stations[i]; s.inOrder {
		return r.plan[s.Segment][len(r.stops[i].entered):]
	}
	return nil
}

// pass takes the jobs through a stop as early as they can go. It returns the least price of their setups, and the least makespan.
func (r *run) pass(i int) (price, end float64) {
	s, pool := &r.stations[i], &r.pools[i]
	r.machines = append(r.machines[:0], r.stops[i].machines...)
	next, interval, lag := math.Inf(1), 0.0, s.lag // next is the earliest that a further job can enter
	for k := range r.machines {
		m := &r.machines[k]
		m.finish = max(m.finish, r.now)
		next = min(next, m.finish)
	}
	if i == 0 {
		next, interval = max(next, r.nextLaunch), float64(r.Demand.LaunchInterval)
	}
	if i == len(r.stations)-1 {
		lag = 0
	}
	clear(r.listed)
	pool.jobs, pool.ends = pool.jobs[:0], pool.ends[:0]
	first := math.Inf(1)
	join := func(job int, enter float64) {
		pool.jobs, first, r.ready[job] = append(pool.jobs, job), min(first, enter), enter+s.work[job]+lag
	}
	for _, job := range r.known(i) {
		enter := max(next, r.ready[job])
		if r.listed[job], next = true, enter+interval; len(r.machines) > 1 {
			join(job, enter)
			continue
		}
		m := &r.machines[0]
		change := r.changeOver(s, &m.tooling, s.class[job])
		start := enter + change.time
		if s.early {
			start = max(enter, m.setupFrom+change.time)
		}
		if m.finish = start + s.work[job]; s.work[job] > 0 {
			m.setupFrom = m.finish
		}
		price, next, r.ready[job] = price+change.price, max(next, m.finish), m.finish+lag
	}
	for job, state := range r.jobs {
		if state.next <= i && !r.listed[job] {
			join(job, max(next, r.ready[job]))
		}
	}
	if len(pool.jobs) == 0 {
		return price, 0
	}
	setups, end := r.share(s, pool, first, interval)
	return price + setups, end
}

// share counts the machines together for a pool, none of whose jobs enters before first.
func (r *run) share(s *station, pool *pool, first, interval float64) (price, end float64) {
	r.free = r.free[:0]
	for _, m := range r.machines {
		r.free = append(r.free, max(first, m.finish))
	}
	slices.Sort(r.free)
	tail, work := math.Inf(1), 0.0
	for _, job := range pool.jobs {
		pool.ends, tail = append(pool.ends, s.work[job]), min(tail, s.tail[job])
	}
	slices.Sort(pool.ends)
	shortest := pool.ends[0]
	for k, time := range pool.ends {
		work += time
		pool.ends[k] = max(level(r.free, work), first+max(time, float64(k)*interval+shortest))
	}
	price, time, longest := r.leastSetups(s, pool.jobs)
	if end = level(r.free, work+time); s.early {
		// One setup can be over before the first job is there.
		end = max(end-longest, r.machines[0].setupFrom+work+time)
	}
	return price, max(end, pool.ends[len(pool.ends)-1]) + tail
}

// level returns the earliest end of some work that machines share, which come free at the ascending times.
func level(free []float64, work float64) float64 {
	end := math.Inf(1)
	for k := 0; k < len(free) && free[k] < end; k++ {
		work += free[k]
		end = work / float64(k+1)
	}
	return end
}

// leastSetups charges each job the least that its setup can take. A value that no machine is set up for needs
// a changeover, and a run beyond the purge's length a purge or a changeover. A machine's first job needs nothing.
func (r *run) leastSetups(s *station, jobs []int) (price, time, longest float64) {
	if s.into == nil {
		return 0, 0, 0
	}
	r.counts = append(r.counts[:0], make([]int, 2*len(s.into))...)
	seen, holding, fresh := r.counts[:len(s.into)], r.counts[len(s.into):], 0
	for _, m := range r.machines {
		if m.class == nobody {
			fresh++
		} else {
			holding[m.class]++
		}
	}
	r.times, r.prices = r.times[:0], r.prices[:0]
	purge, every := r.priced(s.Setup.Purge.Time, s.Setup.Purge.Cost), s.Setup.Purge.Every
	for _, job := range jobs {
		class := s.class[job]
		if class == nobody {
			continue
		}
		least, before := s.into[class], seen[class]
		if seen[class]++; before > 0 || holding[class] > 0 {
			if every > 0 {
				least = least.min(purge)
			}
			if every == 0 || before%every > 0 || before/every < holding[class] {
				least = least.min(r.priced(s.Setup.Between(class, class)))
			}
		}
		r.times, r.prices = append(r.times, least.time), append(r.prices, least.price)
	}
	slices.Sort(r.times)
	slices.Sort(r.prices)
	for k := range len(r.times) - fresh {
		price, time, longest = price+r.prices[k], time+r.times[k], r.times[k]
	}
	return price, time, longest
}

// palletsEnd returns the least makespan if each job needs a pallet for all of its work.
func (r *run) palletsEnd() float64 {
	if r.Demand.Pallets == 0 {
		return 0
	}
	total := 0.0
	for job, state := range r.jobs {
		if state.next < len(r.stations) {
			s := &r.stations[state.next]
			total += s.work[job] + s.tail[job]
		}
	}
	return r.now + total/float64(r.Demand.Pallets)
}

// flowAndTardiness takes the jobs' earliest exits, and then lets one stop's pool at a time queue for its machines.
func (r *run) flowAndTardiness() (flow, tardiness float64) {
	for job, exit := range r.ready {
		flow += exit - float64(r.Demand.Jobs[job].Arrival)
		tardiness += max(0, exit-r.due[job])
	}
	var moreFlow, moreTardiness float64
	for i := 0; i < len(r.pools) && r.Objective.FlowTime+r.Objective.Tardiness > 0; i++ {
		pool, tail := &r.pools[i], r.stations[i].tail
		var f, t float64
		r.latests = r.latests[:0]
		for k, job := range pool.jobs {
			f += pool.ends[k] + tail[job] - r.ready[job]
			t -= max(0, r.ready[job]-r.due[job])
			r.latests = append(r.latests, r.due[job]-tail[job])
		}
		slices.Sort(r.latests)
		for k, latest := range r.latests {
			t += max(0, pool.ends[k]-latest)
		}
		moreFlow, moreTardiness = max(moreFlow, f), max(moreTardiness, t)
	}
	return flow + moreFlow, tardiness + moreTardiness
}

// violations counts those of the order as far as it is known. Further jobs only add to them.
func (r *run) violations(i int) (weighted float64) {
	for _, rule := range r.stations[i].rules {
		built := r.Demand.Built
		c := spacing.New(rule, built[max(0, len(built)-rule.In):])
		for _, jobs := range [...][]int{r.stops[i].entered, r.known(i)} {
			for _, job := range jobs {
				c.Add(&r.Demand.Jobs[job])
			}
		}
		weighted += rule.Weight * float64(c.Excess)
	}
	return weighted
}

// displacement lets the jobs whose exit is open leave as they are listed, which displaces them least.
func (r *run) displacement() (total int) {
	clear(r.listed)
	position := 0
	leave := func(job int) {
		if !r.listed[job] {
			total, r.listed[job] = total+max(0, position-job), true
			position++
		}
	}
	for _, job := range r.exits {
		leave(job)
	}
	if last := &r.stations[len(r.stations)-1]; last.inOrder && !last.Reorders {
		for _, job := range r.plan[last.Segment] {
			leave(job)
		}
	}
	for job := range r.N {
		leave(job)
	}
	return total
}
