package sim

import "github.com/linesim/linesim/line"

// Result holds the figures of a run. Times are in the scenario's unit.
type Result struct {
	// Jobs counts the jobs that left the line.
	Jobs int `json:"jobs"`
	// Unfinished counts the jobs that were read but had not left when a run was cut short.
	Unfinished int     `json:"unfinished,omitempty"`
	Objective  float64 `json:"objective"`
	Makespan   float64 `json:"makespan"`
	SetupCost  float64 `json:"setup_cost"`
	SetupTime  float64 `json:"setup_time"`
	// JobChanges counts the parkings.
	JobChanges int `json:"job_changes"`
	// PlaceWait is the time that parked jobs spent finished on their station. A strict plan has none.
	PlaceWait float64 `json:"place_wait"`
	// FlowTime sums exit minus arrival over the jobs.
	FlowTime float64 `json:"flow_time"`
	// Tardiness sums the time by which jobs missed their due date.
	Tardiness float64 `json:"tardiness"`
	// Throughput is jobs per unit of time. Like the next two figures, it leaves out the warm-up.
	Throughput   float64 `json:"throughput"`
	MeanFlowTime float64 `json:"mean_flow_time"`
	// WIP is the mean number of jobs in the line, without those that wait in front of it.
	WIP      float64         `json:"wip"`
	Buffers  []BufferResult  `json:"buffers"`
	Stations []StationResult `json:"stations"`
	// Bottleneck names the station that spent the most time working, in setup or down.
	Bottleneck string `json:"bottleneck"`
}

// BufferResult says how much a buffer was used.
type BufferResult struct {
	Name string `json:"name"`
	// Utilization is the place-time held, divided by places × makespan.
	Utilization float64 `json:"utilization"`
	// Peak is the most places held at once.
	Peak     int           `json:"peak"`
	Parkings int           `json:"parkings"`
	Places   []PlaceResult `json:"places"`
}

// PlaceResult says how much one place was used.
type PlaceResult struct {
	// Size is 0 for a place that fits any job.
	Size        float64 `json:"size,omitempty"`
	Utilization float64 `json:"utilization"`
	Parkings    int     `json:"parkings"`
}

// StationResult splits the makespan into shares that sum to 1.
type StationResult struct {
	Name    string  `json:"name"`
	Working float64 `json:"working"`
	Setup   float64 `json:"setup"`
	Blocked float64 `json:"blocked"`
	Starved float64 `json:"starved"`
	Down    float64 `json:"down"`
}

func (e *engine) result() Result {
	t := &e.totals
	r := Result{
		Jobs: t.finished, Unfinished: e.jobs.next - t.finished, Makespan: e.now.Units(),
		SetupCost: tidy(t.setupCost.value()), JobChanges: t.parkings, PlaceWait: t.placeWait.units(),
		FlowTime: t.flowTime.units(), Tardiness: t.tardiness.units(),
		Buffers: make([]BufferResult, len(e.buffers)), Stations: make([]StationResult, 0, len(e.stations)),
	}
	t.accrue(e.intake.entered, e.now)
	if measured, span := float64(t.finished-t.warmUp), e.now-t.warmAt; measured > 0 && span > 0 {
		r.Throughput, r.MeanFlowTime, r.WIP = measured/span.Units(), (r.FlowTime-t.warmFlowTime)/measured, t.jobTime/float64(span)
	}
	for b := range e.buffers {
		r.Buffers[b] = e.bufferResult(&e.buffers[b])
	}
	var setupTime sum
	most := line.Time(-1)
	for i := range e.stations {
		if e.stations[i].column < 0 {
			continue
		}
		s := e.stations[i].closed(e.now)
		setupTime.add(float64(s.setupTime))
		active := s.busy + s.setupTime + s.downTime
		if active > most {
			most, r.Bottleneck = active, s.stop.Name
		}
		shares := StationResult{Name: s.stop.Name, Working: e.share(s.busy), Setup: e.share(s.setupTime), Blocked: e.share(s.blocked), Down: e.share(s.downTime), Starved: 1}
		if e.now > 0 {
			shares.Starved = e.share(e.now - active - s.blocked)
		}
		r.Stations = append(r.Stations, shares)
	}
	r.SetupTime = setupTime.units()
	r.Objective = r.weighted(e.problem.Objective)
	return r
}

// closed returns the station with its present phase booked, for a run that was cut short.
func (s *station) closed(now line.Time) station {
	c := *s
	switch open := now - s.since; s.phase {
	case working:
		c.busy += open
	case settingUp:
		c.setupTime += open
	case broken:
		c.downTime += open
	case finished:
		c.blocked += open
	}
	return c
}

func (r *Result) weighted(w line.Objective) float64 {
	// The conversions forbid fused multiply-adds, which would round differently on some processors.
	return tidy(float64(w.Makespan*r.Makespan) + float64(w.SetupCost*r.SetupCost) + float64(w.SetupTime*r.SetupTime) +
		float64(w.JobChanges*float64(r.JobChanges)) + float64(w.FlowTime*r.FlowTime) + float64(w.Tardiness*r.Tardiness))
}

func (e *engine) share(t line.Time) float64 {
	if e.now == 0 {
		return 0
	}
	return float64(t) / float64(e.now)
}

func (e *engine) bufferResult(b *buffer) BufferResult {
	r := BufferResult{Name: b.Name, Peak: b.peak, Places: make([]PlaceResult, len(b.places))}
	for k, p := range b.places {
		if p.taken {
			p.time += e.now - p.since
		}
		r.Places[k] = PlaceResult{Utilization: e.share(p.time), Parkings: p.parkings}
		if b.Places[k] != line.AnySize {
			r.Places[k].Size = b.Places[k]
		}
		r.Utilization += r.Places[k].Utilization
		r.Parkings += p.parkings
	}
	r.Utilization /= float64(len(b.places))
	return r
}
