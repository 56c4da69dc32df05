package page

import "github.com/linesim/linesim/line"

const periods = 128

// levels follows some counts through a run of unknown length. It keeps their integrals over a
// fixed number of periods, and joins neighbours whenever the run outgrows them.
type levels struct {
	period line.Time
	held   []int
	since  []line.Time
	areas  [][periods]float64
}

func newLevels(counts int) *levels {
	// Doubling leads from here to whole units.
	return &levels{period: line.Unit / 64, held: make([]int, counts), since: make([]line.Time, counts), areas: make([][periods]float64, counts)}
}

func (l *levels) change(now line.Time, count, by int) {
	for now > periods*l.period {
		l.widen()
	}
	for from := l.since[count]; from < now; {
		at := from / l.period
		to := min(now, (at+1)*l.period)
		l.areas[count][at] += float64(l.held[count]) * float64(to-from)
		from = to
	}
	l.since[count] = now
	l.held[count] += by
}

func (l *levels) widen() {
	l.period *= 2
	for count, areas := range l.areas {
		l.areas[count] = [periods]float64{}
		for at, area := range areas {
			l.areas[count][at/2] += area
		}
	}
}

// settle books all counts up to the end of a run, with periods that would also do for the longest run beside it.
func (l *levels) settle(end, longest line.Time) {
	for longest > periods*l.period {
		l.widen()
	}
	for count := range l.held {
		l.change(end, count, 0)
	}
}

// mean is that of a count from a period's start to the start of a later one, or to the end of the run.
// It reports false if the run was over by then.
func (l *levels) mean(count int, from, to line.Time) (float64, bool) {
	if to = min(to, l.since[count]); to <= from {
		return 0, false
	}
	area := 0.0
	for at := from / l.period; at*l.period < to; at++ {
		area += l.areas[count][at]
	}
	return area / float64(to-from), true
}
