package param

// The first temperatures of annealing, as shares of what a typical bad move costs. Workers and rounds take turns
// with the two of a pair, since lines differ. All are by trial: a higher one escapes deeper valleys, but undoes
// more of the starting plan and needs longer to recover.
var (
	// FixedTemperatures follow the beams behind a fixed entry order.
	FixedTemperatures = []float64{0.06, 0.14}
	// FreeTemperatures end the search with a free entry order.
	FreeTemperatures = []float64{0.03, 0.08}
	// OrderTemperatures are for one order of the whole line.
	OrderTemperatures = []float64{0.1, 0.03}
)

// Annealing.
const (
	// ReplanTemperature is the first one in a running line. It is low, since a decision has no time to recover.
	ReplanTemperature = 0.03
	// AnnealLastTemperature is where cooling ends. By trial: more stops short of a local optimum, less idles in one.
	AnnealLastTemperature = 0.015
	// AnnealParkingDivisor divides the last temperature to give the price of a parking. One must earn something, or idle
	// ones drift in and use up the places. By trial: more lets them in, less refuses small gains.
	AnnealParkingDivisor = 4
	// AnnealMoves times the square of the jobs is the length of a round. By trial: more cools more slowly, and restarts less often.
	AnnealMoves = 300
	// AnnealMoveWork is a rough cost of a move besides its evaluation, to turn moves into work.
	AnnealMoveWork = 100
	// AnnealMovesPerStep are made at one temperature, since computing it is slow beside a move.
	AnnealMovesPerStep = 64
	// AnnealSamples bad moves give the typical cost as their median. The caps on tries and
	// on the share keep that cheap where few moves are allowed or the budget is small.
	AnnealSamples     = 100
	AnnealSampleTries = 1000
	AnnealSampleShare = 0.1
	// AnnealSimulateOneIn of the best plans with a clash is simulated. By trial: more saves simulations, and misses more such plans.
	AnnealSimulateOneIn = 32
)

// The moves of annealing. All odds are by trial: what one kind gains, the others lose.
const (
	// SecondShiftOneIn of the moves gets a second shift, since a job's best position may be one that it reaches only by passing.
	SecondShiftOneIn = 4
	// SwapTenths of the moves swap two jobs, and BlockTenths shift a run where neighbours matter. The rest shift one job.
	SwapTenths  = 2
	BlockTenths = 3
	// BlockLengths is how many lengths, from 2 up, such a run can have. Short ones are likelier.
	BlockLengths = 8
	// FurtherFifths is the chance that a move goes one position further. Few places allow only short ones.
	FurtherFifths = 3
)

// Iterated greedy, over orders in package permute and over whole plans in package passing.
const (
	// GreedyUsualTemperature is a share of what one job adds to the objective, after Ruiz and Stützle.
	// The value is by trial: more accepts worse plans, and returns to good ones less often.
	GreedyUsualTemperature = 0.06
	// GreedyCooling is the part of its temperature that a round ends at. By trial: more explores to the end, and refines less.
	GreedyCooling = 0.3
	// GreedyFirstTemperature and GreedyLastTemperature are multiples of the usual one, for the rounds over
	// orders. The last is cooler, since it refines the best order of all workers. The values are by trial.
	GreedyFirstTemperature = 1
	GreedyLastTemperature  = 0.7
	// GreedyFewestRemoved to GreedyMostRemoved jobs are taken out in a step. By trial: more jumps further, and takes longer to repair.
	GreedyFewestRemoved = 2
	GreedyMostRemoved   = 6
	// GreedyLongestRun is the most jobs moved together where neighbours matter. By trial: more keeps runs whole, and is slower.
	GreedyLongestRun = 3
	// PassingParkingPrice is a share of what one job adds, for the reason given at AnnealParkingDivisor. By trial: more refuses small gains.
	PassingParkingPrice = 0.005
	// PassingReach is how many positions an inserted job may gain or lose at a gate, and PassingGates at
	// how many gates. By trial: the insertions to price grow as the reach to the power of the gates.
	PassingReach = 3
	PassingGates = 2
	// PassingShortlist is how many insertions with overtaking are evaluated in full, since their estimates miss some paths.
	// By trial: each further one costs an evaluation.
	PassingShortlist = 3
)

// PassingRounds are the rounds over whole plans, with temperatures as multiples of the usual one. Every second
// worker doubles its own. The last round is cooler, and leaves a little for annealing. The values are by trial.
var PassingRounds = [...]struct{ Share, Temperature float64 }{{0.5, 1.2}, {0.85, 0.8}}

// The genetic algorithm, where the thesis leaves a choice or ga departs from it.
const (
	// GAPenaltyObjective is the objective per job that the thesis's penalty was chosen for. Above it, the penalty is scaled up.
	GAPenaltyObjective = 50
	// GAWheelQuarters of the population get a share of the wheel by fitness. Penalties make the very weakest an outlier that would flatten it.
	GAWheelQuarters = 3
	// GAWheelFloor is every plan's least share, where the best gets 1 more. By trial: more keeps variety, and selects less.
	GAWheelFloor = 0.02
	// GAFarOneIn of the mutations may span any distance. The others span at most GANearReach more than the gate can hold,
	// since few places allow little else. The values are by trial.
	GAFarOneIn  = 8
	GANearReach = 2
)
