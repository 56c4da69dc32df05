package param

// Estimate sets how a beam guesses the rest of a partial plan.
type Estimate struct {
	// Setups is the share of its mean setup that a job is expected to need.
	Setups float64
	// Softness is how much stations count that are not the bottleneck for now.
	Softness float64
}

var (
	// GateEstimates are raced behind a fixed entry order, since no guess suits all lines. They
	// were found by trial, and the usual winner is first. Each further one narrows the race.
	GateEstimates = [...]Estimate{
		{Setups: 0.85, Softness: 1.5}, {Setups: 0.9, Softness: 4}, {Setups: 0.65, Softness: 1},
		{Setups: 1, Softness: 0.3}, {Setups: 0.55, Softness: 3}, {Setups: 0.3, Softness: 1},
	}
	// EntryEstimates are for building an entry order, whose free choice avoids more setups. They were found by trial.
	EntryEstimates = [...]Estimate{{Setups: 0.5, Softness: 1}, {Setups: 0.2, Softness: 3}}
)

// SharedEstimates is how many of GateEstimates are raced where gates share places. Each is then tried with five quotas.
const SharedEstimates = 3

// Widening. A pass that cannot finish is wasted, so the last one is sized to what is left.
const (
	// WidenFill is the part of what is left that the last pass plans on. By trial: more risks ending at width 1.
	WidenFill = 0.7
	// WidenStep is the growth while the budget affords more than WidenMostGrowth, too far to predict the cost.
	// By trial: a larger step wastes less on early passes, and may overshoot a width that would do.
	WidenStep       = 4
	WidenMostGrowth = 24
	// TwoEndedFill, TwoEndedStep and TwoEndedMostGrowth are the same for the two-ended beam of package permute.
	TwoEndedFill       = 0.85
	TwoEndedStep       = 3
	TwoEndedMostGrowth = 12
)

// Perturbed passes. One wide pass outgrows the cache, and differing passes win in different stretches.
const (
	// PerturbedPasses is how many a worker aims at. By trial: more gives more to splice, each narrower.
	PerturbedPasses = 4
	// PerturbedLeaders is how many of the best tunings take turns. By trial: more gives variety from worse tunings.
	PerturbedLeaders = 3
	// PerturbedSetups is the most by which Estimate.Setups is moved. By trial, with the same trade.
	PerturbedSetups = 0.15
	// PerturbedFill and PerturbedMostGrowth size the next pass, as WidenFill and WidenMostGrowth do.
	PerturbedFill       = 0.9
	PerturbedMostGrowth = 8
	// PerturbedLeastGrowth ends the passes, since a much narrower one rarely adds anything.
	PerturbedLeastGrowth = 0.3
)

// What a beam keeps.
const (
	// BeamWidthPerVariant is the width that earns one more state that differs from a kept one in clocks
	// alone. By trial: more keeps the beam diverse, and loses states whose clocks would have won.
	BeamWidthPerVariant = 400
	// BeamMostStays bounds the stays that a state tracks. A gate that runs far ahead in time
	// would otherwise fill the list, and book places that the gates behind it could use better.
	BeamMostStays = 40
	// BeamPlans is how many plans a pass returns where the model is not exact. Each costs a simulation.
	BeamPlans = 4
)

// How a beam rates a partial plan.
const (
	// NoiseOfTimes and NoiseOfSetups are the parts of a mean time and a mean setup by which a job is expected to
	// shift a station's path. By trial: raising both is the same as raising Estimate.Softness.
	NoiseOfTimes  = 0.1
	NoiseOfSetups = 0.5
	// NoiseMostJobs bounds the jobs over which that adds up. By trial: more blurs the bottleneck on long demands.
	NoiseMostJobs = 100
	// BacklogWeight charges for queues behind gates, in full while BacklogJobs are still to come. Without it
	// the gain fades with the length of the stream. By trial: more keeps places usable, and forgoes savings now.
	BacklogWeight = 0.22
	BacklogJobs   = 2000
	// FitGaps is how many of the coming gaps a parked job is tried in. By trial: more sees further, and is slower.
	FitGaps = 6
	// FitWaitCost is what each further gap costs, in mean setups, since waiting takes up a place. By trial: more parks less.
	FitWaitCost = 0.03
	// FitLaterSegments is how much each later segment counts. It is below 1, since its gate may change the order again.
	FitLaterSegments = 0.6
	// FitWeight is the share of the correction that counts. By trial: more relies on gaps that the job may never get.
	FitWeight = 0.4
	// FitSamples is how many jobs give the means that the correction is measured from. More slows the start of every pass.
	FitSamples = 40
	// TwoEndedIdleWeight weighs idle time against the bound early in an order. By trial: more prefers tight ends to a low bound.
	TwoEndedIdleWeight = 0.03
)

// How a plan is judged whose last job is not the last to come.
const (
	// ParkedRebate is the share of a setup's price that is let off for a job that is still parked when the known jobs end.
	// It need not really leave then, and a like job may yet come. By trial: more holds jobs back for longer.
	ParkedRebate = 0.5
	// BottleneckExponent makes a station a tenth less loaded than the busiest count a third as much.
	BottleneckExponent = 10
)
