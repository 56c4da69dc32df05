package param

import "math"

// Cooling holds the first and the last softness and temperature for annealing a soft makespan, as shares of a visit's mean time.
// All are by trial. More softness lets a job get past others, but its optimum lies further from that of the makespan.
type Cooling struct{ Softness, Temperature [2]float64 }

// At returns the softness and the temperature once a share of the budget is used.
func (c Cooling) At(used, mean float64) (softness, temperature float64) {
	between := func(x [2]float64) float64 { return mean * x[0] * math.Pow(x[1]/x[0], used) }
	return between(c.Softness), between(c.Temperature)
}

// CoolingSteps is how often they change, since all lengths are then scaled anew.
const CoolingSteps = 50

var (
	// CriticalCooling follows an arrangement by prices.
	CriticalCooling = Cooling{Softness: [2]float64{0.07, 0.015}, Temperature: [2]float64{0.004, 0.001}}
	// CriticalLastCooling refines the best plan of all rounds.
	CriticalLastCooling = Cooling{Softness: [2]float64{0.05, 0.01}, Temperature: [2]float64{0.003, 0.0007}}
	// CrossingCooling follows the search for one order.
	CrossingCooling = Cooling{Softness: [2]float64{0.2, 0.025}, Temperature: [2]float64{0.008, 0.0007}}
)

// Shops whose stages take the jobs in any order, in package critical.
const (
	// CriticalLeastPlaces is the fewest at each gate with which such plans have a chance to run as computed.
	CriticalLeastPlaces = 8
	// CriticalOrderShare is for a first plan by package stages. Where prices cannot arrange the jobs, it is CriticalOrderShareAlone.
	CriticalOrderShare      = 0.01
	CriticalOrderShareAlone = 0.4
	// CriticalProbeShare is for a short round that shows whether the buffers are large enough.
	// They are not if the simulator takes more than CriticalMisfit times as long as computed.
	CriticalProbeShare = 0.02
	CriticalMisfit     = 1.005
	// CriticalRoundsShare is for rounds that each begin anew, and the rest refines the best. By trial: that gains little.
	CriticalRoundsShare = 0.92
	// CriticalRoundWork times the visits times the makespan in mean visits is the length of a round, with the trade of AnnealMoves.
	CriticalRoundWork = 4e4
	// CriticalTries is the moves for each visit in a sweep. By trial: more spreads the sweep's own cost, and passes changes on to other stages less often.
	CriticalTries = 2
)

// Arranging jobs by prices.
const (
	// PriceShare of a round is for the prices, and the rest for annealing. By trial, from 0.4 to 0.8 does as well.
	PriceShare = 0.6
	// PriceCellsPerVisit is the grid's cells in a mean visit, if the budget then covers PriceRounds routes of each job. With less, the grid
	// gives way down to PriceCoarseCellsPerVisit, then the rounds down to PriceLeastRounds, and then the grid again.
	// By trial: a finer grid fits the jobs better, and leaves fewer rounds for the prices.
	PriceCellsPerVisit       = 10
	PriceLeastCellsPerVisit  = 2
	PriceCoarseCellsPerVisit = 4
	PriceLeastRounds         = 25
	PriceRounds              = 150
	// PriceMostCells bounds the memory, and keeps the cost of a route within 32 bits.
	PriceMostCells = 1 << 13
)

var (
	// PriceStep holds the first and last share of a cell's overload by which its price rises in a round.
	// By trial: more finds the prices' level sooner, and less lets the jobs settle.
	PriceStep = [2]float64{3, 0.15}
	// PriceTargets are the makespans aimed at in turn, as shares of the way from the bound to the best plan.
	// By trial: too short a time does little harm unless the bound is weak, and too long a one leaves the ends idle.
	PriceTargets = [...]float64{0, -0.1, 0.5}
)

// Overtaking behind one order of many jobs, in package crossing.
const (
	// CrossingLeastJobs is from where a budget of seconds leaves one order far from its optimum, so that it must get nearly all.
	CrossingLeastJobs = 70
	// GreedyShareBeforeCrossing of the last round of iterated greedy is kept. The rest, about 4% of the whole budget, is for overtaking.
	GreedyShareBeforeCrossing = 0.6
	// CrossingShare of that is for package crossing, up to CrossingPlans evaluations, beyond which it gains nothing.
	CrossingShare = 0.9
	CrossingPlans = 4e4
	// CrossingLateShare of the budget is gone by then, unless the one order was proved early. Only in that case do beams follow.
	CrossingLateShare = 0.9
	// CrossingPrice times the temperature is the price of overtaking at a gate. Without it, chance fills the plan with overtaking.
	// It is multiplied by CrossingRaise after each sweep that leaves too few places. By trial: more refuses small gains.
	CrossingPrice = 7
	CrossingRaise = 1.1
	// CrossingFarOneIn of the moves take a job past two others.
	CrossingFarOneIn = 3
)
