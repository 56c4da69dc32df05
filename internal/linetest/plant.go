package linetest

import (
	"math/rand/v2"

	"github.com/linesim/linesim/line"
)

// Plant returns a line of [Random] with each feature of a plant for fixed times switched on by chance:
// several machines, lanes, inline buffers, purges, spacing rules, pallets and jobs already built.
func Plant(seed uint64, jobs int, mode line.Mode) *line.Problem {
	d := dice{rand.New(rand.NewPCG(seed, 3))}
	built := 2 * d.IntN(2)
	p := Random(seed, jobs+built, mode)
	for j := range p.Demand.Jobs {
		p.Demand.Jobs[j].Attributes = map[string]string{"roof": []string{"open", "closed"}[d.IntN(2)]}
	}
	p.Demand.Built, p.Demand.Jobs = p.Demand.Jobs[:built], p.Demand.Jobs[built:]
	if d.oneIn(4) {
		p.Demand.Pallets = 1 + d.IntN(6)
	}
	for i := range p.Line.Stations {
		s := &p.Line.Stations[i]
		if d.oneIn(3) {
			s.Machines = 2 + d.IntN(2)
		}
		if d.oneIn(3) {
			s.Setup.Purge = line.Purge{Every: 1 + d.IntN(3), Time: d.time(0, 2.5), Cost: 7}
		}
	}
	if !d.oneIn(4) {
		p.Line.Stations[d.IntN(len(p.Line.Stations))].Spacing = []line.Spacing{
			{By: "roof", Value: "open", AtMost: 1, In: 3, Weight: 2.5}, {By: "model", AtMost: 1 + d.IntN(2), In: 3, Weight: 1},
		}
	}
	for k := range p.Line.Buffers {
		d.rebuild(&p.Line.Buffers[k])
	}
	p.Objective.Violations, p.Objective.Displacement = []float64{0, 1, 3}[d.IntN(3)], []float64{0, 0, 0.5}[d.IntN(3)]
	return p
}

func (d dice) rebuild(b *line.Buffer) {
	if len(b.After) > 1 {
		return
	}
	if d.oneIn(2) {
		for range len(b.Places) + d.IntN(2) {
			b.Lanes = append(b.Lanes, 1+d.IntN(3))
		}
		b.Places = nil
	}
	if b.Inline = d.oneIn(2); b.Inline && b.Lanes == nil {
		b.Places = append(b.Places, line.AnySize)
	}
}

// Spoil gives some stations rework, scrap and loops, and lets some of those that fail do so by the clock.
func Spoil(p *line.Problem, seed uint64) {
	d := dice{rand.New(rand.NewPCG(seed, 4))}
	stations := p.Line.Stations
	sure := d.IntN(len(stations))
	for i := range stations {
		s := &stations[i]
		s.Failures.ByClock = s.Failures.Between.Shape != "" && d.oneIn(2)
		if i != sure && !d.oneIn(4) {
			continue
		}
		s.Rework = line.Rework{Share: 0.25, Scrap: []float64{0, 0.1}[d.IntN(2)], Bays: d.IntN(3)}
		s.Rework.Time = []line.Distribution{{}, {Shape: line.Fixed, Mean: 4}, {Shape: line.Exponential, Mean: 15}}[d.IntN(3)]
		if d.oneIn(2) {
			s.Rework.BackTo = stations[d.IntN(i+1)].Name
		}
	}
}
