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

	// queues holds the jobs in reach by colour, in the order of coming.
	queues  []colourQueue
	later   []int
	present []int32
}

type colourQueue struct{ first, last, count int }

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

// colourRuns returns an order that stays with a value of a setup while one is in reach, for up to limit
// jobs, and then takes the value with the most jobs for its price. It holds until the next call.
func (b *builder) colourRuns(g *sequence.Gate, setup, limit int) (jobs []int, work int) {
	b.begin(g)
	s := &g.Setups[setup]
	// Colours count from 1, after that of the jobs without work.
	colour := func(job int) int32 { return g.Classes[g.Jobs[job].Class].Values[setup] + 1 }
	b.queues, b.later, b.present = sized(b.queues, s.Values()+1), sized(b.later, len(g.Jobs)), b.present[:0]
	clear(b.queues)
	current, length := int32(0), 0
	if t := g.Tools[setup][0]; t.Run > 0 {
		current = t.Value + 1
	}
	for k := len(g.Past) - 1; k >= 0 && g.Classes[g.Past[k]].Values[setup]+1 == current; k-- {
		length++
	}
	for came := 0; len(b.jobs) < len(g.Jobs); {
		for ; came < len(g.Jobs) && g.Jobs[came].Earliest <= len(b.jobs); came++ {
			b.enter(came, colour(came))
		}
		next := current
		switch {
		case b.due():
			next = colour(b.oldest)
		case b.queues[0].count > 0:
			next = 0
		case b.queues[current].count == 0 || length >= limit:
			next = b.fullest(s, current)
			work += len(b.present)
		}
		if length++; next != current && next > 0 {
			current, length = next, 1
		}
		b.leave(next)
	}
	return b.jobs, work + 6*len(g.Jobs)
}

func (b *builder) enter(job int, colour int32) {
	q := &b.queues[colour]
	if q.count == 0 {
		q.first, b.present = job, append(b.present, colour)
	} else {
		b.later[q.last] = job
	}
	q.last, q.count = job, q.count+1
}

func (b *builder) leave(colour int32) {
	q := &b.queues[colour]
	b.take(q.first)
	q.first, q.count = b.later[q.first], q.count-1
	for k := 0; q.count == 0; k++ {
		if b.present[k] == colour {
			b.present = append(b.present[:k], b.present[k+1:]...)
			break
		}
	}
}

// fullest returns the colour in reach with the least price for each job. It is the current one only if there is no other.
func (b *builder) fullest(s *sequence.Setup, current int32) int32 {
	best, least := current, refused
	for _, colour := range b.present {
		price := 1.0
		if current > 0 && s.Matrix != nil {
			price = s.Between(current-1, colour-1)
		}
		if price /= float64(b.queues[colour].count); price < least && colour != current {
			best, least = colour, price
		}
	}
	return best
}
