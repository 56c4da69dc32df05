package document

import (
	"errors"
	"maps"
	"slices"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// Offer is a quote for additions to the line.
type Offer struct {
	Name string
	// RunningCost is per year.
	Price, RunningCost float64
	Buffers            []line.Buffer
	// Slots holds the extra conveyor slots by the station in front.
	Slots map[string]int
	// Machines holds the further machines by station.
	Machines map[string]int
}

func (s *Scenario) decodeOffers(list *tree.Node) {
	if len(list.Elements()) == 0 {
		list.Fail("there are no offers; list at least one")
	}
	for _, n := range list.Elements() {
		n.Only("name", "price", "running_cost", "buffers", "slots", "machines")
		offer := Offer{
			Name: n.Get("name").Need("give the offer a name").String(), Price: s.decodeMoney(n.Get("price").Need("give the offer's price")),
			RunningCost: s.decodeMoney(n.Get("running_cost")), Buffers: s.decodeBuffers(n.Get("buffers")), Slots: s.decodeSlots(n.Get("slots")),
			Machines: s.decodeMachines(n.Get("machines")),
		}
		if slices.ContainsFunc(s.Invest.Offers, func(o Offer) bool { return o.Name == offer.Name }) {
			n.Get("name").Fail("another offer is already named %q; rename one of them", offer.Name)
		}
		if len(offer.Buffers) == 0 && len(n.Get("slots").Items) == 0 && len(n.Get("machines").Items) == 0 {
			n.Fail("the offer adds nothing; give it buffers, slots or machines")
		}
		if n.Err() == nil {
			p := line.Problem{Line: s.Problem.Line, Objective: s.Problem.Objective}
			p.Line.Buffers = slices.Concat(slices.DeleteFunc(slices.Clone(p.Line.Buffers), offer.replaces), offer.Buffers)
			if slices.ContainsFunc(offer.Buffers, func(b line.Buffer) bool { return b.Inline }) {
				// Every job must fit an inline buffer.
				p.Demand = s.Problem.Demand
			}
			var faults line.Faults
			if errors.As(p.Validate(), &faults) {
				n.Get("buffers").Fail("%s", faults[0].Message)
			}
		}
		s.Invest.Offers = append(s.Invest.Offers, offer)
	}
}

func (o Offer) replaces(old line.Buffer) bool {
	return slices.ContainsFunc(o.Buffers, func(b line.Buffer) bool { return b.Name == old.Name && slices.Equal(b.After, old.After) })
}

func encodeByStation[T int | float64](values map[string]T) *tree.Node {
	n := tree.NewMap()
	for _, station := range slices.Sorted(maps.Keys(values)) {
		n.Set(station, tree.Number(values[station]))
	}
	return orNothing(n)
}

func encodeOffer(o Offer) *tree.Node {
	return tree.NewMap().Set("name", tree.Text(o.Name)).Set("price", tree.Number(o.Price)).Set("running_cost", number(o.RunningCost)).
		Set("buffers", EncodeBuffers(o.Buffers)).Set("slots", encodeByStation(o.Slots)).Set("machines", encodeByStation(o.Machines))
}

func (s *Scenario) decodeSlots(n *tree.Node) map[string]int {
	stations, slots := s.Problem.Line.Stations, map[string]int{}
	for _, item := range n.Entries() {
		i := slices.IndexFunc(stations, func(s line.Station) bool { return s.Name == item.Key })
		if i < 0 || i == len(stations)-1 || !stations[i].Conveyor.Limited {
			item.Fail("no conveyor with a capacity follows a station of this name; name one that has")
			continue
		}
		if b := inlineAfter(&s.Problem.Line, item.Key); b != nil {
			item.Fail("jobs pass through the inline buffer %q here, and use no conveyor; name another station", b.Name)
		}
		slots[item.Key] = item.Count(1, maxPlaces, 1)
	}
	return slots
}

func (s *Scenario) decodeMachines(n *tree.Node) (machines map[string]int) {
	for _, item := range n.Entries() {
		if machines == nil {
			machines = map[string]int{}
		}
		machines[item.Key] = item.Count(1, s.roomForMachines(item), 1)
	}
	return machines
}
