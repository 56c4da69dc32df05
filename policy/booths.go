package policy

import (
	"slices"

	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// booths keeps a planner's picture of the machines true, at the stations of its segment that have several.
type booths struct {
	// expected holds by setup the jobs with a turn that have not entered, with their planned machines.
	expected [][]visit
	own      []bool
	perIdle  float64
}

type visit struct{ job, machine int }

func (b *booths) renew(g *sequence.Gate, p *line.Problem, segment int) {
	if len(b.own) != len(g.Setups) {
		b.expected, b.own = make([][]visit, len(g.Setups)), make([]bool, len(g.Setups))
	}
	route := p.Line.Route()
	for k := range g.Setups {
		b.own[k] = g.Setups[k].Machines > 1 && route[g.Setups[k].Stop].Segment == segment
	}
	b.perIdle = g.Pace.Delay
}

func (b *booths) expect(job int, machines []int) {
	for k, own := range b.own {
		if own {
			b.expected[k] = append(b.expected[k], visit{job, machines[k]})
		}
	}
}

func toolingOf(s *sequence.Setup, m sim.MachineState, turn int32) sequence.Tooling {
	if m.Last == nil {
		return sequence.Tooling{}
	}
	return sequence.Tooling{Value: s.ValueOf(m.Last), Run: int32(max(1, min(m.Run, s.Every))), Turn: turn}
}

// sync sets the machines to where they will be once the expected jobs have entered.
func (b *booths) sync(v *sim.View, g *sequence.Gate) {
	for k, own := range b.own {
		if !own {
			continue
		}
		s, tools := &g.Setups[k], g.Tools[k]
		for m := range tools {
			tools[m] = toolingOf(s, v.Machine(s.Stop, m), min(-1, tools[m].Turn))
		}
		b.expected[k] = slices.DeleteFunc(b.expected[k], func(e visit) bool { return v.Job(e.job) == nil })
		for i, e := range b.expected[k] {
			tools[e.machine] = s.After(tools[e.machine], s.ValueOf(v.Job(e.job)), i-len(b.expected[k]))
		}
	}
}

// choose keeps to the planned machine, unless the wait for it costs more than a setup on a free one.
func (b *booths) choose(v *sim.View, g *sequence.Gate, stop, job int) (int, bool) {
	k := slices.IndexFunc(g.Setups, func(s sequence.Setup) bool { return s.Stop == stop })
	if k < 0 {
		return 0, false
	}
	at := slices.IndexFunc(b.expected[k], func(e visit) bool { return e.job == job })
	if at < 0 {
		return 0, false
	}
	s, best := &g.Setups[k], b.expected[k][at].machine
	value, planned := s.ValueOf(v.Job(job)), v.Machine(stop, best)
	price := func(m sim.MachineState) float64 { return s.Price(toolingOf(s, m, -sequence.Never), value, 0) }
	// Taking another machine also upsets the jobs that were planned for that one.
	const upset = 2
	least := price(planned) + float64(b.perIdle*(planned.Ready-v.Now()).Units()/float64(upset*s.Machines))
	for m := 0; m < s.Machines && !planned.Free; m++ {
		if other := v.Machine(stop, m); other.Free && (price(other) < least || v.Stalled()) {
			best, least = m, price(other)
		}
	}
	if v.Machine(stop, best).Free {
		b.expected[k] = slices.Delete(b.expected[k], at, at+1)
	}
	return best, true
}
