package param

// The trials by which an optimizer chooses how to run each segment of a running line.
const (
	// TrialFirst jobs are the fewest from which streams are made up. Until then a planner waits for at most
	// FirstStock jobs where time counts, since time once lost by waiting is not won back.
	TrialFirst = 20
	FirstStock = 4
	// TrialGrowth times as many jobs are seen before the next trials, so that all of them cost a small multiple of the
	// last, and few decisions wait for any. From TrialLongestStep on they come at even steps, in case the demand changes.
	TrialGrowth      = 3
	TrialLongestStep = 8192
	// TrialSettledJobs seen are enough to skip the next round if a round changes nothing.
	TrialSettledJobs = 150
	// SeenPerStock jobs must have been seen for each that a planner waits for, since a few jobs say little of those to come.
	SeenPerStock = 2
	// TrialRuleJobs from the beginning of a known demand choose a rule for each gate. With a free entry order, a rule's time grows with their square.
	TrialRuleJobs = 1500
	// TrialFewGates are tuned one by one from the start.
	TrialFewGates = 3
	// TrialJobs is how many jobs a lineup runs in a trial. By trial: fewer let luck choose among methods a few percent
	// apart. A handful of jobs says too little to be worth that many, so it is at most TrialJobsPerSeen for each one seen.
	TrialJobs        = 800
	TrialJobsPerSeen = 6
	// TrialShortestStream and TrialJobsPerPlace make a stream long enough to fill the buffers and to work with them full.
	TrialShortestStream = 40
	TrialJobsPerPlace   = 4
	// TrialFewestStreams give a difference its standard error.
	TrialFewestStreams = 4
	// TrialFirstBeginning is the length of the first trials where all jobs are known. Three rounds then pass TrialJobs.
	TrialFirstBeginning = 100
	// TrialErrors is by how many standard errors a lineup must win. By trial: less changes methods by luck, and more keeps a poor one for longer.
	TrialErrors = 1.0
	// PlanShareBeforeTrials of a time limit is for the plan, where all jobs are known but their times are not.
	PlanShareBeforeTrials = 0.6
	// TrialLeastNoise is the share of its gain over fifo by which a search's result varies from one stream to the next, at the least. By measurement.
	TrialLeastNoise = 0.03
	// TrialWork is for a decision in a trial: a twentieth of a real one. Annealing and the beams lose to a rule with that little, and get TrialWorkWide.
	TrialWork     = 2e4
	TrialWorkWide = 1e5
	// TrialHopeless is the most, as a share of the objective, that a lineup which is behind is expected to win on each stream that is left.
	TrialHopeless = 0.01
	// ShortestRun is the fewest jobs for which a line is expected to run on. By trial: more fills the buffers sooner, which a short stream does not repay.
	ShortestRun = 200
	// TrialRuns bounds the lineups of rules in one round, of which one that searches counts for TrialSearchRuns more.
	// A line with dozens of gates would otherwise spend more on trials than on running.
	TrialRuns       = 90
	TrialSearchRuns = 5
)

// RollingReaches are the most turns that a job may gain under a rolling plan, where the buffers allow more than its search can use.
// By trial: the first suits setups that count, and the second lines on which waiting is dear.
var RollingReaches = []int{12, 3}
