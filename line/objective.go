package line

// Objective holds the weight of each figure in the sum that policies minimize.
// Among plans with the same sum, the one with fewer job changes is better.
type Objective struct {
	Makespan   float64
	SetupCost  float64
	SetupTime  float64
	JobChanges float64
	FlowTime   float64
	Tardiness  float64
	// Violations weighs the weighted counts of all [Spacing] rules.
	Violations float64
	// Displacement weighs the positions by which jobs leave the line later than they are listed.
	Displacement float64
}
