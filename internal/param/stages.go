package param

import "math"

// At returns the softness and the temperature when a share of the budget is used.
func (c Cooling) At(used, mean float64) (softness, temperature float64) {
	between := func(x [2]float64) float64 { return mean * x[0] * math.Pow(x[1]/x[0], used) }
	return between(c.Softness), between(c.Temperature)
}

var CrossingCooling = Cooling{[2]float64{0.2, 0.025}, [2]float64{0.008, 0.0007}}
var CrossingPrice, CrossingWindow, CrossingShare, CrossingFarOneIn = 7.0, 6, 0.9, 3
const GreedyShareBeforeCrossing = 0.6
const CrossingRaise = 1.1
var CrossingLeastJobs = 70

// Cooling holds the first and last value of what package critical cools, as multiples of a visit's mean time.
type Cooling struct{ Softness, Temperature [2]float64 }

var CriticalCooling = Cooling{[2]float64{0.07, 0.015}, [2]float64{0.004, 0.001}}
var StagesLoadPowers = [...]float64{1, 6}
var (
	CriticalTries          = 2
	StagesWholeTemperature = 0.02
	StagesLastTemperature  = 0.015
	StagesWholeShare       = 0.3
	StagesAmpleMoves       = 30.0
	StagesSoftness         = 1.0
	StagesShare            = 0.9
	StagesEntryOdds        = 2
)

const (
	CriticalLeastPlaces = 8
	CriticalVisitWork   = 6
	CriticalTryWork     = 12
	CoolingSteps       = 50
	StagesChainReach    = 20
	StagesFarOneIn      = 2
	StagesSwapTenths    = 4
	StagesFreeTenths    = 4
	StagesAdvanceTenths = 2
	StagesReachPerPlace = 3
	StagesStartShare    = 0.3
	StagesMoveWork      = 30
	StagesMostDelayed   = 2000
	StagesIdleShare     = 0.2
)

var (
	PriceStep                = [2]float64{3, 0.15}
	PriceRounds              = 100
	PriceCellsPerVisit       = 10.0
	PriceOffset        int32 = 4
	PriceTarget              = 0.01
	PriceShare               = 0.6
)

const (
	PricePlanWork           = 40
	PriceMostCells          = 1 << 13
	PriceLeastCellsPerVisit = 2
)

var (
	TimeShareJobs           = 20.0
	StagesTemperatures      = [2]float64{0.04, 0.15}
	CriticalOrderShare      = 0.01
	CriticalOrderShareAlone = 0.3
	CriticalProbeShare      = 0.02
	CriticalRoundsShare     = 0.9
	CriticalRoundWork       = 2e4
	StagesRoundMoves        = 100.0
	PriceTargets            = [...]float64{0, -0.1, 0.5}
	CriticalLastCooling     = Cooling{[2]float64{0.05, 0.01}, [2]float64{0.003, 0.0007}}
)

const TimeMostRounds = 50

var StagesEntryShare = 0.55
var StagesWindow, StagesWindowPerPlace, StagesMostWindow, StagesFirstPassShare = 30, 1, 100, 0.25
