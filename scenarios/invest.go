package scenarios

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/document"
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
	// Inline has every job pass through a new buffer, which then has one gate.
	Inline bool
	// LaneGates are where a bank of lanes could go or grow. Nil means the banks that the line has, or without any, Gates.
	LaneGates []string
	// MaxLanes limits the new lanes in all, and MaxLaneLength the length to which a lane is built or extended.
	MaxLanes, MaxLaneLength int
	// LanePrice is for each new lane, and LanePlacePrice for each further job that the lanes hold.
	LanePrice, LanePlacePrice float64
	// MachinePrices holds the price of a further machine by station, and MaxMachines limits them in all.
	MachinePrices map[string]float64
	MaxMachines   int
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
	// JobsPerYear is the yearly volume. It stands in place of RunsPerYear, which is then 0.
	JobsPerYear float64
	// Currency is shown beside amounts of money.
	Currency string
}

// PlacePrice is a kind of place that is for sale.
type PlacePrice struct{ Size, Price float64 }

// Offer is a quote for additions to the line.
type Offer struct {
	Name string
	// RunningCost is per year.
	Price, RunningCost float64
	// Buffers are added to the line's. One with the name and the gates of a buffer of the line replaces that.
	Buffers []line.Buffer
	// Slots holds the extra conveyor slots by the station in front.
	Slots map[string]int
	// Machines holds the further machines by station.
	Machines map[string]int
}

// The types are declared in both packages, since an alias would hide their fields from the documentation.

func investFromDocument(v document.Invest) InvestTerms {
	places := converted(v.Places, func(p document.PlacePrice) PlacePrice { return PlacePrice(p) })
	offers := converted(v.Offers, func(o document.Offer) Offer { return Offer(o) })
	return InvestTerms{
		Gates: v.Gates, Separate: v.Separate, Shared: v.Shared, MaxPlaces: v.MaxPlaces, MaxSlots: v.MaxSlots,
		Places: places, GatePrice: v.GatePrice, ConveyorPrice: v.ConveyorPrice, Handling: v.Handling,
		Inline: v.Inline, LaneGates: v.LaneGates, MaxLanes: v.MaxLanes, MaxLaneLength: v.MaxLaneLength,
		LanePrice: v.LanePrice, LanePlacePrice: v.LanePlacePrice, MachinePrices: v.MachinePrices, MaxMachines: v.MaxMachines,
		Offers: offers, Priced: v.Priced, Budget: v.Budget, Value: v.Value,
		RunsPerYear: v.RunsPerYear, Years: v.Years, DiscountRate: v.DiscountRate, Upkeep: v.Upkeep,
		JobsPerYear: v.JobsPerYear, Currency: v.Currency,
	}
}

func (v InvestTerms) toDocument() document.Invest {
	places := converted(v.Places, func(p PlacePrice) document.PlacePrice { return document.PlacePrice(p) })
	offers := converted(v.Offers, func(o Offer) document.Offer { return document.Offer(o) })
	return document.Invest{
		Gates: v.Gates, Separate: v.Separate, Shared: v.Shared, MaxPlaces: v.MaxPlaces, MaxSlots: v.MaxSlots,
		Places: places, GatePrice: v.GatePrice, ConveyorPrice: v.ConveyorPrice, Handling: v.Handling,
		Inline: v.Inline, LaneGates: v.LaneGates, MaxLanes: v.MaxLanes, MaxLaneLength: v.MaxLaneLength,
		LanePrice: v.LanePrice, LanePlacePrice: v.LanePlacePrice, MachinePrices: v.MachinePrices, MaxMachines: v.MaxMachines,
		Offers: offers, Priced: v.Priced, Budget: v.Budget, Value: v.Value,
		RunsPerYear: v.RunsPerYear, Years: v.Years, DiscountRate: v.DiscountRate, Upkeep: v.Upkeep,
		JobsPerYear: v.JobsPerYear, Currency: v.Currency,
	}
}

// converted keeps nil apart from empty, since nil stands for a default.
func converted[From, To any](values []From, convert func(From) To) []To {
	if values == nil {
		return nil
	}
	out := make([]To, len(values))
	for k, v := range values {
		out[k] = convert(v)
	}
	return out
}
