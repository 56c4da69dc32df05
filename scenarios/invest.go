package scenarios

import (
	"cmp"
	"errors"
	"slices"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// InvestTerms say what could be bought and what a better objective is worth.
type InvestTerms struct {
	// Gates are where new places could go. At one that has a gate already, they join its buffer.
	// Nil means every gap without a gate in the line as it is studied, or all gaps if none is free.
	Gates []string
	// Separate allows a new buffer for each gate, Shared one for several. Neither means both.
	Separate, Shared bool
	// MaxPlaces and MaxSlots limit the new places and the extra conveyor slots, each in all.
	MaxPlaces, MaxSlots int
	// Places lists the sizes for sale. Without prices, nil means places that fit any job.
	Places                   []PlacePrice
	GatePrice, ConveyorPrice float64
	// Handling is that of new buffers.
	Handling line.Time
	// Offers, if there are any, are the only candidates.
	Offers []Offer

	// Priced reports that the fields below, and the prices, have meaning.
	Priced bool
	// Budget is the highest price; 0 means none.
	Budget float64
	// Value is money per unit of objective saved in one run.
	Value, RunsPerYear float64
	Years              int
	DiscountRate       float64
	// Upkeep is the yearly running cost as a share of the price, for all but offers.
	Upkeep float64
}

// PlacePrice is a kind of place that is for sale.
type PlacePrice struct{ Size, Price float64 }

// Offer is a quote for additions to the line.
type Offer struct {
	Name string
	// RunningCost is per year.
	Price, RunningCost float64
	Buffers            []line.Buffer
	// Slots holds the extra conveyor slots by the station in front.
	Slots map[string]int
}

const defaultPlaces = 4

func (s *Scenario) decodeInvest(n *tree.Node) {
	money := []string{"place_price", "gate_price", "conveyor_price", "budget", "value", "runs_per_year", "years", "discount_rate", "upkeep", "offers"}
	n.Only(append(money, "gates", "sharing", "max_places", "max_slots", "handling")...)
	const most = 100
	sharing, v := n.Get("sharing").OneOf("separate", "shared", "both"), &s.Invest
	*v = InvestTerms{
		Gates: s.decodeGates(n.Get("gates")), Separate: sharing != "shared", Shared: sharing != "separate", Handling: n.Get("handling").Time(),
		MaxPlaces: n.Get("max_places").Count(0, most, defaultPlaces), Places: []PlacePrice{{Size: line.AnySize}},
		Priced: slices.ContainsFunc(money, func(key string) bool { return n.Get(key).Has() }), Budget: s.decodeMoney(n.Get("budget")),
	}
	if v.Budget == 0 && n.Get("budget").Has() {
		n.Get("budget").Fail("0 buys nothing; raise the budget or remove it")
	}
	if n.Get("conveyor_price").Has() {
		v.MaxSlots = cmp.Or(v.MaxPlaces, defaultPlaces)
	}
	if v.MaxSlots = n.Get("max_slots").Count(0, most, v.MaxSlots); v.Priced {
		s.decodePrices(n)
		v.decodeReturns(n)
	}
}

func (s *Scenario) decodeGates(n *tree.Node) []string {
	if !n.Has() {
		return nil
	}
	stations, possible := s.Problem.Line.Stations, []string{line.Entry}
	for _, station := range stations[:max(1, len(stations))-1] {
		possible = append(possible, station.Name)
	}
	named := n.Strings()
	for _, name := range named {
		if !slices.Contains(possible, name) {
			n.Fail("no gate can follow %q, since it is the last station or none; %s", name, spell.Hint(name, possible))
		}
	}
	return slices.DeleteFunc(possible, func(name string) bool { return !slices.Contains(named, name) })
}

func (s *Scenario) decodePrices(n *tree.Node) {
	v, places := &s.Invest, n.Get("place_price")
	v.GatePrice, v.ConveyorPrice = s.decodeMoney(n.Get("gate_price")), s.decodeMoney(n.Get("conveyor_price"))
	if offers := n.Get("offers"); offers.Has() {
		for _, key := range []string{"place_price", "gate_price", "conveyor_price", "upkeep"} {
			if n.Get(key).Has() {
				n.Get(key).Fail("offers have prices of their own; remove either this or offers")
			}
		}
		for _, key := range []string{"gates", "sharing", "max_places", "max_slots", "handling"} {
			if n.Get(key).Has() {
				n.Get(key).Fail("an offer says itself what it adds, so this would have no effect; remove it, or move it into the offers' buffers")
			}
		}
		s.decodeOffers(offers)
		return
	}
	if v.MaxSlots > 0 {
		n.Get("conveyor_price").Need("give the price of one extra conveyor slot")
	}
	switch {
	case places.Kind == tree.List && len(places.Items) > 0:
		v.Places = s.decodePlacePrices(places)
	case places.Has():
		v.Places[0].Price = s.decodeMoney(places)
	case n.Get("conveyor_price").Has():
		v.MaxPlaces = 0
	default:
		places.Need("give the price of a place, or of each size as [{size: 1, price: 8000}]")
	}
}

func (s *Scenario) decodePlacePrices(list *tree.Node) (prices []PlacePrice) {
	const most = 20
	if len(list.Items) > most {
		list.Fail("more than the limit of %d sizes; group them", most)
		return nil
	}
	for _, n := range list.Elements() {
		n.Only("size", "price")
		p := PlacePrice{decodeSize(n.Get("size")), s.decodeMoney(n.Get("price").Need("give the price of one such place"))}
		at := 0
		for at < len(prices) && prices[at].Size < p.Size {
			at++
		}
		if p.Size == 0 || at < len(prices) && prices[at].Size == p.Size {
			n.Get("size").Fail("the size is 0 or listed twice; give each place a size of its own above 0")
		}
		prices = slices.Insert(prices, at, p)
	}
	return prices
}

func (s *Scenario) decodeMoney(n *tree.Node) float64 {
	amount := n.Amount(0)
	if cell.PointMayGroup(n.Raw) {
		s.note("%s: %s is read with a decimal point, as %v; if it separates thousands, leave it out", n.Where(), n.Raw, amount)
	}
	return amount
}

func (v *InvestTerms) decodeReturns(n *tree.Node) {
	v.Value = n.Get("value").Need("say what one unit of objective saved in one run is worth").Amount(0)
	v.RunsPerYear = n.Get("runs_per_year").Need("say how often a run like this one takes place in a year").Amount(0)
	v.Years = n.Get("years").Need("say over how many years the savings count").Count(1, 100, 1)
	share := func(key string) float64 {
		x := n.Get(key).Amount(0)
		if x > 1 {
			n.Get(key).Fail("%v would be %v%% a year; write a share, such as 0.08 for 8%%", x, 100*x)
		}
		return x
	}
	v.DiscountRate, v.Upkeep = share("discount_rate"), share("upkeep")
}

func (s *Scenario) decodeOffers(list *tree.Node) {
	if len(list.Elements()) == 0 {
		list.Fail("there are no offers; list at least one")
	}
	for _, n := range list.Elements() {
		n.Only("name", "price", "running_cost", "buffers", "slots")
		offer := Offer{
			Name: n.Get("name").Need("give the offer a name").String(), Price: s.decodeMoney(n.Get("price").Need("give the offer's price")),
			RunningCost: s.decodeMoney(n.Get("running_cost")), Buffers: decodeBuffers(n.Get("buffers")), Slots: s.decodeSlots(n.Get("slots")),
		}
		if slices.ContainsFunc(s.Invest.Offers, func(o Offer) bool { return o.Name == offer.Name }) {
			n.Get("name").Fail("another offer is already named %q; rename one of them", offer.Name)
		}
		if len(offer.Buffers) == 0 && len(n.Get("slots").Items) == 0 {
			n.Fail("the offer adds nothing; give it buffers or slots")
		}
		if n.Err() == nil {
			p := line.Problem{Line: s.Problem.Line, Objective: s.Problem.Objective}
			p.Line.Buffers = slices.Concat(p.Line.Buffers, offer.Buffers)
			var faults line.Faults
			if errors.As(p.Validate(), &faults) {
				n.Get("buffers").Fail("%s", faults[0].Message)
			}
		}
		s.Invest.Offers = append(s.Invest.Offers, offer)
	}
}

func (s *Scenario) decodeSlots(n *tree.Node) map[string]int {
	stations, slots := s.Problem.Line.Stations, map[string]int{}
	for _, item := range n.Entries() {
		i := slices.IndexFunc(stations, func(s line.Station) bool { return s.Name == item.Key })
		if i < 0 || i == len(stations)-1 || !stations[i].Conveyor.Limited {
			item.Fail("no conveyor with a capacity follows a station of this name; name one that has")
			continue
		}
		slots[item.Key] = item.Count(1, maxPlaces, 1)
	}
	return slots
}
