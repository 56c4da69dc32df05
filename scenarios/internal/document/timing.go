package document

import (
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no zones of their own.

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

var timeUnits = map[string]time.Duration{"s": time.Second, "min": time.Minute, "h": time.Hour}

var unitWords = map[string][]string{
	"s": {"s", "sec", "secs", "second", "seconds"}, "min": {"min", "mins", "minute", "minutes"}, "h": {"h", "hr", "hrs", "hour", "hours"},
}

var zoneWord = regexp.MustCompile(`[a-z]+`)

// decodeZone tries the capitals that the names of zones usually have, since the database cannot be searched.
func decodeZone(n *tree.Node) *time.Location {
	typed := strings.ReplaceAll(tree.Unadorned(n.String()), " ", "_")
	capitals := zoneWord.ReplaceAllStringFunc(strings.ToLower(typed), func(word string) string {
		if slices.Contains([]string{"us", "utc", "gmt"}, word) {
			return strings.ToUpper(word)
		}
		return strings.ToUpper(word[:1]) + word[1:]
	})
	for _, name := range []string{typed, capitals, strings.ToUpper(typed)} {
		// "Local" would make the figures depend on the machine.
		if zone, err := time.LoadLocation(name); err == nil && name != "Local" {
			n.Raw = name
			return zone
		}
	}
	n.Fail("%q is no time zone; write one such as Europe/Berlin or UTC", n.Raw)
	return nil
}

func (s *Scenario) decodeTiming(root *tree.Node) {
	unit := root.Get("time_unit")
	for short, words := range unitWords {
		if slices.Contains(words, spell.Keyword(strings.TrimSuffix(unit.Raw, "."), words...)) {
			unit.Raw = short
		}
	}
	s.TimeUnit = timeUnits[unit.OneOf("s", "min", "h")]
	if n := root.Get("time_zone"); n.Has() {
		s.timing.Zone = decodeZone(n)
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
