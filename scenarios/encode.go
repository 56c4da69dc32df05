package scenarios

import (
	"maps"
	"slices"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// The functions of this file turn values back into what their decoders read. A nil node leaves its key out.

func orNothing(n *tree.Node) *tree.Node {
	if len(n.Items) == 0 {
		return nil
	}
	return n
}

func number[T int | float64](x T) *tree.Node {
	if x == 0 {
		return nil
	}
	return tree.Number(x)
}

func text(s string) *tree.Node {
	if s == "" {
		return nil
	}
	return tree.Text(s)
}

func exactTime(t line.Time) *tree.Node { return &tree.Node{Kind: tree.Bare, Raw: t.String()} }

func timeNode(t line.Time) *tree.Node {
	if t == 0 {
		return nil
	}
	return exactTime(t)
}

func sizeNode(size float64) *tree.Node {
	if size == line.AnySize {
		return tree.Text("any")
	}
	return tree.Number(size)
}

// stationNode takes the time for jobs without one, which may be noTime.
func stationNode(s *line.Station, usual line.Time) *tree.Node {
	n, conveyor := tree.NewMap().Set("name", tree.Text(s.Name)), tree.NewMap()
	if usual != noTime {
		n.Set("time", exactTime(usual))
	}
	if s.Conveyor.Limited {
		conveyor.Set("capacity", tree.Number(s.Conveyor.Capacity))
	}
	failures := tree.NewMap().Set("between", distributionNode(s.Failures.Between, false)).Set("repair", distributionNode(s.Failures.Repair, false))
	return n.Set("conveyor", orNothing(conveyor.Set("travel", timeNode(s.Conveyor.Travel)))).Set("setup", setupNode(&s.Setup)).
		Set("variability", distributionNode(s.Variability, true)).Set("failures", orNothing(failures))
}

func setupNode(s *line.Setup) *tree.Node {
	n := tree.NewMap().Set("by", text(s.By)).Set("values", orNothing(tree.ListOf(s.Values, tree.Text))).Set("time", timeNode(s.Time)).Set("cost", number(s.Cost))
	if s.Times != nil {
		n.Set("time", matrixNode(s.Times, exactTime))
	}
	if s.Costs != nil {
		n.Set("cost", matrixNode(s.Costs, tree.Number[float64]))
	}
	if s.OnArrival {
		n.Set("starts", tree.Text("on-arrival"))
	}
	return orNothing(n)
}

func matrixNode[T any](rows [][]T, convert func(T) *tree.Node) *tree.Node {
	return tree.ListOf(rows, func(row []T) *tree.Node { return tree.ListOf(row, convert) })
}

func distributionNode(d line.Distribution, factor bool) *tree.Node {
	n, mean := tree.NewMap().Set("dist", tree.Text(string(d.Shape))), tree.Number(d.Mean)
	if factor && d.Mean == 1 && d.Shape != line.Fixed {
		mean = nil
	}
	switch d.Shape {
	case "":
		return nil
	case line.Fixed:
		return mean
	case line.Exponential:
		return n.Set("mean", mean)
	case line.Uniform:
		return n.Set("min", tree.Number(d.Min)).Set("max", tree.Number(d.Max))
	case line.Triangular:
		return n.Set("min", tree.Number(d.Min)).Set("mode", tree.Number(d.Mode)).Set("max", tree.Number(d.Max))
	case line.Empirical:
		return n.Set("values", tree.ListOf(d.Values, tree.Number[float64]))
	default:
		return n.Set("mean", mean).Set("cv", tree.Number(d.CV))
	}
}

func buffersNode(buffers []line.Buffer) *tree.Node {
	return orNothing(tree.ListOf(buffers, func(b line.Buffer) *tree.Node {
		places := tree.Number(len(b.Places))
		if slices.ContainsFunc(b.Places, func(size float64) bool { return size != line.AnySize }) {
			places = tree.ListOf(b.Places, sizeNode)
		}
		return tree.NewMap().Set("name", tree.Text(b.Name)).Set("after", tree.ListOf(b.After, tree.Text)).Set("places", places).Set("handling", timeNode(b.Handling))
	}))
}

func objectiveNode(w line.Objective) *tree.Node {
	return tree.NewMap().Set("makespan", number(w.Makespan)).Set("setup_cost", number(w.SetupCost)).Set("setup_time", number(w.SetupTime)).
		Set("job_changes", number(w.JobChanges)).Set("flow_time", number(w.FlowTime)).Set("tardiness", number(w.Tardiness))
}

func jobsNode(jobs []line.Job, l *line.Line) *tree.Node {
	return tree.ListOf(jobs, func(j line.Job) *tree.Node {
		n := tree.NewMap().Set("id", tree.Text(j.ID)).Set("model", text(j.Model)).Set("times", tree.ListOf(j.Times, exactTime)).
			Set("size", tree.Number(j.Size)).Set("arrival", timeNode(j.Arrival))
		if j.HasDue {
			n.Set("due", exactTime(j.Due))
		}
		for i := range l.Stations {
			if by := l.Stations[i].Setup.By; j.Attributes[by] != "" {
				n.Set(by, tree.Text(j.Attributes[by]))
			}
		}
		return n
	})
}

func investNode(v InvestTerms) *tree.Node {
	n := tree.NewMap()
	if v.Offers == nil {
		candidatesInto(n, v)
	} else {
		n.Set("offers", tree.ListOf(v.Offers, offerNode))
	}
	if v.Priced {
		n.Set("budget", number(v.Budget)).Set("value", tree.Number(v.Value)).Set("runs_per_year", tree.Number(v.RunsPerYear)).
			Set("years", tree.Number(v.Years)).Set("discount_rate", number(v.DiscountRate))
	}
	return orNothing(n)
}

func candidatesInto(n *tree.Node, v InvestTerms) {
	if v.Gates != nil {
		n.Set("gates", tree.ListOf(v.Gates, tree.Text))
	}
	if v.Separate != v.Shared {
		n.Set("sharing", tree.Text(map[bool]string{false: "separate", true: "shared"}[v.Shared]))
	}
	if unset := v.MaxPlaces == 0 && v.Places == nil && v.MaxSlots == 0; !unset && v.MaxPlaces != defaultPlaces {
		n.Set("max_places", tree.Number(v.MaxPlaces))
	}
	if n.Set("max_slots", number(v.MaxSlots)).Set("handling", timeNode(v.Handling)); !v.Priced {
		return
	}
	n.Set("place_price", orNothing(tree.ListOf(v.Places, func(p PlacePrice) *tree.Node {
		return tree.NewMap().Set("size", sizeNode(p.Size)).Set("price", tree.Number(p.Price))
	}))).Set("gate_price", number(v.GatePrice)).Set("upkeep", number(v.Upkeep))
	if v.MaxSlots > 0 || v.ConveyorPrice != 0 {
		n.Set("max_slots", tree.Number(v.MaxSlots)).Set("conveyor_price", tree.Number(v.ConveyorPrice))
	}
}

func offerNode(o Offer) *tree.Node {
	slots := tree.NewMap()
	for _, station := range slices.Sorted(maps.Keys(o.Slots)) {
		slots.Set(station, tree.Number(o.Slots[station]))
	}
	return tree.NewMap().Set("name", tree.Text(o.Name)).Set("price", tree.Number(o.Price)).Set("running_cost", number(o.RunningCost)).
		Set("buffers", buffersNode(o.Buffers)).Set("slots", orNothing(slots))
}
