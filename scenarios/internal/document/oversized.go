package document

import (
	"slices"

	"github.com/linesim/linesim/internal/tree"
)

const (
	maxCount          = 1_000_000_000
	maxPlaces         = 5000
	maxStations       = 1000
	maxMachines       = 1000
	maxLaneLength     = 1000
	maxWindow         = 10_000
	maxRules          = 2000 // of all stations
	maxModels         = 10_000
	maxOffers         = 200
	maxOfferedBuffers = 2000
	maxGates          = 10_000
)

// oversized refuses the lists whose lengths multiply in time or memory, before any of them is read.
func oversized(root *tree.Node) (found bool) {
	limit := func(list *tree.Node, most int) {
		if len(list.Items) > most {
			list.Fail("%d %s are more than the limit of %d; use fewer", len(list.Items), list.Key, most)
			found = true
		}
	}
	// The readers of these blocks have not respelled their keys yet.
	root.Get("invest").Respell("gates", "offers")
	limit(root.Get("stations"), maxStations)
	limit(root.Get("buffers"), maxStations)
	limit(root.Get("models"), maxModels)
	limit(root.Find("invest.gates"), maxStations)
	rules := 0
	for _, station := range root.Get("stations").Items {
		spacing := station.Respell("spacing").Get("spacing")
		if rules += len(spacing.Items); rules > maxRules {
			spacing.Fail("the stations have more than the limit of %d spacing rules in all; use fewer", maxRules)
			return true
		}
	}
	offers := root.Find("invest.offers")
	limit(offers, maxOffers)
	buffers := slices.Clone(root.Get("buffers").Items)
	for _, offer := range offers.Items {
		buffers = append(buffers, offer.Respell("buffers").Get("buffers").Items...)
	}
	if !found && len(buffers) > maxOfferedBuffers {
		offers.Fail("the offers have more than the limit of %d buffers in all; use fewer", maxOfferedBuffers)
		return true
	}
	gates := 0
	for _, buffer := range buffers {
		after := buffer.Respell("after").Get("after")
		if gates += len(after.Items); gates > maxGates {
			after.Fail("the buffers have more than the limit of %d gates in all; use fewer", maxGates)
			return true
		}
	}
	return found
}
