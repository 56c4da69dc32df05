package param

// What the simulator costs, in units of work. All are measured, on random plants.
const (
	// SimulatedVisitWork is for one visit, and SimulatedStartVisits of them pay for building the engine and the figures.
	SimulatedVisitWork   = 50
	SimulatedStartVisits = 30
	// ObserverDivisor divides the work of a run to give what an observer adds.
	ObserverDivisor = 2
	// RecordedPlans is the work of a recorded run that picks among candidates, in runs of a plan.
	RecordedPlans = 2
)

// Proofs by simulation.
const (
	// PlantProvable is the most jobs for which auto tries a proof first. It lies near what exact proves within its default budget.
	PlantProvable = 7
	// PlantBranchJobs is the most jobs for which exact searches the tree. Beyond it the bound does not rise
	// within any budget that a user would wait for, so that is better spent on the plan.
	PlantBranchJobs = 20
	// PlantWorkPerSubtree is some milliseconds, with the trade of WorkPerSubtree.
	PlantWorkPerSubtree = 1_000_000
)

// Annealing by simulation.
const (
	// PlantAnnealMoves times the square of the jobs is the length of a round, with the trade of AnnealMoves.
	PlantAnnealMoves = 30
	// PlantChoiceOneIn of the moves names a lane or a machine. Orders get the rest, since the line's own choice is mostly good.
	PlantChoiceOneIn = 4
	// PlantAsTheyComeOneIn of the moves in front of several machines lets the jobs pass the later gates as they come.
	// The others keep the later orders, and with them what the buffers there have gained.
	PlantAsTheyComeOneIn = 3
	// PlantFarOneIn of the moves may span all that a gate allows. The others are short, since those succeed more often.
	PlantFarOneIn = 2
)

// PlantTemperatures are first temperatures, as FreeTemperatures are. The second is high, since one job
// on another machine changes much, and small plants have deep valleys.
var PlantTemperatures = []float64{0.06, 0.3}
