package stages

import "math"

// run pushes jobs down the line, for one goroutine.
type run struct {
	shop *Shop
	genes
	state
	start state
	logs  []log
	exits []int64
	// work is what the gates have cost beyond the visits.
	work  int
	sizes []float64
	lanes []laneState
}

func (s *Shop) newRun() *run {
	r := &run{shop: s, genes: s.newGenes(), logs: make([]log, len(s.stops)), exits: make([]int64, s.N)}
	r.start = state{stops: make([]progress, len(s.stops)), parked: make([][]parked, len(s.gates)), cost: s.builtPrice}
	for i := range s.stops {
		for range s.stops[i].count {
			r.start.machines = append(r.start.machines, machine{job: none, tooling: s.stops[i].built})
		}
		jobs, times := func() []int32 { return make([]int32, s.N) }, func() []int64 { return make([]int64, s.N) }
		r.logs[i] = log{jobs(), jobs(), jobs(), jobs(), jobs(), times(), times(), times()}
	}
	return r
}

// whole runs all jobs, and returns the objective.
func (r *run) whole() float64 {
	r.set(&r.start)
	r.feed(0, r.shop.N)
	r.drain()
	return r.objective()
}

func (r *run) objective() float64 {
	return r.cost + float64(r.shop.Objective.Makespan*tick*float64(r.stops[len(r.stops)-1].lastLeave))
}

// feed lets the jobs at some positions of the entry order enter.
func (r *run) feed(from, to int) {
	d := &r.shop.Demand
	for k := from; k < to; k++ {
		job := r.entry[k]
		ready := r.shop.arrival[job]
		if k > 0 {
			ready = max(ready, r.stops[0].lastEntry+int64(d.LaunchInterval))
		}
		if d.Pallets > 0 && k >= d.Pallets {
			for r.stops[len(r.stops)-1].left <= k-d.Pallets {
				r.step()
			}
			ready = max(ready, r.exits[k-d.Pallets])
		}
		r.enter(0, job, ready)
	}
}

// step moves on the job that finishes first in the whole line, or else a parked one.
func (r *run) step() {
	first, at := none, int64(math.MaxInt64)
	for i := range r.stops {
		if r.stops[i].entered > r.stops[i].left {
			if m := r.firstToFinish(i); m.at < at {
				first, at = i, m.at
			}
		}
	}
	if r.work += r.shop.machines; first != none {
		r.leave(first, r.firstToFinish(first))
		return
	}
	for g := len(r.parked) - 1; g >= 0; g-- {
		if len(r.parked[g]) > 0 {
			r.release(g, 0)
			return
		}
	}
}

// drain empties the line.
func (r *run) drain() {
	for i := range r.stops {
		for p := &r.stops[i]; p.left < p.entered; {
			r.leave(i, r.firstToFinish(i))
		}
		for g := r.shop.stops[i].gate; g != none && len(r.parked[g]) > 0; {
			r.release(g, 0)
		}
	}
}

func (r *run) firstToFinish(i int) (first *machine) {
	s := &r.shop.stops[i]
	machines := r.machines[s.first : s.first+s.count]
	for k := range machines {
		if m := &machines[k]; m.job != none && (first == nil || m.at < first.at || m.at == first.at && m.turn < first.turn) {
			first = m
		}
	}
	return first
}

// enter gives a job the next turn at a stop, and returns when it gets onto a machine. It leaves a machine without a job.
func (r *run) enter(i int, job int32, ready int64) int64 {
	s, p, log := &r.shop.stops[i], &r.stops[i], &r.logs[i]
	machines := r.machines[s.first : s.first+s.count]
	at, k := max(ready, p.lastEntry), 0
	switch {
	case s.count == 1:
	case s.class == nil:
		// Like machines are filled in turn, and each job takes the place of the one that left.
		if k = p.entered; k >= s.count {
			k = int(log.machine[log.left[p.entered-s.count]])
		}
	default:
		k = r.chooseMachine(i, job, at)
	}
	m := &machines[k]
	at = max(at, m.at)
	start := at
	if s.class != nil && s.class[job] != none {
		var change *setup
		change, m.tooling = s.setup(m.tooling, s.class[job])
		if r.cost += change.price; s.early {
			begin := m.workLeft
			if s.settledBy != none {
				begin = max(begin, r.logs[s.settledBy].finished[job])
			}
			at = max(at, begin+change.time)
			start = at
		} else {
			start += change.time
		}
	}
	for k := range s.rules {
		r.cost += float64(s.rules[k].price * float64(s.rules[k].excess(log.entered[:p.entered], job)))
	}
	m.at, m.job, m.turn = start+s.time[job], job, int32(p.entered)
	log.entered[p.entered], log.turn[job], log.machine[job] = job, m.turn, int32(k)
	p.lastEntry = at
	if p.entered++; p.entered-p.left == s.count {
		if s.count > 1 {
			m = r.firstToFinish(i)
		}
		r.leave(i, m)
	}
	return at
}

// chooseMachine returns the machine for a job that is ready at the given time, and sends on the jobs that must leave first.
func (r *run) chooseMachine(i int, job int32, at int64) int {
	s, p := &r.shop.stops[i], &r.stops[i]
	machines, wish := r.machines[s.first:s.first+s.count], r.machine[i][job]
	best := int(wish) - 1
	if wish == anyMachine {
		first := int64(math.MaxInt64)
		for k := range machines {
			if machines[k].job == none {
				first = min(first, machines[k].at)
			}
		}
		for at = max(at, first); p.left < p.entered; {
			m := r.firstToFinish(i)
			if m.at > at {
				break
			}
			r.leave(i, m)
		}
	}
	var least *setup
	for k := 0; k < len(machines) && wish <= anyMachine; k++ {
		m, change := &machines[k], &noSetup
		if wish == anyMachine && (m.job != none || m.at > at) {
			continue
		}
		if s.class[job] != none {
			change, _ = s.setup(m.tooling, s.class[job])
		}
		if least == nil || change.cost < least.cost || change.cost == least.cost &&
			(change.time < least.time || change.time == least.time && wish == likeMachine && m.at < machines[best].at) {
			best, least = k, change
		}
	}
	for machines[best].job != none {
		r.leave(i, r.firstToFinish(i))
	}
	return best
}

// leave takes the job off a machine, and as far down the line as it is sure to go.
func (r *run) leave(i int, m *machine) {
	s, p := &r.shop.stops[i], &r.stops[i]
	job, at := m.job, max(m.at, p.lastLeave)
	r.logs[i].left[p.left], r.logs[i].finished[job] = job, m.at
	p.left++
	switch {
	case i == len(r.stops)-1:
		r.exit(job, at, p.left-1)
	case s.gate != none:
		at = r.reachGate(s.gate, job, at)
	default:
		at = r.ride(i, job, at)
	}
	if m.at, m.job, p.lastLeave = at, none, at; s.time[job] > 0 {
		m.workLeft = at
	}
}

// ride takes a job over the conveyor behind a stop, and returns when it gets on.
func (r *run) ride(i int, job int32, at int64) int64 {
	s := &r.shop.stops[i]
	switch s.capacity {
	case none:
		r.enter(i+1, job, at+s.travel)
		return at
	case 0:
		return r.enter(i+1, job, at)
	}
	unloaded, k := r.logs[i].unloaded, r.stops[i].served
	if r.stops[i].served++; k >= s.capacity {
		at = max(at, unloaded[k-s.capacity])
	}
	unloaded[k] = r.enter(i+1, job, at+s.travel)
	return at
}

func (r *run) exit(job int32, at int64, position int) {
	s := r.shop
	r.exits[position] = at
	if w := &s.Objective; w.FlowTime+w.Tardiness+w.Displacement > 0 {
		r.cost += float64(w.FlowTime*tick*float64(at-s.arrival[job])) + float64(w.Tardiness*tick*float64(max(0, at-s.due[job]))) +
			float64(w.Displacement*float64(max(0, position-int(job))))
	}
}
