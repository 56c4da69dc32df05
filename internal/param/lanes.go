package param

// What a bank of lanes leaves to the jobs to come. All are by trial.
var (
	LaneNearHorizon     = 0.147
	LaneFarHorizon      = 1.7
	LaneNearWorth       = 0.53
	LaneFarWorth        = 0.55
	LaneNearHalf        = 0.655
	LaneFarHalf         = 0.399
	LaneAccessHalf      = 0.3
	LaneAccessShare     = 0.0974
	LanePassing         = 0.412
	LaneLeeway          = 0.223
	LaneRuleLeeway      = 0.3
	LaneLeewayHalf      = 0.283
	LaneRoom            = 0.466
	LaneUnknown         = 1.0
	LaneRecent          = 10.0
	LaneSeen            = 300
	LaneTries           = 2
	LaneExitTries       = 3
	LanePlace           = 0.152
	LanePlaceHalf       = 0.184
	LaneFront           = 0.482
	LaneFrontHalf       = 1.77
	LanePressureHorizon = 0.555
	LanePressureJobs    = 17.7
	LaneRuleUnit        = 0.09
	LaneLoadHalf        = 1.05
	LaneCharge          = 0.421
	LaneShadow          = 0.825
	LaneGapHorizon      = 0.732
	LaneFollow          = 0.499
	LaneFollowHalf      = 0.581
	LaneFollowRun       = 0.333
	LaneSkip            = 0.268
	LaneSplit           = 0.0488
	LaneSplitFirst      = 0.0152
	LaneSplitHalf       = 0.0373
	LaneMethod          = 0
	LaneGap             = 0.4
	LanePurgeDue        = 0.65
	LaneWindow          = 70
	LaneOverlap         = 5
	LaneRollWidth       = 15
	LaneJitter          = 0.3
	LaneRaceShare       = 0.08
	LaneOnlineBoldness  = 1.0
	LaneLeastWidth      = 4
	LaneLeastDepth      = 6
	LaneDepth           = 40
	LaneInsertDepth     = 12
	LaneInsertShare     = 0.5
	LaneLeastSight      = 2.0
	LaneSightPlaces     = 60.0
	LaneOwnMargin       = 0.25
)
