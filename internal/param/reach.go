package param

// Lines of the fast model with many places, or with flow time or tardiness in the objective.
const (
	// FirstReach is the most places at a gate that the beam and the annealer get at once. Their numbers were found on such lines.
	FirstReach = 4
	// ReachClockless is the same where no clock counts. States merge there, so that the beam copes with more, and may give a proof.
	ReachClockless = 24
	// ReachGrowth multiplies the places from one step to the next, for at most ReachSteps. By trial: less finds a better reach, and takes more steps.
	ReachGrowth = 3
	ReachSteps  = 4
	// ReachStepsShare is for all steps, and what the later ones do not use is handed on. By trial: more ranks them more surely.
	ReachStepsShare = 0.3
	// ReachTrialShare is for a short search without clocks, which gets a long one only if it wins. By trial: more misjudges it less often.
	ReachTrialShare = 0.15
	// ReachToSpare is how many places the closing annealing gets beyond those that the best plan fills, since handling takes some.
	ReachToSpare = 4
)

// ReachShare holds the shares of the usual search with a free or a fixed entry order, and of package stages after it.
type ReachShare struct{ FreeEntry, FixedEntry, Stages float64 }

// ReachShares are for a makespan and setups, and ReachSharesLate for flow time or tardiness,
// where package stages is mostly ahead of the beam. The values are by trial.
var (
	ReachShares     = ReachShare{FreeEntry: 0.8, FixedEntry: 0.7, Stages: 0.8}
	ReachSharesLate = ReachShare{FreeEntry: 0.15, FixedEntry: 0.2, Stages: 0.85}
)
