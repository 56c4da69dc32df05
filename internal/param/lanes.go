package param

// What a bank of lanes leaves to the jobs to come. All are by trial.
var (
	LaneNearHorizon   = 0.147
	LaneFarHorizon    = 1.7
	LaneNearWorth     = 0.53
	LaneFarWorth      = 0.55
	LaneNearHalf      = 0.655
	LaneFarHalf       = 0.399
	LaneAccessHalf    = 0.3
	LaneAccessShare   = 0.0974
	LanePassing       = 0.412
	LaneLeeway        = 0.223
	LaneSpacingLeeway = 0.3
	LaneLeewayHalf    = 0.283
	LaneRoom          = 0.466
	LaneUnknown       = 1.0
	LaneRecent        = 10.0
	LaneJitter        = 0.1
	LaneSeen          = 300
	LaneTries         = 2
	LaneMethod = 0
	LaneFine = 0
	LaneExitTries = 3
	LanePlace = 0.33
	LanePlaceHalf = 1.01
	LaneFront = 0.963
	LaneFrontHalf = 4.0
	LanePressureHorizon = 0.555
	LanePressureJobs = 17.7
	LaneSpacingUnit = 0.09
	LaneLoadHalf = 1.05
	LaneCharge = 0.421
	LaneShadow = 0.825
	LaneScatterHorizon = 2.36
	LaneApart = 0.918
	LaneApartHalf = 1.55
	LaneSetupUnit = 1.0
	LaneFollow = 1.53
	LaneFollowBack = 0.0108
)
