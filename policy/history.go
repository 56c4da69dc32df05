package policy

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// history keeps the latest jobs that have come into view, as the only evidence of those to come.
type history struct {
	jobs  []seenJob
	most  int
	count int
}

type seenJob struct {
	*line.Job
	at line.Time
}

func (h *history) update(v *sim.View) {
	for ; h.count < v.Known(); h.count++ {
		if len(h.jobs) >= 2*h.most {
			h.jobs = slices.Delete(h.jobs, 0, h.most)
		}
		if j := v.Job(h.count); j != nil {
			h.jobs = append(h.jobs, seenJob{j, v.Now()})
		}
	}
}

// stream makes up jobs for an empty line at time 0. They are stretches of the jobs seen, since like
// jobs tend to come together. Arrivals and due dates keep their course, which is repeated if it is too short.
func (h *history) stream(length int, rng *rand.Rand) []line.Job {
	if len(h.jobs) == 0 {
		return nil
	}
	seen := h.jobs[max(0, len(h.jobs)-h.most):]
	course := seen[max(0, len(seen)-length):]
	origin := course[0].at
	arrivalStep := period(course, func(j seenJob) line.Time { return j.Arrival })
	dueStep := period(course, func(j seenJob) line.Time { return j.Due })
	// Long enough to hold a batch, and short enough for streams to differ.
	const stretch = 20
	jobs, from := make([]line.Job, length), 0
	for k := range jobs {
		if from++; k == 0 || rng.IntN(min(stretch, 1+len(seen)/4)) == 0 {
			from = rng.IntN(len(seen))
		}
		j, timing, round := &jobs[k], course[k%len(course)], float64(k/len(course))
		*j = *seen[from%len(seen)].Job
		j.Arrival, j.Due, j.HasDue = max(0, timing.Arrival-origin+line.TimeOf(round*arrivalStep)), 0, timing.HasDue
		if j.HasDue {
			j.Due = max(-line.MaxTime, timing.Due-origin+line.TimeOf(round*dueStep))
		}
	}
	return jobs
}

// period returns by how much a moment moves on over as many jobs as are given, judged from their two halves.
func period(jobs []seenJob, moment func(seenJob) line.Time) float64 {
	half := len(jobs) / 2
	var sum float64
	for k := range half {
		if early, late := jobs[k], jobs[len(jobs)-half+k]; early.HasDue == late.HasDue {
			sum += (moment(late) - moment(early)).Units()
		}
	}
	return max(0, sum/float64(max(1, half*(len(jobs)-half)))*float64(len(jobs)))
}
