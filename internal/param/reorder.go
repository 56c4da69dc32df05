package param

// ReorderSpans are how far apart the two turns of a move at one gate may be: within a window, within a few, and almost anywhere.
var ReorderSpans = [...]int{6, 48, ReorderFarthest}

// The moves of annealing at one gate.
const (
	// ReorderFarthest bounds the turns that one move reads, so that its work does not grow with the jobs.
	ReorderFarthest = 1000
	// ReorderBlock is about the longest block that moves as one. By trial: longer ones seldom fit anywhere else.
	ReorderBlock = 12
	// ReorderScan turns are read in search of a like job. That costs about as much as pricing a move.
	ReorderScan = 32
	// ReorderFirstChecked jobs of each piece have their bounds checked before a move is priced, and the rest only if it is wanted.
	ReorderFirstChecked = 12
	// A move is given up once it has lost more than the rules and terms yet to be priced can be hoped to gain: ReorderRuleSlack
	// violations among rules of one weight, ReorderTermSlack steps for each lighter term, and ReorderSpread steps for one
	// that prices every job's turn. By trial: more prices hopeless moves to the end, less misses good ones.
	ReorderRuleSlack = 1.0
	ReorderTermSlack = 3.0
	ReorderSpread    = 30
	// ReorderBatch moves are made between looks at the budget and the temperature, which are slow beside a move.
	ReorderBatch = 64
	// ReorderSurveyMoves for each job are made before the list of costly turns is renewed. That keeps it to a few percent of the work.
	ReorderSurveyMoves = 2
)

// How the odds of the moves follow their success.
const (
	// The odds are revised after ReorderOddsMoves, enough for each to have been tried, and keep the share ReorderMemory of the record.
	ReorderOddsMoves = 8192
	ReorderMemory    = 0.9
	// ReorderEvenShare of the moves is spread evenly. By trial: less starves the moves whose gains are rare but lasting.
	ReorderEvenShare = 0.5
	// ReorderLevelGain is the credit for a move that is made without a gain. It decides only when nothing gains any more.
	ReorderLevelGain = 0.02
)

// Annealing a gate whose jobs are all known.
const (
	// A tier of terms cools from ReorderHot times its greatest step to ReorderCold times its least. By trial: above the one
	// the order is as good as random, and below the other nothing changes.
	ReorderHot  = 0.3
	ReorderCold = 0.1
	// Terms whose weights differ by less than ReorderTierGap share a tier, and those that differ by ReorderWideTierGap never do.
	// By trial: at a factor of ten, either way can be a tenth better than the other.
	ReorderTierGap     = 5.0
	ReorderWideTierGap = 50.0
	// ReorderTrialShare goes to the trial of each way. By trial: more leaves less for the winner, less picks it by chance.
	ReorderTrialShare = 0.05
	// ReorderReheat times the least step of the tier above is the first temperature where the gap is not wide, so that the two can still trade.
	ReorderReheat = 0.12
)

// Annealing a gate of a running line.
const (
	// ReorderMadeUp jobs are made up beyond one for each place, so that the last known job has a window behind it.
	// ReorderMostMadeUp caps the places that count, and so the work of a call.
	ReorderMadeUp     = 20
	ReorderMostMadeUp = 500
	// ReorderFront turns, or two windows, get most moves: all but one in ReorderAnywhereOneIn, and those aimed at a
	// costly turn if ReorderAim further draws find one there. By trial: a longer front spends moves on turns that will change anyway.
	ReorderFront         = 40
	ReorderAnywhereOneIn = 4
	ReorderAim           = 3
	// About the first ReorderPlainWork units of a call go to plain swaps in a shorter front, which gain most for their work while
	// the order is poor, but no more than the share ReorderMostPlain. By trial: more leaves too few of the moves that get out of a local optimum.
	ReorderPlainWork = 4e4
	ReorderMostPlain = 0.9
	// The temperature goes from ReorderNearHeat times the least step at the next turn to ReorderFarHeat times the greatest
	// at the end of the front. By trial: both are low, since a call has little time to recover.
	ReorderNearHeat = 0.2
	ReorderFarHeat  = 0.05
	// Violations count in full for ReorderFlat turns, and with ReorderFarShare from the end of the front. By trial: more
	// gives up sure gains for the sake of made-up jobs, less puts off the hard jobs.
	ReorderFlat     = 8
	ReorderFarShare = 0.45
	// ReorderUrgency is the share of a violation that a rule without room to spare charges for putting off a job. By trial:
	// more makes violations now to be rid of hard jobs, less lets them fill the store.
	ReorderUrgency = 0.4
	// Up to ReorderRebuilds greedy orders are tried from random turns, within ReorderRebuildShare of a call. By trial: they gain little beyond the first.
	ReorderRebuilds     = 3
	ReorderRebuildShare = 0.25
	// ReorderLenience is by how many setups a wholly greedy order may be worse and still be taken. By trial: more throws away real gains.
	ReorderLenience = 0.5
	// ReorderMostMoves for each job end a call, so that a few jobs do not take the time of many.
	ReorderMostMoves = 1000
	// Calls are skipped until their budgets add up to ReorderSetUps times the work of setting up, but for no more than one
	// in a row for each ReorderJobsPerSkip known jobs, so that the order is not followed far.
	ReorderSetUps      = 2
	ReorderJobsPerSkip = 16
)
