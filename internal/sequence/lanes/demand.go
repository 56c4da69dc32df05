package lanes

import (
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// worth is what the jobs to come gain from a run that they can join: near if it is about to leave, and far if it is the last.
type worth struct{ near, far float64 }

// demand tells the worth of each value of one setup, as the jobs come.
type demand struct {
	// price is that of a typical change.
	price float64
	// By job: the next one with its value, and how many have that value from it on, with fading weights.
	next []int32
	from []worth
	// By value: the first job to come, and its share of the jobs beyond those known.
	first []int32
	share []float64
	// By value: its worth, and for how many jobs come that holds.
	worths []worth
	asOf   []int32
	came   int32
	// fade is the weight of a job by its distance, and horizon the sum of those weights.
	fade    []worth
	horizon worth
}

// reset starts in front of the first job that has no lane.
func (d *demand) reset(g *sequence.Gate, t *timeline, price float64, standing, capacity int) {
	n, values := len(g.Jobs), t.Values()
	d.price, d.came = price, int32(standing)
	d.next, d.from, d.fade = resized(d.next, n), resized(d.from, n), resized(d.fade, n+1)
	d.first, d.share, d.worths, d.asOf = resized(d.first, values), resized(d.share, values), resized(d.worths, values), resized(d.asOf, values)
	for value := range values {
		d.first[value], d.share[value], d.asOf[value] = int32(n), 0, -1
	}
	d.horizon = worth{1 + float64(param.LaneNearHorizon*float64(capacity)), 1 + float64(param.LaneFarHorizon*float64(capacity))}
	d.fade[0] = worth{1, 1}
	for k := range n - standing {
		d.fade[k+1] = worth{faded(d.fade[k].near, d.horizon.near), faded(d.fade[k].far, d.horizon.far)}
	}
	for job := n - 1; job >= standing; job-- {
		if value := t.valueOf[g.Jobs[job].Class]; value != sequence.NoWork {
			later := d.count(value, int32(job))
			d.next[job], d.from[job], d.first[value] = d.first[value], worth{1 + later.near, 1 + later.far}, int32(job)
		}
	}
	// The latest jobs count most, since like jobs tend to come together.
	sum := 0.0
	seen := g.Seen[max(0, len(g.Seen)-param.LaneSeen):]
	for k, class := range seen {
		weight := 1 / (param.LaneRecent + float64(len(seen)-k))
		if sum += weight; t.valueOf[class] != sequence.NoWork {
			d.share[t.valueOf[class]] += weight
		}
	}
	for value := 0; value < values && sum > 0; value++ {
		d.share[value] /= sum
	}
}

// faded ends at 0, since the smallest floats are slow.
func faded(weight, horizon float64) float64 {
	const least = 1e-9
	if weight < least {
		return 0
	}
	return weight - weight/horizon
}

// count weighs the known jobs with a value that are still to come, as seen from a job.
func (d *demand) count(value, job int32) worth {
	first := d.first[value]
	if int(first) == len(d.next) {
		return worth{}
	}
	fade := d.fade[first-job]
	return worth{float64(fade.near * d.from[first].near), float64(fade.far * d.from[first].far)}
}

// pass lets the next job come.
func (d *demand) pass(value int32) {
	if value != sequence.NoWork {
		d.first[value] = d.next[d.came]
	}
	d.came++
}

// of returns a value's worth. It levels off, since one change serves any number of jobs.
func (d *demand) of(value int32) worth {
	if d.asOf[value] != d.came {
		count, beyond := d.count(value, d.came), d.fade[len(d.next)-int(d.came)]
		near := count.near + float64(beyond.near*d.share[value]*d.horizon.near*param.LaneUnknown)
		far := count.far + float64(beyond.far*d.share[value]*d.horizon.far*param.LaneUnknown)
		d.worths[value] = worth{d.price * param.LaneNearWorth * near / (near + param.LaneNearHalf), d.price * param.LaneFarWorth * far / (far + param.LaneFarHalf)}
		d.asOf[value] = d.came
	}
	return d.worths[value]
}
