package document

import (
	"slices"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
)

// decodeStation also returns the time for jobs without one, which may be models.NoTime.
func decodeStation(n *tree.Node) (line.Station, line.Time) {
	n.Only("name", "time", "conveyor", "setup", "variability", "failures")
	conveyor, failures := n.Get("conveyor").Only("capacity", "travel"), n.Get("failures").Only("between", "repair")
	station := line.Station{
		Name:        n.Get("name").String(),
		Conveyor:    line.Conveyor{Limited: conveyor.Get("capacity").Has(), Capacity: conveyor.Get("capacity").Count(0, maxCount, 1), Travel: conveyor.Get("travel").Time()},
		Setup:       decodeSetup(n.Get("setup")),
		Variability: decodeDistribution(n.Get("variability"), true),
		Failures:    line.Failures{Between: decodeDistribution(failures.Get("between"), false), Repair: decodeDistribution(failures.Get("repair"), false)},
	}
	if !station.Conveyor.Limited {
		station.Conveyor.Capacity = 0
	}
	usual := optionalTime(n.Get("time"))
	if by := n.Get("setup").Get("by"); slices.Contains([]string{"times", "size", "arrival", "due", "quantity", "name"}, by.Raw) {
		by.Fail("%q has a meaning of its own in a job; give the attribute another name, such as %[1]s_class", by.Raw)
	}
	return station, usual
}

func encodeStation(s *line.Station, usual line.Time) *tree.Node {
	n, conveyor := tree.NewMap().Set("name", tree.Text(s.Name)), tree.NewMap()
	if usual != models.NoTime {
		n.Set("time", encodeExactTime(usual))
	}
	if s.Conveyor.Limited {
		conveyor.Set("capacity", tree.Number(s.Conveyor.Capacity))
	}
	failures := tree.NewMap().Set("between", encodeDistribution(s.Failures.Between, false)).Set("repair", encodeDistribution(s.Failures.Repair, false))
	return n.Set("conveyor", orNothing(conveyor.Set("travel", encodeTime(s.Conveyor.Travel)))).Set("setup", encodeSetup(&s.Setup)).
		Set("variability", encodeDistribution(s.Variability, true)).Set("failures", orNothing(failures))
}
