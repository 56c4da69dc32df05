package sim

// bottleneck compares, for each part that can take only so many jobs at once, the time that its jobs
// needed there with that number. Waiting does not count, since a queue shows where the limit lies and is not the limit.
func (e *engine) bottleneck() (name, kind string) {
	most := -1.0
	var inLine float64 // what the jobs needed in all parts, which is what they needed their pallets for
	consider := func(needed float64, capacity int, partKind, prefix, partName string) {
		inLine += needed
		if load := needed / float64(max(1, capacity)); capacity > 0 && load > most {
			most, name, kind = load, prefix+partName, partKind
		}
	}
	// Stations come first, and so win ties.
	for i := range e.stations {
		if s := &e.stations[i]; s.column >= 0 {
			consider(e.needed(s), len(s.machines), "station", "", s.stop.Name)
		}
	}
	for i := range e.stations {
		s := &e.stations[i]
		if s.hasConveyor() {
			consider(float64(s.carried-s.riders)*float64(s.travel), s.room, "conveyor", "conveyor after ", s.stop.Name)
		}
		if b := s.gate; b != nil && b.Inline {
			consider(float64(s.down.entries)*float64(2*b.Handling), b.capacity, "buffer", "", b.Name)
		}
		if s.rework != nil {
			consider(s.rework.time, s.rework.Bays, "bays", "rework bays of ", s.stop.Name)
		}
	}
	consider(inLine, e.problem.Demand.Pallets, "pallets", "", "pallets")
	return name, kind
}

// needed sums the time that a station's machines were at work, in setup or down. A machine
// that fails by the clock is also down when it has nothing to do, and that part does not count.
func (e *engine) needed(s *station) float64 {
	var active, down float64
	for k := range s.machines {
		m := &s.machines[k]
		active += float64(m.busy + m.setupTime)
		down += float64(m.downTime)
	}
	if all := float64(len(s.machines)) * float64(e.now); s.stop.Failures.ByClock && down < all {
		return active * all / (all - down)
	}
	return active + down
}
