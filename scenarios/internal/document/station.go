package document

import (
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
)

// decodeStation also returns the time for jobs without one, which may be models.NoTime.
func (s *Scenario) decodeStation(n *tree.Node) (line.Station, line.Time) {
	n.Only("name", "time", "machines", "conveyor", "setup", "variability", "failures", "rework", "spacing")
	conveyor := n.Get("conveyor").Only("capacity", "travel")
	station := line.Station{
		Name:        n.Get("name").String(),
		Machines:    n.Get("machines").Count(1, maxMachines, 0),
		Conveyor:    line.Conveyor{Limited: conveyor.Get("capacity").Has(), Capacity: conveyor.Get("capacity").Count(0, maxCount, 1), Travel: s.decodeTime(conveyor.Get("travel"))},
		Setup:       s.decodeSetup(n.Get("setup")),
		Variability: s.decodeDistribution(n.Get("variability"), ofFactors),
		Failures:    s.decodeFailures(n.Get("failures")),
		Rework:      s.decodeRework(n.Get("rework")),
		Spacing:     s.decodeSpacing(n.Get("spacing")),
	}
	if !station.Conveyor.Limited {
		station.Conveyor.Capacity = 0
	}
	if starts := n.Get("setup").Get("starts"); starts.Raw == "early" && station.Machines > 1 {
		starts.Fail("with %d machines, a job's machine is known only when it arrives; write on-arrival, or remove starts", station.Machines)
	}
	return station, s.optionalTime(n.Get("time"))
}

func encodeStation(s *line.Station, usual line.Time) *tree.Node {
	n, conveyor := tree.NewMap().Set("name", tree.Text(s.Name)), tree.NewMap()
	if usual != models.NoTime {
		n.Set("time", encodeExactTime(usual))
	}
	if s.Conveyor.Limited {
		conveyor.Set("capacity", tree.Number(s.Conveyor.Capacity))
	}
	return n.Set("machines", number(s.Machines)).Set("conveyor", orNothing(conveyor.Set("travel", encodeTime(s.Conveyor.Travel)))).
		Set("setup", encodeSetup(&s.Setup)).Set("variability", encodeDistribution(s.Variability, true)).
		Set("failures", encodeFailures(&s.Failures)).Set("rework", encodeRework(&s.Rework)).Set("spacing", encodeSpacing(s.Spacing))
}
