package calendar

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"
	_ "time/tzdata"
)

// covers is the definition that the calendar is held to, one moment at a time.
func covers(spans []Span, daysOff map[string]bool, t time.Time) bool {
	minute, eve := t.Hour()*60+t.Minute(), t.AddDate(0, 0, -1)
	return slices.ContainsFunc(spans, func(s Span) bool {
		begins := func(day time.Time) bool { return s.Days[day.Weekday()] && !daysOff[day.Format(time.DateOnly)] }
		overnight := s.To <= s.From
		return begins(t) && minute >= s.From && (overnight || minute < s.To) || begins(eve) && overnight && minute < s.To
	})
}

func TestAgainstCountingHours(t *testing.T) {
	zone, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	spans := func(count int) []Span {
		all := make([]Span, count)
		for k := range all {
			// No span begins or ends in the hours that summer time moves.
			all[k] = Span{From: 60 * (4 + random.IntN(20)), To: 60 * (4 + random.IntN(20))}
			for day := range all[k].Days {
				all[k].Days[day] = random.IntN(2) == 0
			}
		}
		return all
	}
	for trial := range 40 {
		week := Week{Shifts: spans(3), Breaks: spans(trial % 3), DaysOff: map[string]bool{"2026-03-20": true, "2026-10-27": true}}
		origin := time.Date(2026, time.Month(3+trial%2*7), 24, trial, 0, 0, 0, zone)
		c := New(week, origin)
		for _, step := range []time.Duration{time.Hour, -time.Hour} {
			var want int64
			for at := origin; at.Sub(origin).Abs() < 200*time.Hour; {
				middle := at.Add(step / 2)
				working := covers(week.Shifts, week.DaysOff, middle) && !covers(week.Breaks, nil, middle)
				if at = at.Add(step); working {
					want += step.Microseconds()
				}
				if got := c.Worked(at); got != want {
					t.Fatalf("%v from %v: %d worked by %v, want %d", week, origin, got, at, want)
				}
				if back, _ := c.Moment(want); working && step > 0 && !back.Equal(at) {
					t.Fatalf("%v from %v: %d is worked by %v, want %v", week, origin, want, back, at)
				}
			}
		}
	}
}

// Exports mark a missing due date with one in 1900, on every row.
func TestDistantPastIsCountedOnce(t *testing.T) {
	origin := time.Date(2026, 1, 5, 0, 0, 0, 0, time.UTC)
	c, past := New(Week{Shifts: []Span{{Days: [7]bool{time.Monday: true}, From: 360, To: 420}}}, origin), origin.AddDate(0, 0, -7*500)
	allocations := testing.AllocsPerRun(2, func() {
		if got := c.Worked(past); got != -500*time.Hour.Microseconds() {
			t.Errorf("got %d", got)
		}
	})
	if allocations > 10 {
		t.Errorf("asking again takes %v allocations", allocations)
	}
}
