package reorder

import "github.com/linesim/linesim/internal/sequence"

// lateness is displacement or tardiness.
type lateness struct {
	*state
	weight float64
	last   func(*sequence.Job) int
	// due holds, for the job of each turn, the last turn that costs nothing.
	due []int32
}

func (l *lateness) scale() (least, most float64) { return l.weight, l.weight }

func (l *lateness) floor() float64 { return 0 }

func (l *lateness) key(int32) uint64 { return 0 }

func (l *lateness) load() {
	l.due = sized(l.due, l.n)
	for turn, job := range l.job {
		l.due[turn] = int32(max(-sequence.Never, min(sequence.Never, l.last(&l.g.Jobs[job]))))
	}
	l.work += l.n
}

func (l *lateness) survey() float64 {
	total := 0
	for turn, due := range l.due {
		total += max(0, turn-int(due))
	}
	l.work += l.n / 3
	return float64(l.weight * float64(total))
}

func (l *lateness) delta(m *move, _ float64) float64 {
	total := 0
	for _, p := range m.pieces() {
		if p.stays() {
			continue
		}
		turn, step := p.to, 1
		if p.reversed {
			turn, step = p.to+p.length-1, -1
		}
		for k, due := range l.due[p.at : p.at+p.length] {
			total, turn = total+max(turn, int(due))-max(p.at+k, int(due)), turn+step
		}
		l.work += 2 + p.length/3
	}
	return float64(l.weight * float64(total))
}

func (l *lateness) apply(m *move) { l.rearrange(m, l.due) }

// parking charges for the jobs that another overtakes. A move changes that only between its first and last turn.
type parking struct {
	*state
	// furthest holds the last job to come among those before each turn, and parked is 1 where the turn's job is charged.
	furthest, parked []int32
	unpaid           []int32
}

func (p *parking) scale() (least, most float64) { return p.g.Parking, p.g.Parking }

func (p *parking) floor() float64 { return 0 }

func (p *parking) key(int32) uint64 { return 0 }

func (p *parking) load() {
	p.furthest, p.parked, p.unpaid = sized(p.furthest, p.n+1), sized(p.parked, p.n), sized(p.unpaid, p.n)
	for job := range p.unpaid {
		if p.unpaid[job] = 1; p.g.Jobs[job].Parked {
			p.unpaid[job] = 0
		}
	}
	p.furthest[0] = -1
	p.apply(&move{to: p.n})
}

func (p *parking) survey() float64 {
	total := int32(0)
	for _, parked := range p.parked {
		total += parked
	}
	p.work += p.n / 4
	return float64(p.g.Parking * float64(total))
}

// charge is 1 if a job must pay for going after the furthest.
func (p *parking) charge(job, furthest int32) int32 { return p.unpaid[job] & ((job - furthest) >> 31) }

func (p *parking) delta(m *move, _ float64) float64 {
	total, furthest := int32(0), p.furthest[m.from]
	for k := m.count - 1; k >= 0; k-- {
		part := &m.parts[k]
		for i := range part.length {
			turn := part.source(i)
			job := p.job[turn]
			total, furthest = total+p.charge(job, furthest)-p.parked[turn], max(furthest, job)
		}
	}
	p.work += 3 + (m.to-m.from)/2
	return float64(p.g.Parking * float64(total))
}

func (p *parking) apply(m *move) {
	for turn := m.from; turn < m.to; turn++ {
		job, furthest := p.job[turn], p.furthest[turn]
		p.parked[turn], p.furthest[turn+1] = p.charge(job, furthest), max(furthest, job)
	}
	p.work += 2 + (m.to-m.from)/2
}
