package param

// How an order without clocks is priced, and what it expects of jobs that are not yet known.
const (
	// SlackSetupShare is the share of its setup time that a station with time to spare still costs the line, since setups come in bunches.
	SlackSetupShare = 0.15
	// JobsDelayed is about how many jobs a delay reaches before a line that keeps up with its arrivals has made it good.
	JobsDelayed = 10
	// ForecastStretch is the mean length of the stretches of past jobs that make up a forecast: enough to hold a batch, and few enough for forecasts to differ.
	ForecastStretch = 20
	// ForecastTries draws find a past job like the last one known, unless its kind is rare.
	ForecastTries = 30
)

// The beam over runs of like jobs.
const (
	// RunCrowding is the share of a usual setup that is charged for each kind left in the buffer. By trial: more favours
	// runs that clear rare kinds, less favours long runs. Each pass draws it within RunCrowdingSpread, so that workers differ.
	RunCrowding       = 0.45
	RunCrowdingSpread = 0.15
	// RunRivals is against how many of the best stores each further one is held. By trial: more drops more that are outdone, and costs width.
	RunRivals = 256
	// RunWidthGrowth is from one pass to the next, so that the narrow passes together cost a third of the last.
	RunWidthGrowth = 4
	// RunPassShare of the budget left is planned for, since a pass that is cut short is lost.
	RunPassShare = 0.7
	// RunMostStores bounds the width times the runs, and so the memory, to some tens of megabytes.
	RunMostStores = 1 << 20
)

// Rollouts of the greedy rule over made-up futures.
const (
	// RolloutTurns, and RolloutTurnsPerPlace for each place, is how far a rollout goes: until the buffer has
	// turned over, and so forgotten the choice. By trial: further adds noise, and leaves fewer futures.
	RolloutTurns         = 35
	RolloutTurnsPerPlace = 1.8
	// RolloutFading is the last part of a rollout, over which setups cease to count. By trial: more lessens the noise, and shortens the sight.
	RolloutFading = 0.3
	// RolloutOptions are tried, in the greedy rule's order. By trial: later ones hardly ever win.
	RolloutOptions = 7
	// RolloutPrior is how many futures the greedy rule's opinion is worth with no job in view beyond the buffer. It is divided
	// by one more than those jobs, which the rule ignores. By trial: less lets noise decide, and more wastes the lookahead.
	RolloutPrior = 600.0
	// RolloutFewestFutures for each option make the comparison better than the greedy rule's own. RolloutMostFutures in a round settle it.
	RolloutFewestFutures = 8
	RolloutMostFutures   = 100
)

// Gates planned one after the other, with all jobs known.
const (
	// LargeBuffer is the fewest places for which a line that the fast model covers is also searched without clocks. Below it, the model's beam sees all that matters.
	LargeBuffer = 5
	// OwnOrderBuffer is the capacity from which a gate makes an order of its own, so that the gate before need not look beyond it. By trial.
	OwnOrderBuffer = 12
	// GateRaceShare is for GateRaceRuns short searches that choose the tuning. By trial: more chooses more surely, and shortens the long one.
	GateRaceShare = 0.25
	GateRaceRuns  = 11
	// StockStep multiplies the stock from one try to the next, so that five tries span a buffer of a thousand.
	StockStep = 4
	// FewPlaces are tried in place of a larger buffer. By trial: they hold most of its gain where time is dear.
	FewPlaces = 16
	// GateHopeless times the best objective is more than a longer search makes good.
	GateHopeless = 1.05
	// GateShare is for the long search where no time is in the objective, since it then sees nearly all. GateShareTimed
	// and, up to GateFewJobs, GateShareFewJobs leave more to the searches that know the clocks. The values are by trial.
	GateShare        = 0.97
	GateShareTimed   = 0.6
	GateShareFewJobs = 0.3
	GateFewJobs      = 60
	// RunShare of a gate's budget is for the beam over runs where only setups count, and RunShareMixed where it just gives a start.
	RunShare      = 0.8
	RunShareMixed = 0.15
	// RunMostKinds is where copying a count for each kind costs more than counting saves.
	RunMostKinds = 400
)

// LaterShares are tried for the stations behind the next gate. The first suits a small buffer there.
var LaterShares = []float64{0.3, 0, 1}

// Planning at one gate of a running line.
const (
	// PlannerDecisionWork is about a millisecond. What a decision leaves unspent is kept, up to PlannerSavedDecisions, since within a run there is nothing to decide.
	PlannerDecisionWork   = 4e5
	PlannerSavedDecisions = 8
	// PlannerMemory is the fewest past jobs from which forecasts are drawn: a day of a car plant. PlannerMemoryPerPlace takes over for large buffers.
	PlannerMemory         = 1000
	PlannerMemoryPerPlace = 4
)
