package line

// Mode says who decides the entry order, and how much of the demand a policy knows.
type Mode string

// The demand modes. The empty Mode means Static.
const (
	// Static leaves the entry order free, with all jobs known.
	Static Mode = "static"
	// SemiDynamic keeps the listed entry order, with all jobs known.
	SemiDynamic Mode = "semi-dynamic"
	// NearlyDynamic lets any of the first [Demand.Window] waiting jobs enter. A
	// policy knows those, the jobs in the line and [Demand.Lookahead] more.
	NearlyDynamic Mode = "nearly-dynamic"
	// Dynamic is NearlyDynamic with a window of one.
	Dynamic Mode = "dynamic"
)

// FixedEntry reports whether jobs must enter in the listed order.
func (m Mode) FixedEntry() bool { return m == SemiDynamic || m == Dynamic }

// Online reports whether a policy learns of jobs only while the line runs.
func (m Mode) Online() bool { return m == NearlyDynamic || m == Dynamic }

// Demand is the work to be done, and how it reaches the line.
type Demand struct {
	Mode Mode
	// Window applies to NearlyDynamic, and must then be at least 1.
	Window int
	// Lookahead applies to the online modes.
	Lookahead int
	// LaunchInterval is the least time between two jobs entering the line.
	LaunchInterval Time
	// Jobs are known everywhere by their index in this list, their number.
	Jobs []Job
	// Built lists the jobs that went before, and are not run. They leave every machine
	// set up, and count in purges and in the windows of spacing rules.
	Built []Job
	// Pallets is the most jobs that can be in the line at once. 0 is no limit.
	Pallets int
	// Until ends the run at that time, unless it is 0.
	Until Time
}
