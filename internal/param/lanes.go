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
	LaneSpacingLeeway   = 0.3
	LaneLeewayHalf      = 0.283
	LaneRoom            = 0.466
	LaneUnknown         = 1.0
	LaneRecent          = 10.0
	LaneJitter          = 0.1
	LaneSeen            = 300
	LaneTries           = 2
	LaneMethod          = 0
	LaneFine            = 0
	LaneExitTries       = 3
	LanePlace           = 0.0964
	LanePlaceHalf       = 1.44
	LaneFront           = 0.988
	LaneFrontHalf       = 2.09
	LanePressureHorizon = 0.555
	LanePressureJobs    = 17.7
	LaneSpacingUnit     = 0.09
	LaneLoadHalf        = 1.05
	LaneCharge          = 0.421
	LaneShadow          = 0.825
	LaneScatterHorizon  = 1.31
	LaneApart           = 1.71
	LaneApartHalf       = 3.12
	LaneSetupUnit       = 1.0
	LaneFollow          = 0.695
	LaneFollowBack      = 0.108
	LaneFollowHalf      = 0.427
	LaneFollowFar       = 0.0287
	LaneFollowRun       = 0.345
	LaneOther           = 1.07
	LanePurgeFloor      = 0.739
	LanePurgeRoom       = 0.655
	LaneSkip            = 0.136
	LaneMore            = 1.0
	LaneDepth           = 1.0
)
