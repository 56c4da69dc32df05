package page

import (
	"time"

	"github.com/linesim/linesim/line"
)

// periods is enough for a week by the hour.
const periods = 168

// levels follows some counts through a run of unknown length. It keeps their integrals over a
// fixed number of periods, and joins neighbours whenever the run outgrows them.
type levels struct {
	grain
	held  []int
	since []line.Time
	areas [][periods]float64
}

func newLevels(counts int, unit time.Duration) *levels {
	return &levels{grain: newGrain(unit), held: make([]int, counts), since: make([]line.Time, counts), areas: make([][periods]float64, counts)}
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
	factor := l.factor()
	l.period *= line.Time(factor)
	for count, areas := range l.areas {
		l.areas[count] = [periods]float64{}
		for at, area := range areas {
			l.areas[count][at/factor] += area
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
