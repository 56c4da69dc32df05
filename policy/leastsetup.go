package policy

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// leastSetup chooses the job with the cheapest setups. Among equals it prefers
// the one that begins the longest run of like jobs, and then the oldest.
type leastSetup struct {
	stations []setupStation
	// last holds, for each segment and station, the value that the segment's order has reached there.
	last             [][]string
	perTime, perCost float64
	tied             []int
}

type setupStation struct {
	*line.Setup
	column, segment int
	by              string
	numbers         map[string]int
}

func newLeastSetup(p *line.Problem) *leastSetup {
	// Setups that the objective does not weigh still break ties.
	const slight = 1e-9
	w := p.Objective
	r := &leastSetup{perTime: w.SetupTime + w.Makespan + w.FlowTime + w.Tardiness + slight, perCost: w.SetupCost + slight}
	for _, stop := range p.Line.Route() {
		if !stop.Setup.IsZero() {
			s := setupStation{Setup: &stop.Setup, column: stop.Column, segment: stop.Segment, by: stop.Setup.Attribute(), numbers: map[string]int{}}
			for k, value := range s.Values {
				s.numbers[value] = k
			}
			r.stations = append(r.stations, s)
		}
	}
	for range p.Line.Segments() {
		r.last = append(r.last, make([]string, len(r.stations)))
	}
	return r
}

func (r *leastSetup) choose(v *sim.View, jobs []int) int {
	var least float64
	r.tied = r.tied[:0]
	for _, job := range jobs {
		if price := r.price(v.Segment(), v.Job(job)); len(r.tied) == 0 || price < least {
			r.tied, least = append(r.tied[:0], job), price
		} else if price == least {
			r.tied = append(r.tied, job)
		}
	}
	// Counting runs takes quadratic time, and matters only where few jobs are within reach.
	const mostCounted = 16
	tied := r.tied[:min(len(r.tied), mostCounted)]
	best, longest := tied[0], 0
	for k := 0; k < len(tied)-1 && least > 0; k++ {
		run := 0
		for _, other := range tied[k+1:] {
			if r.alike(v.Segment(), v.Job(tied[k]), v.Job(other)) {
				run++
			}
		}
		if run > longest {
			best, longest = tied[k], run
		}
	}
	return best
}

// price counts stations behind the next gate half, since that gate may change the order again.
func (r *leastSetup) price(segment int, j *line.Job) (total float64) {
	for i := range r.stations {
		s, from := &r.stations[i], r.last[segment][i]
		if s.segment < segment || from == "" || j.Times[s.column] == 0 {
			continue
		}
		a, b, to := 0, 0, j.Value(s.by)
		if len(s.numbers) > 0 {
			a, b = s.numbers[from], s.numbers[to]
		} else if from != to {
			b = 1
		}
		duration, cost := s.Between(a, b)
		price := r.perTime*duration.Units() + r.perCost*cost
		if s.segment > segment {
			price /= 2
		}
		total += price
	}
	return total
}

func (r *leastSetup) alike(segment int, a, b *line.Job) bool {
	for i := range r.stations {
		if s := &r.stations[i]; s.segment >= segment && a.Value(s.by) != b.Value(s.by) {
			return false
		}
	}
	return true
}

func (r *leastSetup) promised(v *sim.View, job int) {
	j := v.Job(job)
	for i := range r.stations {
		if s := &r.stations[i]; j.Times[s.column] > 0 {
			r.last[v.Segment()][i] = j.Value(s.by)
		}
	}
}
