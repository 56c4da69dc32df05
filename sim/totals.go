package sim

import (
	"math"
	"strconv"

	"github.com/linesim/linesim/line"
)

// totals are the running sums of a run. Those of times count ticks.
type totals struct {
	finished, parkings                        int
	setupCost, placeWait, flowTime, tardiness sum

	warmUp       int
	warmAt       line.Time
	warmFlowTime float64   // spent by the jobs of the warm-up
	jobTime      float64   // spent in the line since the warm-up
	accrued      line.Time // up to when
	onExit       func(*line.Job, line.Time)
}

// accrue books the time in the line, before the number of jobs there changes.
func (t *totals) accrue(entered int, now line.Time) {
	t.jobTime += float64(float64(entered-t.finished) * float64(now-t.accrued))
	t.accrued = now
}

func (t *totals) exit(j *line.Job, now line.Time) {
	t.finished++
	t.flowTime.add(float64(now - j.Arrival))
	if j.HasDue && now > j.Due {
		t.tardiness.add(float64(now - j.Due))
	}
	if t.finished == t.warmUp {
		t.warmAt, t.warmFlowTime, t.jobTime = now, t.flowTime.units(), 0
	}
	if t.onExit != nil {
		t.onExit(j, now)
	}
}

// sum is a compensated sum: millions of flow times overflow an integer, and plain floats drift.
type sum struct{ total, lost float64 }

func (s *sum) add(x float64) {
	next := s.total + x
	part := next - s.total
	s.lost += (s.total - (next - part)) + (x - part)
	s.total = next
}

func (s *sum) value() float64 { return s.total + s.lost }
func (s *sum) units() float64 { return s.value() / float64(line.Unit) }

// tidy drops the binary noise of decimal weights, so that 477.8 prints as such.
func tidy(x float64) float64 {
	if x == math.Trunc(x) {
		return x
	}
	var text [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(text[:0], x, 'e', 14, 64)), 64)
	if err != nil {
		return x
	}
	return rounded
}
