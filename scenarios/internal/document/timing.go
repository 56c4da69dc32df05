package document

import (
	"time"
	_ "time/tzdata" // Windows and small containers have no zones of their own.

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

var timeUnits = map[string]time.Duration{"s": time.Second, "min": time.Minute, "h": time.Hour}

func (s *Scenario) decodeTiming(root *tree.Node) {
	s.TimeUnit = timeUnits[root.Get("time_unit").OneOf("s", "min", "h")]
	if n := root.Get("time_zone"); n.Has() {
		var err error
		// "Local" would make the figures depend on the machine.
		if s.timing.Zone, err = time.LoadLocation(n.String()); err != nil || n.Raw == "Local" {
			n.Fail("%q is no time zone; write one such as Europe/Berlin or UTC", n.Raw)
		}
	}
	if n := root.Get("start"); n.Has() {
		if s.timing.Start = decodeMoment(n, s.newCellReader(func(string, ...any) {})); !s.timing.Start.IsClock {
			n.Fail("%q is no clock time; write one such as 2026-03-02 06:00", n.Raw)
		}
	}
	if n := root.Get("shifts"); n.Has() {
		root.Get("time_unit").Need("shifts need it; write s, min or h")
		if week := decodeWeek(n); s.TimeUnit != 0 && root.Err() == nil {
			s.timing.Week, s.timing.Rounding = &week, &cell.Rounding{}
		}
	}
}

func (s *Scenario) encodeTiming(root *tree.Node) {
	unit := ""
	for name, length := range timeUnits {
		if length == s.TimeUnit {
			unit = name
		}
	}
	root.Set("time_unit", text(unit))
}
