package stages

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/param"
)

// rest prices the clocks that a window leaves behind, by what they mean for the jobs still to come.
type rest struct {
	// ahead holds, by stop and position, the work and setups of each machine from there on.
	ahead [][]float64
	// tail holds, by stop, a job's mean time from there to the exit.
	tail []float64
	// noise is by how much one job shifts the stops against each other.
	noise float64
	// weights holds, by stop, the price of a tick on one of its machines.
	weights []float64
}

// measure follows a whole run, whose setups stand for those to come.
func (e *rest) measure(r *run) {
	s := r.shop
	*e = rest{ahead: make([][]float64, len(s.stops)), tail: make([]float64, len(s.stops)), weights: make([]float64, len(s.stops))}
	for i := len(s.stops) - 1; i >= 0; i-- {
		stop, setups := &s.stops[i], 0.0
		tools := slices.Repeat([]tooling{stop.built}, stop.count)
		for _, job := range r.logs[i].entered {
			if stop.class != nil && stop.class[job] != none {
				var change *setup
				k := r.logs[i].machine[job]
				change, tools[k] = stop.setup(tools[k], stop.class[job])
				setups += float64(change.time) / float64(s.N)
			}
		}
		ahead := make([]float64, s.N+1)
		for k := s.N - 1; k >= 0; k-- {
			ahead[k] = ahead[k+1] + (float64(stop.time[r.entry[k]])+setups)/float64(stop.count)
		}
		e.ahead[i], e.noise = ahead, e.noise+ahead[0]/float64(s.N*len(s.stops))
		if i > 0 {
			e.tail[i-1] = e.tail[i] + ahead[0]*float64(stop.count)/float64(s.N) + float64(s.stops[i-1].travel)
		}
	}
}

// weigh follows a run of the jobs before a position. A stop counts the more, the nearer it is to being the bottleneck of the rest.
func (e *rest) weigh(r *run, position int) {
	s := r.shop
	if position == s.N {
		return
	}
	end, exit, pace := 0.0, 0.0, 0.0
	for i := range s.stops {
		clock := r.clocks(i)/float64(s.stops[i].count) + e.tail[i]
		if e.weights[i] = clock + e.ahead[i][position]; e.weights[i] > end {
			end, exit, pace = e.weights[i], clock, e.ahead[i][position]/float64(s.N-position)
		}
	}
	scale, sum := 1+float64(param.StagesSoftness*e.noise*math.Sqrt(float64(s.N-position))), 0.0
	for i, path := range e.weights {
		x := 1 / (1 + (end-path)/scale)
		e.weights[i] = float64(x * x)
		sum += e.weights[i]
	}
	// A delay lasts until the line waits for a job to arrive.
	w := &s.Objective
	price := w.Makespan
	for _, job := range r.entry[position:min(s.N, position+param.StagesMostDelayed)] {
		if float64(s.arrival[job])+e.tail[0] > exit+float64(param.StagesWindow*pace) {
			price -= float64(w.Makespan * (1 - param.StagesIdleShare))
			break
		}
		if exit, price = exit+pace, price+w.FlowTime; exit > float64(s.due[job]) {
			price += w.Tardiness
		}
	}
	for i := range e.weights {
		e.weights[i] *= tick * price / sum / float64(s.stops[i].count)
	}
}

// price follows a run of the window.
func (e *rest) price(r *run) (price float64) {
	for i, weight := range e.weights {
		price += float64(weight * r.clocks(i))
	}
	return price
}

// clocks returns the sum of the times at which the machines of an empty stop came free.
func (r *run) clocks(i int) (sum float64) {
	s := &r.shop.stops[i]
	for k := range s.count {
		sum += float64(r.machines[s.first+k].at)
	}
	return sum
}
