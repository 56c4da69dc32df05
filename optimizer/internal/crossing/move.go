package crossing

import (
	"math"
	"slices"

	"github.com/linesim/linesim/optimizer/internal/soft"
)

// mostJobs bounds the jobs between the two cuts of a move. It is a power of two, so that an index needs no check.
const mostJobs = 8

// row is an order of those jobs, which are numbered as they enter the line.
type row [mostJobs]uint8

// variant is one way to order those jobs in all segments. Its other fields are by the gate in front of a segment.
type variant struct {
	rows []row
	// heads and tails hold each job's soft length up to the gate, and from there on less the reference.
	heads, tails [][mostJobs]int64
	// before and behind weigh the paths that lie wholly on that side of the gate, and the gates there at which the order changes.
	before, behind []int64
}

func newVariant(segments int) variant {
	lengths := func() [][mostJobs]int64 { return make([][mostJobs]int64, segments+1) }
	return variant{make([]row, segments), lengths(), lengths(), make([]int64, segments+1), make([]int64, segments+1)}
}

// refused outweighs any paths, and a sum of one for each gate does not overflow.
const refused = 1 << 40

// move sets the plan between two cuts against one in which the second job is ahead of the first everywhere.
// It chooses among the two, and all plans that follow one of them up to a gate and the other behind it.
func (s *search) move(from, to, first, second int) {
	var jobs [mostJobs]int
	count, now, other := copy(jobs[:], s.plan[0][from:to]), &s.variants[0], &s.variants[1]
	for k, job := range jobs[:count] {
		s.clock[job] = int64(k)
	}
	delay := s.bath.Below(2) == 0
	for k, order := range s.plan {
		var r row
		for at, job := range order[from:to] {
			r[at] = uint8(s.clock[job])
		}
		if now.rows[k] = r; k > 0 && r == now.rows[k-1] {
			other.rows[k] = other.rows[k-1]
			continue
		}
		a, b := slices.Index(order[from:to], first), slices.Index(order[from:to], second)
		switch {
		case a > b:
		case delay:
			copy(r[a:b], r[a+1:])
			r[b] = uint8(s.clock[first])
		default:
			copy(r[a+1:b+1], r[a:])
			r[a] = uint8(s.clock[second])
		}
		other.rows[k] = r
	}
	s.measure(now, jobs[:count], to)
	s.measure(other, jobs[:count], to)
	s.work += count * (6*s.m.M + 5*len(s.plan))

	best, gate, least, noise := now, len(s.plan), int64(math.MaxInt64), s.bath.Row()
	for k, v := range [...]*variant{now, other} {
		for g := 1; g <= len(s.plan); g++ {
			if weight := s.weigh(v, &s.variants[1-k], g, count) + noise[k*len(s.plan)+g-1]; weight < least {
				best, gate, least = v, g, weight
			}
		}
	}
	if best == now && gate == len(s.plan) {
		return
	}
	for k, order := range s.plan {
		r := &now.rows[k]
		if (best == other) == (k < gate) {
			r = &other.rows[k]
		}
		for at := range count {
			order[from+at] = jobs[r[at]]
		}
	}
	s.findCuts(from, to)
	s.findTails(from, to)
	s.reference = soft.NoPath
	for i, head := range s.head {
		s.reference = soft.Join(s.reference, head+s.tails[from*s.m.M+i])
	}
}

// weigh returns the weight of the plan that follows one variant up to a gate, and the other from there on.
func (s *search) weigh(front, back *variant, gate, count int) int64 {
	weight := front.before[gate]
	if gate == len(s.plan) {
		return weight
	}
	if front.rows[gate] == back.rows[gate] {
		return refused // The next gate gives the same plan.
	}
	heads, tails := &front.heads[gate], &back.tails[gate]
	for k := range count {
		weight += soft.Weight(heads[k%mostJobs] + tails[k%mostJobs])
	}
	return weight + back.behind[gate] + s.toll(gate, front.rows[gate-1], back.rows[gate], count)
}

// toll is what it weighs to change from one order to another at a gate.
func (s *search) toll(gate int, before, behind row, count int) int64 {
	if before == behind {
		return 0
	}
	for at := s.m.Segments[gate].Holds + 1; at < count; at++ {
		if slices.Contains(behind[:at-s.m.Segments[gate].Holds], before[at]) {
			return refused
		}
	}
	return s.price
}

// measure computes a variant's heads and tails, for jobs that end at the given cut.
func (s *search) measure(v *variant, jobs []int, to int) {
	stops, count, segments := s.m.M, len(jobs), s.m.Segments
	var clock [mostJobs]int64
	var times [mostJobs][]int64
	for k, job := range jobs {
		clock[k], times[k] = soft.NoPath, s.time[job*stops:][:stops]
	}
	unset, head, tail := clock, s.head[:stops], s.tails[to*stops:][:stops]
	var weight int64
	for k := range segments {
		order := v.rows[k][:count]
		if k > 0 {
			weight += s.toll(k, v.rows[k-1], v.rows[k], count)
		}
		for i := segments[k].First; i <= segments[k].Last; i++ {
			t := head[i]
			for _, x := range order {
				t = soft.Join(t, clock[x%mostJobs]) + times[x%mostJobs][i]
				clock[x%mostJobs] = t
			}
			weight += soft.Weight(t + tail[i] - s.reference)
		}
		v.heads[k+1], v.before[k+1] = clock, weight
	}
	clock, weight = unset, 0
	for k := len(segments) - 1; k > 0; k-- {
		order := v.rows[k][:count]
		if k+1 < len(segments) {
			weight += s.toll(k+1, v.rows[k], v.rows[k+1], count)
		}
		for i := segments[k].Last; i >= segments[k].First; i-- {
			t := tail[i] - s.reference
			for at := count - 1; at >= 0; at-- {
				x := order[at] % mostJobs
				t = soft.Join(t, clock[x]) + times[x][i]
				clock[x] = t
			}
			weight += soft.Weight(head[i] + t)
		}
		v.tails[k], v.behind[k] = clock, weight
	}
}
