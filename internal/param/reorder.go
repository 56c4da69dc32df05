package param

// ReorderSpans are how far apart the two turns of a move may be.
var ReorderSpans = [...]int{6, 48, ReorderFarthest}

// Annealing the order at one gate.
const (
	ReorderFarthest     = 1000
	ReorderBlock        = 12
	ReorderScan         = 32
	ReorderBatch        = 64
	ReorderFirstChecked = 12
	ReorderSurveyMoves  = 2
	ReorderOddsMoves    = 8192
	ReorderSpread       = 30
)

// Being tuned.
var (
	ReorderRuleSlack = 1.0
	ReorderTermSlack = 3.0
	ReorderMemory    = 0.9
	ReorderEvenShare = 0.15
	ReorderLevelGain = 0.02
	ReorderHot       = 0.3
	ReorderCold      = 0.1
	ReorderTierGap   = 50.0
	ReorderNearHeat  = 0.1
	ReorderFarHeat   = 0.1

	ReorderFront      = 40
	ReorderMostMadeUp = 500
	ReorderMadeUp     = 40
)
