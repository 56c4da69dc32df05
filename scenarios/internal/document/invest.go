package document

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// Invest is the invest block. scenarios.Invest has the same fields, and says what they mean.
type Invest struct {
	Gates                    []string
	Separate, Shared         bool
	MaxPlaces, MaxSlots      int
	Places                   []PlacePrice
	GatePrice, ConveyorPrice float64
	Handling                 line.Time
	Inline                   bool
	LaneGates                []string
	MaxLanes, MaxLaneLength  int
	LanePrice                float64
	LanePlacePrice           float64
	MachinePrices            map[string]float64
	MaxMachines              int
	Offers                   []Offer
	Priced                   bool
	Budget                   float64
	Value, RunsPerYear       float64
	Years                    int
	DiscountRate             float64
	Upkeep                   float64
	JobsPerYear              float64
	Currency                 string
}

// PlacePrice is a kind of place that is for sale.
type PlacePrice struct{ Size, Price float64 }

const (
	defaultPlaces = 4
	maxNewPlaces  = 1000
)

func (s *Scenario) decodeInvest(n *tree.Node) {
	money := []string{"place_price", "gate_price", "conveyor_price", "budget", "value", "runs_per_year", "years", "discount_rate", "upkeep", "offers"}
	money = slices.Concat(money, plantPrices, []string{"jobs_per_year", "currency"})
	n.Only(append(slices.Concat(money, plantLimits), "gates", "sharing", "max_places", "max_slots", "handling")...)
	sharing, v := n.Get("sharing").OneOf("separate", "shared", "both"), &s.Invest
	*v = Invest{
		Gates: s.decodeGates(n.Get("gates")), Separate: sharing != "shared", Shared: sharing != "separate", Handling: s.decodeTime(n.Get("handling")),
		MaxPlaces: n.Get("max_places").Count(0, maxNewPlaces, defaultPlaces), Places: []PlacePrice{{Size: line.AnySize}},
		Priced: slices.ContainsFunc(money, func(key string) bool { return n.Get(key).Has() }), Budget: s.decodeMoney(n.Get("budget")),
	}
	if v.Budget == 0 && n.Get("budget").Has() {
		n.Get("budget").Fail("0 buys nothing; raise the budget or remove it")
	}
	if n.Get("conveyor_price").Has() {
		v.MaxSlots = cmp.Or(v.MaxPlaces, defaultPlaces)
	}
	s.decodePlantTerms(n)
	if v.MaxSlots = n.Get("max_slots").Count(0, maxPlaces, v.MaxSlots); v.Priced {
		s.decodePrices(n)
		s.decodeReturns(n)
	}
}

func encodeInvest(v Invest) *tree.Node {
	n := tree.NewMap()
	if v.Offers == nil {
		encodeCandidates(n, v)
		encodePlantTerms(n, v)
	} else {
		n.Set("offers", tree.ListOf(v.Offers, encodeOffer))
	}
	if v.Priced {
		n.Set("budget", number(v.Budget)).Set("value", tree.Number(v.Value)).Set("jobs_per_year", number(v.JobsPerYear))
		if v.JobsPerYear == 0 || v.RunsPerYear != 0 {
			n.Set("runs_per_year", tree.Number(v.RunsPerYear))
		}
		n.Set("years", tree.Number(v.Years)).Set("discount_rate", number(v.DiscountRate)).Set("currency", text(v.Currency))
	}
	return orNothing(n)
}

func encodeCandidates(n *tree.Node, v Invest) {
	if v.Gates != nil {
		n.Set("gates", tree.ListOf(v.Gates, tree.Text))
	}
	if v.Separate != v.Shared {
		n.Set("sharing", tree.Text(map[bool]string{false: "separate", true: "shared"}[v.Shared]))
	}
	if unset := v.MaxPlaces == 0 && v.Places == nil && v.MaxSlots == 0; !unset && v.MaxPlaces != defaultPlaces {
		n.Set("max_places", tree.Number(v.MaxPlaces))
	}
	if n.Set("max_slots", number(v.MaxSlots)).Set("handling", encodeTime(v.Handling)); !v.Priced {
		return
	}
	n.Set("place_price", orNothing(tree.ListOf(v.Places, func(p PlacePrice) *tree.Node {
		return tree.NewMap().Set("size", encodeSize(p.Size)).Set("price", tree.Number(p.Price))
	}))).Set("gate_price", number(v.GatePrice)).Set("upkeep", number(v.Upkeep))
	if v.MaxSlots > 0 || v.ConveyorPrice != 0 {
		n.Set("max_slots", tree.Number(v.MaxSlots)).Set("conveyor_price", tree.Number(v.ConveyorPrice))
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
	named := s.decodeGateNames(n)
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
		for _, key := range append([]string{"place_price", "gate_price", "conveyor_price", "upkeep"}, plantPrices...) {
			if n.Get(key).Has() {
				n.Get(key).Fail("offers have prices of their own; remove either this or offers")
			}
		}
		for _, key := range append([]string{"gates", "sharing", "max_places", "max_slots", "handling"}, plantLimits...) {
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
	case n.Get("conveyor_price").Has() || hasAny(n, plantPrices...):
		v.MaxPlaces = 0
	default:
		places.Need("give the price of a place, or of each size as [{size: 1, price: 8000}]")
	}
	v.checkPlantPrices(n)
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
	s.notePoint(n)
	return amount
}

func (s *Scenario) decodeReturns(n *tree.Node) {
	v := &s.Invest
	v.Value = s.decodeMoney(n.Get("value").Need("say what one unit of objective saved in one run is worth"))
	switch runs, jobs := n.Get("runs_per_year"), n.Get("jobs_per_year"); {
	case !jobs.Has():
		v.RunsPerYear = runs.Need("give the yearly volume as jobs_per_year, or else say how often a run like this one takes place in a year").Amount(0)
	case runs.Has():
		runs.Fail("jobs_per_year gives the yearly volume already; remove one of the two")
	default:
		// As with money, a point in it may have been meant to separate thousands.
		if v.JobsPerYear = s.decodeMoney(jobs); v.JobsPerYear < 1 {
			jobs.Fail("less than one job a year saves nothing; write how many jobs the line makes in a year")
		}
	}
	const longestCurrency = 12
	if v.Currency = n.Get("currency").String(); utf8.RuneCountInString(v.Currency) > longestCurrency {
		n.Get("currency").Fail("more than %d characters do not fit beside each amount; write a code or a sign, such as EUR", longestCurrency)
	}
	v.Years = n.Get("years").Need("say over how many years the savings count").Count(1, 100, 1)
	share := func(key string) float64 {
		x := n.Get(key).Share(0)
		if x > 1 {
			n.Get(key).Fail("%v would be %v%% a year; write a share, such as 0.08 for 8%%", x, 100*x)
		}
		return x
	}
	v.DiscountRate, v.Upkeep = share("discount_rate"), share("upkeep")
}
