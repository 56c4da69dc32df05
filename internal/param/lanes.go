package param

// What a bank of lanes leaves to the jobs to come. All are by trial.
var (
	LaneNearHorizon     = 0.0564
	LaneFarHorizon      = 2.18
	LaneNearWorth       = 0.632
	LaneFarWorth        = 0.55
	LaneNearHalf        = 0.746
	LaneFarHalf         = 0.339
	LaneAccessHalf      = 0.359
	LaneAccessShare     = 0.113
	LanePassing         = 1.02
	LaneLeeway          = 0.0877
	LaneRuleLeeway      = 0.3
	LaneLeewayHalf      = 0.761
	LaneRoom            = 0.302
	LaneUnknown         = 1.34
	LaneRecent          = 9.56
	LaneSeen            = 300
	LaneTries           = 2
	LaneExitTries       = 3
	LaneFront           = 0.9
	LaneFrontHalf       = 1.0
	LanePressureHorizon = 0.5
	LanePressureJobs    = 100.0
	LaneRuleUnit        = 0.35
	LaneLoadHalf        = 1.4
	LaneCharge          = 1.6
	LaneShadow          = 0.811
	LaneGapHorizon      = 0.917
	LaneFollow          = 0.516
	LaneFollowHalf      = 0.221
	LaneFollowRun       = 0.272
	LaneSkip            = 0.258
	LaneSplit           = 0.0563
	LaneSplitFirst      = 0.0145
	LaneSplitHalf       = 0.0204
	LaneMethod          = 0
	LaneGap             = 0.366
	LanePurgeDue        = 0.0841
	LaneWindow          = 60
	LaneOverlap         = 10
	LaneRollWidth       = 12
	LaneJitter          = 0.3
	LaneRaceShare       = 0.08
	LaneRecoverShare  = 0.5
	LaneLeastWidth      = 4
	LaneLeastDepth      = 6
	LaneDepth           = 40
	LaneInsertDepth     = 12
	LaneInsertShare     = 0.4
	LaneLeastSight      = 2.0
	LaneSightPlaces     = 60.0
	LaneOwnMargin       = 0.25
)
