package reorder

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/sequence"
)

// painter builds orders that stay with a colour as long as one is in reach. Annealing seldom finds those in
// a large buffer, since most of the steps towards a longer run gain nothing.
type painter struct {
	builder
	// colour is by job. Colours count from 1, after that of the jobs without work.
	colour []int32
	stocks []stock
	// later links each job to the next of its colour in the state's order.
	later []int32
	// present lists the colours in reach.
	present []int32
	came    int
}

// stock is the jobs of one colour.
type stock struct {
	first          int32
	total, inReach int
}

// recipe says how to rebuild an order.
type recipe struct {
	// keep turns stay as they are.
	keep int
	// limit is the most jobs in a run, and reach the most turns that a job gains. Where delays have a price, a part of the buffer is better than all.
	limit, reach int
	// follow means that the colours come as in the present order.
	follow bool
}

// rebuild returns an order that keeps the state's within each colour where it can. It holds until the next call.
func (p *painter) rebuild(s *state, r recipe) []int {
	g, setup := s.g, &s.g.Setups[s.leading]
	current, length := int32(0), 0
	if t := g.Tools[s.leading][0]; t.Run > 0 {
		current = t.Value + 1
	}
	p.sort(s, current)
	for k := len(g.Past) - 1; k >= 0 && g.Classes[g.Past[k]].Values[s.leading]+1 == current; k-- {
		length++
	}
	for template := s.job; len(p.jobs) < s.n; {
		p.admit(r.reach)
		for p.gone[template[0]] {
			template = template[1:]
		}
		job := int(template[0])
		switch {
		case p.due():
			job = p.oldest
		case len(p.jobs) < r.keep && job < p.came:
		case p.stocks[0].inReach > 0:
			job = p.first(0)
		case p.stocks[current].inReach > 0 && length < r.limit:
			job = p.first(current)
		case r.follow && p.colour[job] != current && p.stocks[p.colour[job]].inReach > 0:
			job = p.first(p.colour[job])
		default:
			job = p.first(p.fullest(setup, current))
			s.work += 2 * len(p.present)
		}
		if length++; p.colour[job] != current && p.colour[job] > 0 {
			current, length = p.colour[job], 1
		}
		p.leave(job)
	}
	s.work += 6*s.n + len(p.stocks)
	return p.jobs
}

func (p *painter) sort(s *state, current int32) {
	p.begin(s.g)
	p.colour, p.later, p.present, p.came = sized(p.colour, s.n), sized(p.later, s.n), p.present[:0], 0
	p.stocks = sized(p.stocks, int(max(current, slices.Max(s.colour)+1))+1)
	clear(p.stocks)
	for turn, job := range slices.Backward(s.job) {
		p.colour[job] = s.colour[turn] + 1
		own := &p.stocks[p.colour[job]]
		p.later[job], own.first, own.total = own.first, job, own.total+1
	}
}

func (p *painter) admit(reach int) {
	for ; p.came < len(p.colour) && p.came-reach <= len(p.jobs) && p.g.Jobs[p.came].Earliest <= len(p.jobs); p.came++ {
		own := &p.stocks[p.colour[p.came]]
		if own.inReach++; own.inReach == 1 {
			p.present = append(p.present, p.colour[p.came])
		}
	}
}

// first returns the first job in reach of a colour that has one.
func (p *painter) first(colour int32) int {
	own := &p.stocks[colour]
	for p.gone[own.first] {
		own.first = p.later[own.first]
	}
	job := own.first
	for p.gone[job] || int(job) >= p.came {
		job = p.later[job]
	}
	return int(job)
}

func (p *painter) leave(job int) {
	p.take(job)
	own := &p.stocks[p.colour[job]]
	if own.inReach--; own.inReach == 0 {
		at := slices.Index(p.present, p.colour[job])
		p.present = slices.Delete(p.present, at, at+1)
	}
}

// fullest returns the colour in reach with the least price for each job, and the current one only if there
// is no other. It favours rare colours, since waiting will not make their runs much longer.
func (p *painter) fullest(s *sequence.Setup, current int32) int32 {
	best, least := current, math.Inf(1)
	for _, colour := range p.present {
		own, price := &p.stocks[colour], 1.0
		if current > 0 && s.Matrix != nil {
			price = s.Between(current-1, colour-1)
		}
		if price *= math.Sqrt(float64(own.total)) / float64(own.inReach); price < least && colour != current {
			best, least = colour, price
		}
	}
	return best
}
