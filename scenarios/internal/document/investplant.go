package document

import (
	"slices"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// The keys of the invest block that are about lanes, inline buffers and machines.
var (
	plantPrices = []string{"lane_price", "lane_place_price", "machine_price"}
	plantLimits = []string{"inline", "lane_gates", "max_lanes", "max_lane_length", "max_machines"}
)

const (
	// The defaults are those of a large bank in a paint shop.
	defaultLanes, defaultLaneLength = 8, 10
	maxNewLanes, maxNewMachines     = 50, 100
)

func hasAny(n *tree.Node, keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return n.Get(key).Has() })
}

func (s *Scenario) decodePlantTerms(n *tree.Node) {
	v := &s.Invest
	if v.Inline = n.Get("inline").Bool(); v.Inline && !v.Separate {
		n.Get("inline").Fail("an inline buffer has one gate, so it cannot be shared; remove either this or sharing")
	}
	if hasAny(n, "lane_price", "lane_place_price", "lane_gates", "max_lanes", "max_lane_length") {
		v.LaneGates = s.decodeGates(n.Get("lane_gates"))
		v.MaxLanes, v.MaxLaneLength = n.Get("max_lanes").Count(0, maxNewLanes, defaultLanes), n.Get("max_lane_length").Count(0, maxLaneLength, defaultLaneLength)
		v.LanePrice, v.LanePlacePrice = s.decodeMoney(n.Get("lane_price")), s.decodeMoney(n.Get("lane_place_price"))
	}
	prices := n.Get("machine_price")
	if prices.Has() && (prices.Kind != tree.Map || len(prices.Items) == 0) {
		prices.Fail("a machine's price depends on its station; write it as {paint: 250000}")
		return
	}
	for _, item := range prices.Entries() {
		if s.roomForMachines(item); v.MachinePrices == nil {
			v.MachinePrices = map[string]float64{}
		}
		v.MachinePrices[item.Key] = s.decodeMoney(item)
	}
	if v.MaxMachines = n.Get("max_machines").Count(0, maxNewMachines, min(maxNewMachines, len(v.MachinePrices))); v.MaxMachines > 0 {
		prices.Need("give the price of a further machine by station, as {paint: 250000}")
	}
}

// roomForMachines returns how many more the station can have that the item's key names.
func (s *Scenario) roomForMachines(item *tree.Node) int {
	var names []string
	for _, station := range s.Problem.Line.Stations {
		if names = append(names, station.Name); station.Name == item.Key {
			return maxMachines - max(1, station.Machines)
		}
	}
	item.Fail("no station is named %q; %s", item.Key, spell.Hint(item.Key, names))
	return maxMachines
}

func (v *Invest) checkPlantPrices(n *tree.Node) {
	if v.MaxLanes+v.MaxLaneLength > 0 {
		n.Get("lane_place_price").Need("give the price of the room for one job in a lane")
	}
	if v.Inline && v.MaxPlaces > 0 && slices.ContainsFunc(v.Places, func(p PlacePrice) bool { return p.Size != line.AnySize }) {
		n.Get("inline").Fail("every job must fit an inline buffer; give place_price as one number, or remove inline")
	}
}

func encodePlantTerms(n *tree.Node, v Invest) {
	n.Set("inline", flag(v.Inline))
	if v.LaneGates != nil {
		n.Set("lane_gates", tree.ListOf(v.LaneGates, tree.Text))
	}
	if v.MaxLanes != 0 || v.MaxLaneLength != 0 || v.LaneGates != nil || v.LanePrice != 0 || v.LanePlacePrice != 0 {
		if n.Set("max_lanes", tree.Number(v.MaxLanes)).Set("max_lane_length", tree.Number(v.MaxLaneLength)); v.Priced {
			n.Set("lane_price", number(v.LanePrice)).Set("lane_place_price", tree.Number(v.LanePlacePrice))
		}
	}
	if v.MaxMachines != 0 || len(v.MachinePrices) > 0 {
		n.Set("machine_price", encodeByStation(v.MachinePrices)).Set("max_machines", tree.Number(v.MaxMachines))
	}
}
