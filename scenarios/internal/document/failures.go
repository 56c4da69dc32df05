package document

import (
	"strconv"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func (s *Scenario) decodeFailures(n *tree.Node) line.Failures {
	n.Only("between", "repair", "availability", "by")
	f := line.Failures{
		Between: s.decodeDistribution(n.Get("between"), ofTimes), Repair: s.decodeDistribution(n.Get("repair"), ofTimes),
		ByClock: n.Get("by").OneOf("work", "clock") == "clock",
	}
	availability := n.Get("availability")
	if !availability.Has() {
		return f
	}
	up := availability.Share(1)
	// The subtraction leaves noise in the last digits, which would show in a saved scenario.
	mean, _ := strconv.ParseFloat(strconv.FormatFloat(f.Repair.Expected()*up/(1-up), 'g', 12, 64), 64)
	switch {
	case n.Get("between").Has():
		availability.Fail("availability stands in place of between; keep one of the two")
	case up == 0 || up > 1:
		availability.Fail("%v is no share of up time; write a number above 0 and up to 1, such as 0.98 for 98%%", up)
	case !n.Get("repair").Has():
		n.Get("repair").Need("availability does not say how long a stop lasts, so give the time down, such as repair: 5")
	case up == 1:
	case !(f.Repair.Expected() > 0):
		n.Get("repair").Fail("repairs that take no time cannot give an availability of %v; write a time above 0", up)
	case line.TimeOf(mean) == 0 || line.TimeOf(mean) > line.MaxTime:
		availability.Fail("failures would come every %.3g, which the clock cannot count; write a share further from 0 and 1", mean)
	default:
		f.Between = line.Distribution{Shape: line.Exponential, Mean: mean}
		return f
	}
	return line.Failures{}
}

// encodeFailures writes an availability as the time between failures that it stands for.
func encodeFailures(f *line.Failures) *tree.Node {
	n := tree.NewMap().Set("between", encodeDistribution(f.Between, false)).Set("repair", encodeDistribution(f.Repair, false))
	if f.ByClock {
		n.Set("by", tree.Text("clock"))
	}
	return orNothing(n)
}
