// Package linetest builds lines for tests, and checks that runs on them are possible.
package linetest

import (
	"fmt"
	"math/rand/v2"

	"github.com/linesim/linesim/line"
)

// Modes lists all demand modes.
var Modes = []line.Mode{line.Static, line.SemiDynamic, line.NearlyDynamic, line.Dynamic}

// Units converts numbers to times.
func Units(values ...float64) []line.Time {
	times := make([]line.Time, len(values))
	for k, v := range values {
		times[k] = line.TimeOf(v)
	}
	return times
}

// Shop returns a static line of stations S1, S2, … without buffers, with a job J1, J2, … for each row of times.
func Shop(rows ...[]float64) *line.Problem {
	p := &line.Problem{Objective: line.Objective{Makespan: 1}}
	for i := range rows[0] {
		p.Line.Stations = append(p.Line.Stations, line.Station{Name: fmt.Sprint("S", i+1)})
	}
	for j, row := range rows {
		p.Demand.Jobs = append(p.Demand.Jobs, line.Job{ID: fmt.Sprint("J", j+1), Model: fmt.Sprint("M", j+1), Times: Units(row...), Size: 1})
	}
	return p
}

// Buffer returns a buffer whose places fit any job.
func Buffer(name string, places int, after ...string) line.Buffer {
	b := line.Buffer{Name: name, After: after}
	for range places {
		b.Places = append(b.Places, line.AnySize)
	}
	return b
}

// Paint returns a paint station behind a buffer at the entry. Each letter is a job of that colour, and each change costs 1.
func Paint(colours string, places int, mode line.Mode) *line.Problem {
	p := &line.Problem{Objective: line.Objective{SetupCost: 1}, Demand: line.Demand{Mode: mode}}
	p.Line.Stations = []line.Station{{Name: "paint", Setup: line.Setup{Cost: 1}}}
	p.Line.Buffers = []line.Buffer{Buffer("table", places, line.Entry)}
	for j, colour := range colours {
		p.Demand.Jobs = append(p.Demand.Jobs, line.Job{ID: fmt.Sprint("J", j+1), Model: string(colour), Times: Units(1)})
	}
	return p
}

type dice struct{ *rand.Rand }

func (d dice) time(choices ...float64) line.Time { return line.TimeOf(choices[d.IntN(len(choices))]) }
func (d dice) oneIn(n int) bool                  { return d.IntN(n) == 0 }

var models = []string{"a", "b", "c"}

// Random returns a small line with each feature for fixed times switched on by chance. Small whole times make ties common.
func Random(seed uint64, jobs int, mode line.Mode) *line.Problem {
	d := dice{rand.New(rand.NewPCG(seed, 1))}
	p := &line.Problem{Demand: line.Demand{Mode: mode, Window: 1 + d.IntN(3), Lookahead: d.IntN(5), LaunchInterval: d.time(0, 0, 0, 3.5)}}
	for i := range 2 + d.IntN(4) {
		p.Line.Stations = append(p.Line.Stations, d.station(i))
	}
	p.Line.Buffers = d.buffers(p.Line.Stations)
	var arrival line.Time
	paced := d.oneIn(2)
	for j := range jobs {
		if paced {
			arrival += d.time(0, 0, 0.2, 7)
		}
		job := line.Job{ID: fmt.Sprint("J", j+1), Model: models[d.IntN(3)], Size: float64(1 + d.IntN(3)), Arrival: arrival, Due: arrival + d.time(10, 30), HasDue: !d.oneIn(4)}
		if !job.HasDue {
			job.Due = 0
		}
		for range p.Line.Stations {
			job.Times = append(job.Times, line.Time(d.IntN(10))*line.Unit)
		}
		p.Demand.Jobs = append(p.Demand.Jobs, job)
	}
	p.Objective = []line.Objective{
		{Makespan: 1}, {Makespan: 1, SetupCost: 0.3}, {SetupCost: 1}, {FlowTime: 1, SetupTime: 2}, {Tardiness: 1, Makespan: 0.1, JobChanges: 0.5},
	}[d.IntN(5)]
	if d.oneIn(5) {
		p.Limits = line.Limits{Up: d.IntN(3), Down: d.IntN(3)}
	}
	return p
}

func (d dice) station(i int) line.Station {
	s := line.Station{Name: fmt.Sprint("S", i+1)}
	if s.Conveyor.Limited = !d.oneIn(3); s.Conveyor.Limited {
		s.Conveyor.Capacity = d.IntN(3)
	}
	if !s.Conveyor.Limited || s.Conveyor.Capacity > 0 {
		s.Conveyor.Travel = d.time(0, 0, 0.1, 2)
	}
	switch d.IntN(3) {
	case 0:
		s.Setup = line.Setup{Time: d.time(0, 2), Cost: 3, OnArrival: d.oneIn(3)}
	case 1:
		s.Setup = line.Setup{Values: models, OnArrival: d.oneIn(3)}
		for range models {
			s.Setup.Times = append(s.Setup.Times, []line.Time{d.time(0, 1, 4), d.time(0, 2, 3), d.time(1, 5)})
			s.Setup.Costs = append(s.Setup.Costs, []float64{float64(d.IntN(8)), float64(d.IntN(8)), float64(d.IntN(8))})
		}
	}
	return s
}

func (d dice) buffers(stations []line.Station) (buffers []line.Buffer) {
	gates := []string{line.Entry}
	for _, s := range stations[:len(stations)-1] {
		gates = append(gates, s.Name)
	}
	shared := d.oneIn(2)
	for _, g := range d.Perm(len(gates))[:1+d.IntN(2)] {
		if shared && buffers != nil {
			buffers[0].After = append(buffers[0].After, gates[g])
			continue
		}
		b := line.Buffer{Name: fmt.Sprint("B", g), After: []string{gates[g]}, Handling: d.time(0, 0, 0.5)}
		for range 1 + d.IntN(3) {
			b.Places = append(b.Places, []float64{1, 2, 3, line.AnySize}[d.IntN(4)])
		}
		buffers = append(buffers, b)
	}
	return buffers
}

// Shake gives the stations random times and failures.
func Shake(p *line.Problem, seed uint64) {
	d := dice{rand.New(rand.NewPCG(seed, 2))}
	for i := range p.Line.Stations {
		s := &p.Line.Stations[i]
		s.Variability = line.Distribution{Shape: []line.Shape{line.Exponential, line.Lognormal, line.Normal}[d.IntN(3)], Mean: 1, CV: 0.5}
		if d.oneIn(2) {
			s.Failures = line.Failures{Between: line.Distribution{Shape: line.Exponential, Mean: 20}, Repair: line.Distribution{Shape: line.Uniform, Max: 15}}
		}
	}
}
