package sim

// UsesRecurrence lets a test make sure which loop it runs.
func (s *Simulator) UsesRecurrence(opts Options) bool { return s.usesRecurrence(opts) }
