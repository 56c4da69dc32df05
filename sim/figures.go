package sim

import "github.com/linesim/linesim/line"

func (e *engine) result() Result {
	t := &e.totals
	r := Result{
		Jobs: t.finished, Unfinished: e.unfinished(), Makespan: e.now.Units(),
		SetupCost: tidy(t.setupCost.value()), JobChanges: t.parkings, PlaceWait: t.placeWait.units(),
		FlowTime: t.flowTime.units(), Tardiness: t.tardiness.units(),
		Displacement: t.displacement, MaxDisplacement: t.maxDisplacement, Scrapped: t.scrapped,
		Buffers: make([]BufferResult, len(e.buffers)), Stations: make([]StationResult, 0, len(e.stations)),
		Conveyors: make([]ConveyorResult, 0, len(e.stations)-1),
	}
	t.accrue(e.intake.entered, e.now)
	if measured := float64(t.finished - t.warmUp); measured > 0 {
		r.MeanFlowTime, r.MeanTimeInLine = (r.FlowTime-t.warmFlowTime)/measured, (t.timeInLine.units()-t.warmTimeInLine)/measured
	}
	if span := e.now - t.warmAt; t.finished >= t.warmUp && span > 0 {
		r.Throughput, r.WIP = float64(t.finished-t.warmUp)/span.Units(), t.jobTime/float64(span)
	}
	for b := range e.buffers {
		r.Buffers[b] = e.bufferResult(&e.buffers[b])
	}
	var setupTime sum
	for i := range e.stations {
		s := &e.stations[i]
		for k := range s.machines {
			s.machines[k].close(e.now)
			setupTime.add(float64(s.machines[k].setupTime))
		}
		if s.column >= 0 {
			e.addStationTo(&r, s)
		}
	}
	r.SetupTime, r.Violations = setupTime.units(), tidy(r.Violations)
	r.Bottleneck, r.BottleneckKind = e.bottleneck()
	r.Objective = r.weighted(e.problem.Objective)
	return r
}

// close books the present phase, for a run that was cut short.
func (m *holder) close(now line.Time) {
	switch open := m.upTime(now); m.phase {
	case working:
		m.busy += open
	case settingUp:
		m.setupTime += open
	case broken:
		m.downTime += open
	case finished:
		m.blocked += open
	}
	if c := m.chance; c != nil && c.down {
		m.downTime += now - c.downAt
	}
}

func (e *engine) addStationTo(r *Result, s *station) {
	figures := StationResult{Name: s.stop.Name, Machines: len(s.machines), Changeovers: s.changeovers}
	for k := range s.machines {
		m := &s.machines[k]
		figures.Failures += m.failures()
		own := MachineResult{
			Station: s.stop.Name, Machine: k + 1, Working: e.share(float64(m.busy)), Setup: e.share(float64(m.setupTime)), Blocked: e.share(float64(m.blocked)),
			Down: e.share(float64(m.downTime)), Starved: e.share(float64(e.now - m.busy - m.setupTime - m.downTime - m.blocked)),
		}
		figures.Working += own.Working
		figures.Setup += own.Setup
		figures.Blocked += own.Blocked
		figures.Down += own.Down
		figures.Starved += own.Starved
		if e.now == 0 {
			own.Starved = 1
		}
		if len(s.machines) > 1 {
			r.Machines = append(r.Machines, own)
		}
	}
	for _, share := range [...]*float64{&figures.Working, &figures.Setup, &figures.Blocked, &figures.Down, &figures.Starved} {
		*share /= float64(len(s.machines))
	}
	if e.now == 0 {
		figures.Starved = 1
	}
	if s.rework != nil {
		figures.Reworked, figures.Scrapped, figures.PeakBays = s.rework.reworked, s.rework.scrapped, s.rework.peak
	}
	r.Stations = append(r.Stations, figures)
	r.Changeovers += figures.Changeovers
	r.Reworked += figures.Reworked
	for _, c := range s.spacing {
		rule := SpacingResult{Station: s.stop.Name, By: c.By, Value: c.Value, AtMost: c.AtMost, In: c.In, Weight: c.Weight}
		if s.entries > 0 {
			rule.Count = c.Excess
		}
		r.Spacing = append(r.Spacing, rule)
		r.Violations += float64(rule.Weight * float64(rule.Count))
	}
	if s.hasConveyor() {
		r.Conveyors = append(r.Conveyors, e.conveyorResult(s))
	}
}

func (s *station) hasConveyor() bool {
	return s.down != nil && s.room > 0 && (s.gate == nil || !s.gate.Inline)
}

func (e *engine) conveyorResult(s *station) ConveyorResult {
	r := ConveyorResult{After: s.stop.Name}
	if s.stop.Conveyor.Limited {
		r.Capacity = s.room
	}
	s.book(e.now)
	for jobs, time := range s.timeWith {
		r.Mean += float64(float64(jobs) * e.share(float64(time)))
		if time > 0 {
			r.Peak = jobs
		}
		if jobs == s.room {
			r.Full = e.share(float64(time))
		}
	}
	return r
}

func (r *Result) weighted(w line.Objective) float64 {
	// The conversions forbid fused multiply-adds, which would round differently on some processors.
	return tidy(float64(w.Makespan*r.Makespan) + float64(w.SetupCost*r.SetupCost) + float64(w.SetupTime*r.SetupTime) +
		float64(w.JobChanges*float64(r.JobChanges)) + float64(w.FlowTime*r.FlowTime) + float64(w.Tardiness*r.Tardiness) +
		float64(w.Violations*r.Violations) + float64(w.Displacement*float64(r.Displacement)))
}

// share divides a number of ticks by the length of the run.
func (e *engine) share(ticks float64) float64 {
	if e.now == 0 {
		return 0
	}
	return ticks / float64(e.now)
}

func (e *engine) bufferResult(b *buffer) BufferResult {
	r := BufferResult{Name: b.Name, Peak: b.peak, Places: make([]PlaceResult, len(b.places))}
	for k := range b.places {
		p := b.change(k, 0, e.now)
		r.Places[k] = PlaceResult{Utilization: e.share(p.time) / float64(b.length(k)), Parkings: p.parkings}
		if b.hasLanes() {
			r.Places[k].Capacity = b.Lanes[k]
		} else if b.Places[k] != line.AnySize {
			r.Places[k].Size = b.Places[k]
		}
		r.Utilization += e.share(p.time)
		r.Parkings += p.parkings
	}
	r.Utilization /= float64(b.capacity)
	return r
}
