package param

// How the searches at a bank of lanes share their work.
const (
	// LaneRaceShare is for each of the two searches, before the better gets the rest. By trial: less lets luck choose.
	LaneRaceShare = 0.08
	// LaneJitter is the range of a random factor on the price of lost freedom, so that workers find different orders.
	LaneJitter = 0.3
	// LaneWindow is the jobs of one window. By trial: in longer ones spacing rules put off more hard jobs than they can place, and shorter ones see too little.
	LaneWindow = 60
	// LaneOverlap is the most windows that cover a job, and LaneRollWidth the width that each must still afford. By trial: more windows make narrower beams.
	LaneOverlap   = 10
	LaneRollWidth = 12
	// LaneTries lanes with room are tried for an insertion, and LaneExitTries for a job that leaves. They are those that fit
	// most tightly, and a looser one seldom wins.
	LaneTries     = 2
	LaneExitTries = 3
)

// The planner at a bank of lanes.
const (
	// LaneDepth is the most jobs to come that it orders, and LaneLeastDepth the fewest on any budget. By trial: more narrow the beam, and plan what will change anyway.
	LaneDepth      = 40
	LaneLeastDepth = 6
	// LaneLeastWidth is the narrowest beam that improves on a former plan. Below it, fewer turns are searched.
	LaneLeastWidth = 2
	// LaneNarrow times that width is the least with which, by trial, the search by turns chooses better lanes for setups than insertion.
	LaneNarrow = 2
	// Insertion chooses the lanes if no more than LaneLeastSight jobs to come are known. Setups add the square of the places over
	// LaneSightPlaces: by trial the two searches tie at a lookahead of about 3 with 12 places, 15 with 30, and over 60 with 80.
	LaneLeastSight  = 2.0
	LaneSightPlaces = 60.0
	// LaneInsertDepth jobs are then inserted, with LaneInsertShare of the budget. The others still count as demand. By trial: more gain nothing.
	LaneInsertDepth = 12
	LaneInsertShare = 0.4
	// LaneRecoverShare is for ordering the standing jobs where there is no former plan. All later plans build on that order.
	LaneRecoverShare = 0.5
)

// The rest were fitted together, by random perturbation, on real and random streams with banks of 12 to 144 places, setups,
// matrices, purges, two machines and spacing rules. They are shares of a typical change unless said otherwise. A Half is
// where a value that levels off has reached half of its limit, and a Horizon is in bankfuls of jobs.

// What the search by insertion credits a draft with. Higher values pay for more changes now, in the hope of fewer later.
const (
	// A run that later jobs can join is worth up to LaneNearWorth if it is about to leave, and LaneFarWorth if it is the last.
	// The first counts the like jobs that come at once, and the second those of a long while. The halves are in such jobs.
	LaneNearWorth   = 0.63
	LaneNearHorizon = 0.056
	LaneNearHalf    = 0.75
	LaneFarWorth    = 0.55
	LaneFarHorizon  = 2.2
	LaneFarHalf     = 0.34
	// A run has half its worth if it can be reached from LaneAccessHalf lanes and LaneAccessShare of all. The way past the bank counts as LanePassing lanes.
	LaneAccessHalf  = 0.36
	LaneAccessShare = 0.11
	LanePassing     = 1.0
	// A lane is worth up to LaneLeeway, and LaneRuleLeeway of each rule's weight, by the share of the bank that its next job can overtake. An empty one is worth LaneRoom more.
	LaneLeeway     = 0.088
	LaneRuleLeeway = 0.3
	LaneLeewayHalf = 0.76
	LaneRoom       = 0.3
	// Jobs not yet known are expected as among the last LaneSeen, where one that is LaneRecent jobs old has half the weight.
	// They count LaneUnknown times as much as known ones.
	LaneSeen    = 300
	LaneRecent  = 10.0
	LaneUnknown = 1.3
	// LaneOwnMargin of a new run's worth is the slack in the test that spares dear turns the valuing of their lanes.
	LaneOwnMargin = 0.25
)

// What the search by turns charges a prefix with. Higher values keep closer to the order of coming.
const (
	// A lane costs up to LaneFront, by the share of the bank that it is closed to. A spacing rule adds LaneRuleUnit of its weight to the typical change.
	LaneFront     = 0.9
	LaneFrontHalf = 1.0
	LaneRuleUnit  = 0.35
	// A closed lane also costs up to LaneSplit for each job that is apart from the last like it, and LaneSplitFirst for the first of a value.
	LaneSplit      = 0.056
	LaneSplitHalf  = 0.02
	LaneSplitFirst = 0.015
	// LaneGap is for a bankful of jobs between two like ones, which count up to LaneGapHorizon beyond the bank.
	LaneGap        = 0.37
	LaneGapHorizon = 0.9
	// LaneSkip is for overtaking a like job, which is then left without its run.
	LaneSkip = 0.26
	// A machine whose run can go on earns up to LaneFollow, and LaneFollowRun of the gaps that the run would close. With a purge due it earns LanePurgeDue of that.
	LaneFollow     = 0.52
	LaneFollowHalf = 0.22
	LaneFollowRun  = 0.27
	LanePurgeDue   = 0.08
	// A marked job without a turn costs up to LaneCharge times the weight of each of its windows, by the share of the rule's room
	// that the next jobs would take. Those are LanePressureJobs more than LanePressureHorizon.
	LaneCharge          = 1.6
	LaneLoadHalf        = 1.4
	LanePressureHorizon = 0.5
	LanePressureJobs    = 100.0
	// LaneShadow of that charge stays for the windows that are still open once the job has left.
	LaneShadow = 0.8
)
