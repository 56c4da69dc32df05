package page

import (
	"math"
	"testing"

	"github.com/linesim/linesim/line"
)

func TestWallClockAgreesWithTheCalendar(t *testing.T) {
	const head = "version: 1\ntime_unit: h\nstart: 2026-01-05 06:00\ntime_zone: Europe/Vienna\nstations: [{name: a, time: 1}]\ndemand: {jobs: [{id: x}]}\n"
	const shifts = `shifts: {week: [{days: mon-sat, from: "22:00", to: "06:00"}], breaks: [{from: "01:00", to: "01:20"}]}`
	const hours = 8760 // Summer time begins and ends within them.
	for _, text := range []string{head, head + shifts} {
		c := load(t, text).Clock
		stretches := newWallClock(c, 3600, hours*line.Unit).Stretches
		for now := 0.01; now < hours; now += 1.7 {
			for len(stretches) > 1 && stretches[1].From < now {
				stretches = stretches[1:]
			}
			want, _ := c.At(line.TimeOf(now))
			_, zone := want.Zone()
			if got := stretches[0].Local + 3600*(now-stretches[0].From); math.Abs(got-float64(want.Unix()+int64(zone))) > 1.01 {
				t.Fatalf("at %v h the page's clock shows %v, want %v", now, got, want)
			}
		}
	}
	if newWallClock(load(t, head+shifts).Clock, 3600, 20*hours*line.Unit) != nil {
		t.Error("a run of decades has a clock")
	}
}
