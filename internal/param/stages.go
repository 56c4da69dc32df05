package param

// Plants, by evaluators that know the clocks.
const (
	// TimeShare leaves a little for annealing by the simulator, which alone sees all choices. Below
	// TimeShareJobs, that is fast enough to get a part that grows as the jobs get fewer.
	TimeShare     = 0.98
	TimeShareJobs = 20
	// TimeMostRounds bounds the rounds, since each simulates some plans.
	TimeMostRounds = 50
)

// Package stages: what gets which share.
const (
	// StagesEntryShare is for the entry order alone, with the jobs passing all gates as they come, since
	// waits there tie jobs down. By trial: more leaves less for the gates.
	StagesEntryShare = 0.55
	// StagesStartShare bounds what the rules for a first plan may cost.
	StagesStartShare = 0.3
	// StagesWholeShare is for moving jobs far, before the windows. By trial: more mends the rule's order further, and leaves less for the detail.
	StagesWholeShare = 0.25
	// StagesFirstPassShare is for a first pass of windows, which shows how many places are of use. By trial: more shortens the second.
	StagesFirstPassShare = 0.25
	// StagesAmpleMoves times the square of the jobs is enough to anneal a plan as a whole, without windows.
	StagesAmpleMoves = 30
	// StagesRoundMoves times the square of the jobs is the length of a round, with the trade of AnnealMoves.
	StagesRoundMoves = 100
)

// Package stages: the windows.
const (
	// StagesWindow is the jobs of a window. The places that a plan fills are added, up to
	// StagesMostWindow. By trial: more sees further, and makes each move dearer.
	StagesWindow     = 30
	StagesMostWindow = 100
	// StagesSoftness is how much stations count that are not the bottleneck of the rest, as in Estimate.Softness.
	StagesSoftness = 1
	// StagesMostDelayed bounds the later jobs that are looked at to price a delay, which keeps a pass linear in the jobs.
	StagesMostDelayed = 2000
	// StagesIdleShare of a delay counts for the makespan though the line will wait for an arrival, since that wait is only a guess.
	StagesIdleShare = 0.2
)

// Package stages: the moves. All odds are by trial: what one kind gains, the others lose.
const (
	// StagesEntryOdds moves change a free entry order for each one of another kind, and StagesSwapTenths of them swap two jobs.
	StagesEntryOdds  = 2
	StagesSwapTenths = 4
	// StagesFarOneIn of the moves may go any distance.
	StagesFarOneIn = 2
	// At a gate, StagesFreeTenths of the moves end a job's wait, and StagesAdvanceTenths let some jobs wait for one. The rest make one wait.
	StagesFreeTenths    = 4
	StagesAdvanceTenths = 2
	// StagesReachPerPlace times the places is the most positions for which a move makes a job wait.
	StagesReachPerPlace = 3
	// StagesWholeTemperature is the first of the pass that moves jobs far. It is low, since that has no time to recover.
	StagesWholeTemperature = 0.02
)

var (
	// StagesTemperatures are first temperatures, as FreeTemperatures are.
	StagesTemperatures = [...]float64{0.04, 0.15}
	// StagesChainReaches are how many jobs a first order looks ahead for the least setup. More saves setups, and strays further from its rule.
	StagesChainReaches = [...]int{5, 20, 150}
	// StagesLoadPowers weigh a job's times by the stations' loads, for first orders with short jobs first: mildly, and nearly by the bottleneck alone.
	StagesLoadPowers = [...]float64{1, 6}
)
