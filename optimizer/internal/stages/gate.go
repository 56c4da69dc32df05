package stages

import "slices"

// parked is a job in a buffer.
type parked struct {
	job, after int32
	// position is where it stood in the order upstream.
	position int32
	lane     int32
	// back is when it can be on the line again.
	back int64
}

type laneState struct{ jobs, last int32 }

// passed reports whether a job has entered the stop behind a gate. Its turn may be left over from an earlier run.
func (r *run) passed(g int, job int32) bool {
	i := r.shop.gates[g].stop + 1
	turn := r.logs[i].turn[job]
	return int(turn) < r.stops[i].entered && r.logs[i].entered[turn] == job
}

// reachGate parks a job or lets it pass, and returns when it leaves its machine. A job that cannot be parked passes, so no genes deadlock.
func (r *run) reachGate(g int, job int32, at int64) int64 {
	gate := &r.shop.gates[g]
	after, lane := r.after[g][job], int32(none)
	if after != none && !r.passed(g, after) && len(r.parked[g]) < gate.holds && r.palletToSpare() {
		if lane = r.room(g, job, after); r.shop.Strict && r.placeFree(gate) > at {
			lane = none
		}
	}
	if lane != none {
		return r.park(g, job, after, lane, at)
	}
	if gate.Inline {
		for lane = r.room(g, job, none); lane == none; lane = r.room(g, job, none) {
			r.release(g, 0)
		}
		at = r.park(g, job, none, lane, at)
		r.release(g, len(r.parked[g])-1)
		return at
	}
	if at = r.ride(gate.stop, job, at); len(r.parked[g]) > 0 {
		r.follow(g, job)
	}
	return at
}

// palletToSpare reports that one more parked job still leaves a pallet for a job to overtake it.
func (r *run) palletToSpare() bool {
	spare := r.shop.Demand.Pallets - 1
	if spare < 0 {
		return true
	}
	for _, jobs := range r.parked {
		spare -= len(jobs)
	}
	return spare > 0
}

// placeFree returns when the next job to be parked finds a place.
func (r *run) placeFree(gate *gate) int64 {
	if k := r.stops[gate.stop].parkings - gate.places; k >= 0 {
		return r.logs[gate.stop].vacated[k]
	}
	return 0
}

func (r *run) park(g int, job, after, lane int32, at int64) int64 {
	gate := &r.shop.gates[g]
	p := &r.stops[gate.stop]
	at = max(at, r.placeFree(gate))
	p.parkings++
	r.logs[gate.stop].lane[job] = lane
	r.parked[g] = append(r.parked[g], parked{job, after, int32(p.left - 1), lane, at + 2*int64(gate.Handling)})
	return at
}

// room returns the lane for a job, which is 0 for a place, or none. A job goes behind the one that it waits for,
// or behind one that waits for the same job or for an earlier one in the entry order. It takes an empty lane otherwise.
func (r *run) room(g int, job, after int32) int32 {
	gate, held := &r.shop.gates[g], r.parked[g]
	if len(gate.Lanes) == 0 {
		if gate.sizes != nil && !r.fits(g, job) {
			return none
		}
		return 0
	}
	r.work += len(held) + len(gate.Lanes)
	r.lanes = append(r.lanes[:0], make([]laneState, len(gate.Lanes))...)
	for k, x := range held {
		r.lanes[x.lane] = laneState{r.lanes[x.lane].jobs + 1, int32(k)}
	}
	best, empty := int32(none), 0
	for k, lane := range r.lanes {
		switch {
		case lane.jobs == 0:
			if empty++; best == none {
				best = int32(k)
			}
		case int(lane.jobs) < gate.Lanes[k] && after != none && (held[lane.last].job == after || held[lane.last].after == after):
			return int32(k)
		}
	}
	if gate.Inline && after != none && empty == 1 {
		return none // The jobs that do not wait need a lane too.
	}
	return best
}

// fits reports whether some assignment of places holds the parked jobs and one more.
func (r *run) fits(g int, job int32) bool {
	jobs, places := r.shop.Demand.Jobs, r.shop.gates[g].sizes
	r.sizes = append(r.sizes[:0], jobs[job].Size)
	for _, x := range r.parked[g] {
		r.sizes = append(r.sizes, jobs[x.job].Size)
	}
	r.work += 4 * len(r.sizes)
	slices.Sort(r.sizes)
	for k, size := range r.sizes {
		if size > places[len(r.sizes)-1-k] {
			return false
		}
	}
	return true
}

// release sends the k-th parked job on, or the first of its lane, and then the jobs that wait for it.
func (r *run) release(g, k int) {
	gate, held := &r.shop.gates[g], r.parked[g]
	if len(gate.Lanes) > 0 {
		k = slices.IndexFunc(held, func(x parked) bool { return x.lane == held[k].lane })
	}
	x, p := held[k], &r.stops[gate.stop]
	// It was overtaken if more jobs have gone on than those that came before it and are no longer here.
	if !gate.Inline || r.stops[gate.stop+1].entered > int(x.position)-k {
		r.changes++
		r.cost += r.shop.Objective.JobChanges
	}
	r.parked[g] = slices.Delete(held, k, k+1)
	r.logs[gate.stop].vacated[p.released] = r.enter(gate.stop+1, x.job, x.back)
	p.released++
	r.follow(g, x.job)
}

// follow releases the jobs that wait for one that has just gone on, and those that may lose no more positions.
func (r *run) follow(g int, job int32) {
	next, down := &r.stops[r.shop.gates[g].stop+1], r.shop.Limits.Down
	if held := r.parked[g]; down > 0 && len(held) > 0 && next.entered-int(held[0].position) >= down {
		r.release(g, 0)
	}
	for {
		r.work += 2 + len(r.parked[g])/4
		k := slices.IndexFunc(r.parked[g], func(x parked) bool { return x.after == job })
		if k < 0 {
			return
		}
		r.release(g, k)
	}
}
