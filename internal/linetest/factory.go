package linetest

import (
	"math/rand/v2"
	"strconv"

	"github.com/linesim/linesim/line"
)

// Factory returns a nearly balanced line with a paint station, an assembly with spacing rules, and a buffer of the given capacity in
// front of one or both. Time, cost, tardiness and spacing are all in the objective, with weights by chance. So are the kinds of
// buffer, booths, purges, arrivals and, if it is random, variability, failures and rework. The capacity changes nothing else.
func Factory(seed, stream uint64, jobs, capacity int, mode line.Mode, random bool) *line.Problem {
	d := dice{rand.New(rand.NewPCG(seed, 5))}
	p := &line.Problem{Demand: line.Demand{Mode: mode, Window: 3, Lookahead: []int{0, 5, 20}[d.IntN(3)]}}
	for _, name := range []string{"body", "paint", "check", "assembly"} {
		s := line.Station{Name: name, Conveyor: line.Conveyor{Limited: !d.oneIn(4), Capacity: d.IntN(5)}}
		if !s.Conveyor.Limited {
			s.Conveyor.Capacity = 0
		}
		if varies := d.oneIn(2); varies && random {
			s.Variability = line.Distribution{Shape: line.Lognormal, Mean: 1, CV: 0.2}
		}
		p.Line.Stations = append(p.Line.Stations, s)
	}
	paint, check, assembly := &p.Line.Stations[1], &p.Line.Stations[2], &p.Line.Stations[3]
	paint.Setup = line.Setup{By: "colour", Time: d.time(0, 2, 6), Cost: 5}
	if paint.Machines = 1; d.oneIn(3) {
		paint.Machines = 2
	}
	if d.oneIn(3) {
		paint.Setup.Purge = line.Purge{Every: 8, Time: paint.Setup.Time, Cost: 5}
	}
	if reworks := d.oneIn(2); reworks && random {
		check.Rework = line.Rework{Share: 0.1, Time: line.Distribution{Shape: line.Exponential, Mean: 60}}
	}
	if fails := d.oneIn(3); fails && random {
		check.Failures = line.Failures{Between: line.Distribution{Shape: line.Exponential, Mean: 600}, Repair: line.Distribution{Shape: line.Exponential, Mean: 30}}
	}
	assembly.Conveyor = line.Conveyor{}
	for k := range factoryOptions {
		assembly.Spacing = append(assembly.Spacing, line.Spacing{By: "option " + strconv.Itoa(k), Value: "1", AtMost: 1, In: 2 + k, Weight: 1})
	}
	gates := d.IntN(3)
	for k, after := range []string{"body", "check"} {
		if b := d.store(after, capacity); k != gates {
			p.Line.Buffers = append(p.Line.Buffers, b)
		}
	}
	pick := func(weights ...float64) float64 { return weights[d.IntN(len(weights))] }
	p.Objective = line.Objective{
		Makespan: pick(0.05, 0.3, 1), SetupCost: 1, Tardiness: pick(0.001, 0.01), Violations: pick(1, 3), FlowTime: pick(0, 0, 0.002), JobChanges: pick(0, 0, 0, 0.2),
	}
	spread, between := pick(0, 0.1, 0.4), pick(0, 0, 12)
	p.Demand.Jobs = factoryJobs(dice{rand.New(rand.NewPCG(seed, 6+stream))}, jobs, paint.Machines, spread, between)
	return p
}

const factoryOptions = 4

func (d dice) store(after string, capacity int) line.Buffer {
	b := Buffer("after "+after, capacity, after)
	b.Handling, b.Inline = d.time(0, 0, 3), d.oneIn(2)
	if d.oneIn(3) {
		lanes := 1
		for lanes*lanes < capacity {
			lanes++
		}
		b.Places, b.Lanes = nil, make([]int, lanes)
		for k := range capacity {
			b.Lanes[k%lanes]++
		}
	}
	return b
}

func factoryJobs(d dice, count, booths int, spread, between float64) []line.Job {
	const cycle, colours = 11, 9
	jobs, colour := make([]line.Job, count), 0
	for k := range jobs {
		if !d.oneIn(4) {
			colour = d.IntN(1 + d.IntN(colours))
		}
		j := &jobs[k]
		*j = line.Job{ID: strconv.Itoa(k + 1), Attributes: map[string]string{"colour": strconv.Itoa(colour)}, Arrival: line.TimeOf(between * float64(k))}
		for _, mean := range []float64{9, 8 * float64(booths), 8, 10} {
			j.Times = append(j.Times, line.TimeOf(mean*(1+float64(spread*(2*d.Float64()-1)))))
		}
		for option := range factoryOptions {
			if d.Float64()*float64(2+option) < 0.8 {
				j.Attributes["option "+strconv.Itoa(option)] = "1"
			}
		}
		j.Due, j.HasDue = line.TimeOf(max(cycle, between)*float64(k+5+d.IntN(40))), true
	}
	return jobs
}
