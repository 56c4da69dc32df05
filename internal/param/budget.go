package param

// Default budgets, in units of work, which take about 3 ns each.
const (
	// AutoLeastWork lets the smallest problems be proved. From there the budget grows by AutoWorkPerJob
	// up to AutoUsualWork, a few seconds, which is as long as a user should wait without having asked.
	AutoLeastWork  = 2e8
	AutoWorkPerJob = 4e7
	AutoUsualWork  = 2e9
	// AutoWorkPerJobLong takes over from a thousand jobs on, since a beam's work grows linearly, up to AutoMostWork.
	AutoWorkPerJobLong = 2e6
	AutoMostWork       = 4e10
	// AutoLeastPlans is how many evaluations even the largest problem gets, so that it is searched at all.
	AutoLeastPlans = 20
	// ExactWork is up to a minute: whoever asks for a proof will wait for it.
	ExactWork = 6e10
	// GAWork is a cap of some seconds. The thesis's own rule, idle generations, may end the search sooner.
	GAWork = 3e9
	// AutoDecisionWork, ExactDecisionWork and GADecisionWork are for one decision in a running line:
	// milliseconds, since a run has one for about every job.
	AutoDecisionWork  = 8e5
	ExactDecisionWork = 8e6
	GADecisionWork    = 6e6
)

// Workers under a counted budget. Their number follows from the work, so that cores change no result.
const (
	// FewestWorkers lets the two temperatures or variants of a phase both run.
	FewestWorkers = 2
	// WorkPerWorker is the work that earns a further worker. By trial: more gives fewer, deeper searches, and uses fewer cores.
	WorkPerWorker = 4e9
)

// Shares that hold a little back for a cheap step that follows.
const (
	// ShareBeforeSplice leaves enough to splice the workers' plans, at an evaluation for each stretch.
	ShareBeforeSplice = 0.98
	// ShareBeforeBound leaves enough for the closing bound.
	ShareBeforeBound = 0.995
	// ClosingBoundWork is the most that auto spends on a better bound at its end. By trial: more tightens the gap, and delays the answer.
	ClosingBoundWork = 2e7
)

// Proofs.
const (
	// ProvableFree, ProvableFreeNoGates and ProvableFixed are the most jobs for which auto tries a proof first,
	// by entry order. They lie near what exact proves within its default budget.
	ProvableFree        = 11
	ProvableFreeNoGates = 14
	ProvableFixed       = 16
	// ProofShare is for that try. By trial: more proves more cases, and leaves less for the heuristics where it fails.
	ProofShare = 0.4
	// FirstPlanEvaluations times the cube of the jobs is spent on a first plan before a proof, and at most FirstPlanShare.
	// By trial: a good plan prunes more than it costs, but an easy proof should not wait for it.
	FirstPlanEvaluations = 40
	FirstPlanShare       = 0.3
	// FirstPlanShareByBeam replaces FirstPlanShare where the proof comes from the beam, as a dynamic program.
	FirstPlanShareByBeam = 0.9
	// FirstPlanShareRunning replaces it in a running line. By trial, with the same trade.
	FirstPlanShareRunning = 0.2
	// SubtreesPerRound bounds the cores that a proof can use. By trial: more also searches more against a stale best plan.
	SubtreesPerRound = 192
	// WorkPerSubtree is about a millisecond. By trial: more means fewer rounds, and better plans are shared later.
	WorkPerSubtree = 400_000
	// WorthRemembering is the least work below a node for it to be kept for dominance. By trial: more saves memory, and cuts less.
	WorthRemembering = 3000
)

// A fixed entry order: beam search, then annealing.
const (
	// ManyJobs is where a budget stops affording wide beams and annealing.
	ManyJobs = 200
	// FixedBeamShare is for the beams, and the rest for annealing. Beyond ManyJobs it is FixedBeamShareMany,
	// since annealing needs time that grows faster than the jobs do. The values are by trial.
	FixedBeamShare     = 0.8
	FixedBeamShareMany = 0.97
	// DynamicProgramShare is for widening one beam from DynamicProgramWidth where states merge, in the hope of
	// a proof. By trial: more proves more cases, and leaves less for other tunings where it fails.
	DynamicProgramShare = 0.6
	DynamicProgramWidth = 8
	// FirstRaceShare and SecondRaceShare are for ranking the tunings. By trial: more ranks them more surely, and narrows the final passes.
	FirstRaceShare  = 0.1
	SecondRaceShare = 0.18
	// RaceProbeWidth is that of the pass that measures what a race can afford, so it is small.
	RaceProbeWidth = 2
	// RaceFinalists is the fewest tunings in the second race, which takes one in RaceCut. A narrow
	// beam favours the tunings that park little, so one race is not enough. The values are by trial.
	RaceFinalists = 3
	RaceCut       = 3
	// RaceMostGrowth bounds a race's width over its probe's, since the probe predicts the cost only roughly.
	RaceMostGrowth = 24
	// RacePlannedQuarters of the budget are planned for, and RaceShare is handed out, so that a pass
	// that costs more than the probe still ends at full width and the plans can be spliced.
	RacePlannedQuarters = 3
	RaceShare           = 0.97
	// BehindBeamShare is for a first plan before the proof behind an entry order, in cascade and multistart.
	// Its width is at most BehindBeamWidth, at BehindPlansPerWidth evaluations each. By trial, with the trade of FirstPlanShare.
	BehindBeamShare     = 0.3
	BehindBeamWidth     = 64
	BehindPlansPerWidth = 200
)

// A free entry order: one order for the whole line, then overtaking behind it.
const (
	// OrderShare is for the one order, and OvertakeBeamShare for beams behind it. The rest goes to annealing.
	// By trial: more improves the start, and leaves less for changing the order and the overtaking together.
	OrderShare        = 0.4
	OvertakeBeamShare = 0.15
	// OvertakeBeamShareMany replaces OvertakeBeamShare beyond ManyJobs, where annealing is too slow.
	OvertakeBeamShareMany = 0.8
	// PassingOrderJobs divides the jobs to give the order's share, up to PassingOrderShare, where package passing applies.
	// That improves the entry order too, so the order and the beams, at PassingBeamShare, need less. The values are by trial.
	PassingOrderJobs  = 300
	PassingOrderShare = 0.5
	PassingBeamShare  = 0.03
	// RoughShopShare is for package permute where it only approximates the line. By trial: more refines an order that may be the wrong one.
	RoughShopShare = 0.25
	// ConstructShare is for building entry orders by beam search. By trial: more widens the beam, and leaves less to improve its order.
	ConstructShare = 0.1
	// ConstructLeastJobs is from where that is done before iterated greedy with setups or blocking. By trial: more leaves more lines to iterated greedy alone.
	ConstructLeastJobs = 40
	// ConstructPasses is how many passes of width 1 the budget must cover, since an unfinished one gives no order.
	ConstructPasses = 4
	// GreedyWarmUpShare is for an order that the two-ended beam can prune by. By trial: more prunes better, and narrows the beam.
	GreedyWarmUpShare = 0.03
	// TwoEndedJobs divides the jobs to give that beam's share, up to TwoEndedShare: the more
	// jobs, the further it is ahead of iterated greedy. The values are by trial.
	TwoEndedJobs  = 140
	TwoEndedShare = 0.8
	// GreedyShare is for the first of two rounds of iterated greedy. By trial: more explores longer, and refines the best order less.
	GreedyShare = 0.6
)

// One decision in a running line: a beam, then annealing.
const (
	// ReplanBeamShare is for a beam that widens from ReplanWidth. By trial: more leaves less for improving the last plan.
	ReplanBeamShare = 0.8
	ReplanWidth     = 4
	// ReplanMoves times the square of the open turns bounds the annealing, since with few there is little to find.
	ReplanMoves = 4
)

// The methods of the thesis.
const (
	// CascadeShare is the default for the permutation, as in section 5.2.2.
	CascadeShare = 1.0 / 3
	// MultistartRounds and MultistartOrders are the defaults. More of either tries more entry orders, each less thoroughly.
	MultistartRounds = 10
	MultistartOrders = 5
	// MultistartDrawnPerTried orders are drawn for each one tried, since drawing is far cheaper than resequencing.
	MultistartDrawnPerTried = 10
	// GAPermutationShare splits the budget evenly between the two stages.
	GAPermutationShare = 0.5
)
