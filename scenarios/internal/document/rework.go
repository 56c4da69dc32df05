package document

import (
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func (s *Scenario) decodeRework(n *tree.Node) line.Rework {
	n.Only("share", "time", "bays", "back_to", "scrap")
	if scrapOnly := len(n.Items) == 1 && n.Get("scrap").Has(); n.Kind == tree.Map && !scrapOnly {
		n.Get("share").Need("say what share of the jobs needs rework, such as 0.12")
	}
	return line.Rework{
		Share: n.Get("share").Share(0), Scrap: n.Get("scrap").Share(0), Time: s.decodeDistribution(n.Get("time"), ofTimes),
		Bays: n.Get("bays").Count(1, maxPlaces, 0), BackTo: n.Get("back_to").String(),
	}
}

func encodeRework(r *line.Rework) *tree.Node {
	n := tree.NewMap().Set("share", tree.Number(r.Share)).Set("time", encodeDistribution(r.Time, false)).Set("bays", number(r.Bays)).Set("back_to", text(r.BackTo))
	if len(n.Items) == 1 {
		n.Set("share", number(r.Share))
	}
	return orNothing(n.Set("scrap", number(r.Scrap)))
}
