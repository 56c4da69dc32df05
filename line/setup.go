package line

// Setup is what it takes to change a station over from one job to the next. The
// zero value is no setup. The first job has none, and a job with no work at the
// station neither causes one nor counts as the previous job.
type Setup struct {
	// By is the job attribute that setups depend on. Empty means "model".
	By string
	// Values names the rows (from) and columns (to) of Times and Costs.
	Values []string
	// Times and Costs apply to every pair of jobs, like ones too.
	Times [][]Time
	Costs [][]float64
	// Time and Cost stand in for a nil matrix, and apply when the value changes.
	Time Time
	Cost float64
	// OnArrival makes the setup wait for the job. Otherwise it starts as soon as
	// the previous job has left and the next one's turn is settled.
	// At a station with several machines it always waits.
	OnArrival bool
	Purge     Purge
}

// Purge is the setup that a like job gets after Every like jobs in a row on one machine.
// The count starts again with that job, and with each change of value. The zero value is none.
type Purge struct {
	Every int
	Time  Time
	Cost  float64
}

// Attribute returns the name of the job attribute that the setup depends on.
func (s *Setup) Attribute() string {
	if s.By == "" {
		return "model"
	}
	return s.By
}

// IsZero reports whether the station has no setups.
func (s *Setup) IsZero() bool {
	return s.Times == nil && s.Costs == nil && s.Time == 0 && s.Cost == 0 && s.Purge.Time == 0 && s.Purge.Cost == 0
}

// Between returns the setup from one value to another. Values are numbered as in
// Values; without a matrix, any numbering that keeps unlike values apart will do.
func (s *Setup) Between(from, to int) (duration Time, cost float64) {
	if from != to {
		duration, cost = s.Time, s.Cost
	}
	if s.Times != nil {
		duration = s.Times[from][to]
	}
	if s.Costs != nil {
		cost = s.Costs[from][to]
	}
	return duration, cost
}

func (s *Setup) longest() Time {
	longest := max(s.Time, s.Purge.Time)
	for _, row := range s.Times {
		for _, t := range row {
			longest = max(longest, t)
		}
	}
	return longest
}
