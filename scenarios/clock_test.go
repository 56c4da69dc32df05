package scenarios

import (
	"strings"
	"testing"
	"time"

	"github.com/linesim/linesim/line"
)

const dayShift = "shifts: {week: [{days: mon-fri, from: 06:00, to: 14:00}], breaks: [{from: 10:00, to: 11:00}], days_off: [2026-03-03]}\n"

func TestWorkingTime(t *testing.T) {
	const nights = "time_zone: Europe/Berlin\nshifts: {week: [{days: sat, from: 22:00, to: 06:00}]}\n"
	for _, c := range []struct{ name, head, arrivals, want string }{
		{"break, day off and weekend", dayShift, "2026-03-02 07:00, 2026-03-02 10:30, 2026-03-02 12:00, 2026-03-04 07:00, 2026-03-07 12:00, 2026-03-09 06:30", "0 3 4 7 27 27.5"},
		{"numbers count clock time from start", dayShift + "start: 2026-03-02 06:00\n", "0, 6, 49", "0 5 8"},
		{"numbers count from the first shift", "shifts: {week: [{days: [wed, Thursday], from: 08:00, to: 12:00}]}\n", "1, 25", "1 5"},
		{"round the clock", "shifts: {week: [{days: fri-mon, from: 00:00, to: 24:00}]}\n", "2026-03-02 23:00, 2026-03-06 01:00", "0 2"},
		{"overlapping shifts", "shifts: {week: [{from: 06:00, to: 14:30}, {from: 14:00, to: 22:00}]}\n", "2026-03-02 06:00, 2026-03-03 06:00", "0 16"},
		{"short night in spring", nights, "2026-03-28 22:00, 2026-03-29 12:00", "0 7"},
		{"long night in autumn", nights, "2026-10-24 22:00, 2026-10-25 12:00", "0 9"},
		{"no zone, no summer time", "", "2026-03-28 22:00, 2026-03-29 12:00", "0 14"},
		{"offsets without shifts", "", "2026-03-28T22:00:00+01:00, 2026-03-29T12:00:00+02:00", "0 13"},
	} {
		t.Run(c.name, func(t *testing.T) {
			jobs := "[{arrival: " + strings.ReplaceAll(c.arrivals, ", ", "}, {arrival: ") + "}]"
			equal(t, each(parsed(t, twoStations+"time_unit: h\n"+c.head+"demand: {jobs: "+jobs+"}").Problem.Demand.Jobs, arrival), c.want)
		})
	}
}

func TestAmbiguousShifts(t *testing.T) {
	for jobs, want := range map[string]string{
		"{jobs: [{arrival: 2026-03-27T07:00:00+01:00}, {arrival: 2026-03-30T07:00:00+02:00}]}": "set time_zone",
		"{jobs: [{arrival: 2026-03-02, due: 9999-12-31}]}":                                     "beyond the calendar",
		"{jobs: [{arrival: 3}]}": "days_off has dates",
		"{generate: {count: 3}}": "days_off has dates",
	} {
		_, err := Parse("s.yaml", []byte(twoStations+"time_unit: h\n"+dayShift+"demand: "+jobs))
		refused(t, err, want)
	}
}

func TestClockFigures(t *testing.T) {
	s := parsed(t, twoStations+"time_unit: h\n"+dayShift+`demand:
  jobs: [{arrival: 2026-03-06 12:00, due: 2026-03-06 09:00}, {arrival: 2026-03-08 06:00, due: 2026-03-08 20:00}]`)
	jobs := s.Problem.Demand.Jobs
	equal(t, each(jobs, arrival)+" "+each(jobs, due), "0 2 -2 2")
	meter := s.Clock.NewMeter()
	// The first job ends with Friday's shift, and the second an hour into Monday's.
	meter.Exit(&jobs[0], 2*line.Unit)
	meter.Exit(&jobs[1], 3*line.Unit)
	equal(t, *meter.Figures(), ClockFigures{Start: "2026-03-06T12:00:00Z", End: "2026-03-09T07:00:00Z", Makespan: 67, FlowTime: 2 + 25, Tardiness: 5 + 11})
	if meter.Exit(&jobs[1], line.MaxTime); meter.Figures() != nil {
		t.Error("a run beyond the calendar has clock figures")
	}
}

func TestDated(t *testing.T) {
	for first, want := range map[string]bool{"2001-01-01 08:00": true, "08:00": false, "00:30+02:00": false} {
		s := parsed(t, twoStations+"time_unit: min\ntime_zone: UTC\ndemand: {jobs: [{arrival: "+first+"}]}")
		equal(t, s.Clock.Dated(), want)
	}
	s := parsed(t, twoStations+"time_unit: min\nshifts: {week: [{days: tue, from: 08:00, to: 09:00}]}\ndemand: {generate: {count: 1}}")
	at, _ := s.Clock.At(90 * line.Unit)
	equal(t, at.Weekday().String()+at.Format(time.Kitchen), "Tuesday8:30AM")
}
