package critical

import (
	"math"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

// Bound returns a makespan that no plan of any plant can beat (after Santos, Hunsucker and Deal). Each machine
// of a station waits for a first job of its own, and its last job has the rest of the line to go.
func Bound(p *plant.Problem) line.Time {
	heads, tails, grain := make([]line.Time, p.N), make([]line.Time, p.N), gcd(0, p.Demand.LaunchInterval)
	for j := range p.Demand.Jobs {
		job := &p.Demand.Jobs[j]
		heads[j], grain = job.Arrival, gcd(grain, job.Arrival)
		for i := range p.Route {
			tails[j], grain = tails[j]+p.Route[i].Time(job)+leastLag(p, i), gcd(grain, p.Route[i].Time(job))
		}
	}
	// Floats, since the sums can overflow.
	var bound float64
	for i := range p.Route {
		stop, sum := &p.Route[i], 0.0
		for j := range tails {
			time := stop.Time(&p.Demand.Jobs[j])
			tails[j], sum = tails[j]-time, sum+float64(time)
		}
		first, last, least := slices.Sorted(slices.Values(heads)), slices.Sorted(slices.Values(tails)), math.Inf(1)
		for used := range min(p.N, max(1, stop.Machines)) {
			sum += float64(first[used] + last[used])
			least = min(least, sum/float64(used+1))
		}
		bound = max(bound, least)
		for j := range heads {
			heads[j] += stop.Time(&p.Demand.Jobs[j]) + leastLag(p, i)
			tails[j] -= leastLag(p, i)
		}
		if grain = gcd(grain, stop.Conveyor.Travel); stop.Buffer >= 0 {
			grain = gcd(grain, p.Line.Buffers[stop.Buffer].Handling)
		}
		if !stop.Setup.IsZero() {
			grain = 1
		}
	}
	// Every moment of a run is a multiple of the grain. The margin is for the rounding of floats.
	const margin = 1 - 1e-12
	grain = max(1, grain)
	return line.Time(math.Ceil(bound*margin/float64(grain))) * grain
}

// leastLag returns the least time from a stop to the next.
func leastLag(p *plant.Problem, i int) line.Time {
	stop := &p.Route[i]
	lag := stop.Conveyor.Travel
	if i == len(p.Route)-1 || stop.Conveyor.Limited && stop.Conveyor.Capacity == 0 {
		lag = 0
	}
	if stop.Buffer >= 0 {
		if b := &p.Line.Buffers[stop.Buffer]; b.Inline || 2*b.Handling < lag {
			return 2 * b.Handling
		}
	}
	return lag
}

func gcd(a, b line.Time) line.Time {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
