package param

// What a bank of lanes leaves to the jobs to come. All are by trial.
var (
	LaneNearHorizon   = 0.15
	LaneFarHorizon    = 0.7
	LaneNearWorth     = 0.5
	LaneFarWorth      = 1.0
	LaneNearHalf      = 1.0
	LaneFarHalf       = 1.0
	LaneAccessHalf    = 0.5
	LaneAccessShare   = 0.1
	LanePassing       = 0.3
	LaneLeeway        = 0.2
	LaneSpacingLeeway = 0.1
	LaneLeewayHalf    = 0.5
	LaneRoom          = 0.5
	LaneUnknown       = 1.0
	LaneRecent        = 10.0
	LaneJitter        = 0.1
	LaneSeen          = 300
	LaneTries         = 2
)
