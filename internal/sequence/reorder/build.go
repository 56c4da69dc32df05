package reorder

import "github.com/linesim/linesim/internal/sequence"

// builder makes possible orders turn by turn. The first job to have come among those left can always
// go, and an order stays possible if that job goes no later than its deadline.
type builder struct {
	g         *sequence.Gate
	jobs      []int
	gone      []bool
	deadlines []int
	oldest    int
}

func (b *builder) begin(g *sequence.Gate) {
	n := len(g.Jobs)
	b.g, b.jobs, b.gone, b.deadlines, b.oldest = g, b.jobs[:0], sized(b.gone, n), sized(b.deadlines, n), 0
	clear(b.gone)
	for job, deadline := n-1, sequence.Never; job >= 0; job-- {
		deadline = min(deadline-1, g.Jobs[job].Latest)
		b.deadlines[job] = deadline
	}
}

func (b *builder) due() bool { return b.deadlines[b.oldest] <= len(b.jobs) }

func (b *builder) take(job int) {
	b.jobs, b.gone[job] = append(b.jobs, job), true
	for b.oldest < len(b.gone) && b.gone[b.oldest] {
		b.oldest++
	}
}

// repair returns a possible order of all jobs that keeps close to the wanted one. It holds until the next call.
func (b *builder) repair(g *sequence.Gate, wanted []int) []int {
	for b.begin(g); len(b.jobs) < len(g.Jobs); {
		for len(wanted) > 0 && b.gone[wanted[0]] {
			wanted = wanted[1:]
		}
		next := b.oldest
		for k := 0; k < len(wanted) && !b.due(); k++ {
			if job := wanted[k]; !b.gone[job] && g.Jobs[job].Earliest <= len(b.jobs) {
				next = job
				break
			}
		}
		b.take(next)
	}
	return b.jobs
}
