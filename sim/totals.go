package sim

import (
	"math"
	"slices"
	"strconv"

	"github.com/linesim/linesim/line"
)

// totals are the running sums of a run. Those of times count ticks.
type totals struct {
	finished, scrapped, parkings                          int
	setupCost, placeWait, flowTime, tardiness, timeInLine sum
	displacement, maxDisplacement                         int
	// scrapAhead lists, in ascending order, the scrapped jobs that have a job listed before them still in the line.
	scrapAhead []int

	warmUp                       int
	warmAt                       line.Time
	warmFlowTime, warmTimeInLine float64   // spent by the jobs of the warm-up
	jobTime                      float64   // spent in the line since the warm-up
	accrued                      line.Time // up to when
	onExit                       func(*line.Job, line.Time)
}

func (t *totals) gone() int { return t.finished + t.scrapped }

// accrue books the time in the line, before the number of jobs there changes.
func (t *totals) accrue(entered int, now line.Time) {
	t.jobTime += float64(float64(entered-t.gone()) * float64(now-t.accrued))
	t.accrued = now
}

func (t *totals) countParking(j *job) {
	t.parkings++
	t.placeWait.add(float64(j.waited))
}

func (t *totals) exit(j *job, number int, now line.Time) {
	// Scrapped jobs count neither as listed nor as gone before it, so that a line that keeps the order displaces no job.
	listedBefore := number - t.scrapped
	if len(t.scrapAhead) > 0 {
		k, _ := slices.BinarySearch(t.scrapAhead, number)
		listedBefore += len(t.scrapAhead) - k
	}
	if behind := t.finished - listedBefore; behind > 0 {
		t.displacement += behind
		t.maxDisplacement = max(t.maxDisplacement, behind)
	}
	t.finished++
	t.flowTime.add(float64(now - j.Arrival))
	t.timeInLine.add(float64(now - j.entered))
	if j.HasDue && now > j.Due {
		t.tardiness.add(float64(now - j.Due))
	}
	if t.finished == t.warmUp {
		t.warmAt, t.warmFlowTime, t.warmTimeInLine, t.jobTime = now, t.flowTime.units(), t.timeInLine.units(), 0
	}
	if t.onExit != nil {
		t.onExit(j.Job, now)
	}
}

// scrap counts a scrapped job. No job before the oldest is still in the line.
func (t *totals) scrap(number, oldest int) {
	t.scrapped++
	stale, _ := slices.BinarySearch(t.scrapAhead, oldest)
	k, _ := slices.BinarySearch(t.scrapAhead, number)
	t.scrapAhead = slices.Delete(slices.Insert(t.scrapAhead, k, number), 0, stale)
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
