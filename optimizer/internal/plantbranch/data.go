package plantbranch

import (
	"math"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

// data is what bounds know of a problem. Times are in ticks, as floats, since their sums can overflow.
type data struct {
	*plant.Problem
	stations []station
	due      []float64
}

type station struct {
	*line.Stop
	// work and tail hold, by job, its time here and the least time from its finish here to its exit.
	work, tail []float64
	// lag is the least time from leaving to entering the next stop.
	lag float64
	// inOrder reports that jobs enter in the order of their segment.
	inOrder bool
	// early reports that setups can run before their job is there.
	early bool
	// class numbers the jobs' setup values. It is nobody for a job that causes no setup.
	class []int
	// into holds, by class, the least changeover to it from another.
	into  []setup
	first tooling
	rules []*line.Spacing // those that the objective weighs
}

// setup holds the time of a changeover, and its price in the objective.
type setup struct{ time, price float64 }

// tooling is what a machine is set up for, and how many like jobs it has had in a row where purges count them.
type tooling struct{ class, run int }

const tick = 1 / float64(line.Unit)

func newData(p *plant.Problem) *data {
	d := &data{Problem: p, stations: make([]station, len(p.Route)), due: make([]float64, p.N)}
	for j := range d.due {
		if d.due[j] = math.Inf(1); p.Demand.Jobs[j].HasDue {
			d.due[j] = float64(p.Demand.Jobs[j].Due)
		}
	}
	for i := range d.stations {
		s, stop := &d.stations[i], &p.Route[i]
		*s = station{Stop: stop, work: make([]float64, p.N), tail: make([]float64, p.N), lag: travel(stop), early: !stop.Setup.OnArrival && stop.Machines <= 1}
		s.inOrder = i == p.Segments[stop.Segment].First || d.stations[i-1].inOrder && !p.Route[i-1].Reorders
		for j := range s.work {
			s.work[j] = float64(stop.Time(&p.Demand.Jobs[j]))
		}
		if stop.Buffer >= 0 {
			if b := &p.Line.Buffers[stop.Buffer]; b.Inline || 2*float64(b.Handling) < s.lag {
				s.lag = 2 * float64(b.Handling)
			}
		}
		for k := range stop.Spacing {
			if rule := &stop.Spacing[k]; rule.Weight > 0 && p.Objective.Violations > 0 {
				s.rules = append(s.rules, rule)
			}
		}
		d.addSetups(s)
	}
	for i := len(d.stations) - 2; i >= 0; i-- {
		s, next := &d.stations[i], &d.stations[i+1]
		for j := range s.tail {
			s.tail[j] = s.lag + next.work[j] + next.tail[j]
		}
	}
	return d
}

func travel(stop *line.Stop) float64 {
	if stop.Conveyor.Limited && stop.Conveyor.Capacity == 0 {
		return 0
	}
	return float64(stop.Conveyor.Travel)
}

func (d *data) addSetups(s *station) {
	s.class, s.first = slices.Repeat([]int{nobody}, d.N), tooling{class: nobody}
	if s.Setup.IsZero() {
		return
	}
	classes := map[string]int{}
	for k, value := range s.Setup.Values {
		classes[value] = k
	}
	classOf := func(j *line.Job) int {
		if s.Time(j) == 0 {
			return nobody
		}
		value := j.Value(s.Setup.Attribute())
		if _, known := classes[value]; !known {
			classes[value] = len(classes)
		}
		return classes[value]
	}
	for k := range d.Demand.Built {
		d.changeOver(s, &s.first, classOf(&d.Demand.Built[k]))
	}
	for j := range s.class {
		s.class[j] = classOf(&d.Demand.Jobs[j])
	}
	if len(s.Setup.Values) == 0 {
		s.into = slices.Repeat([]setup{d.priced(s.Setup.Between(0, 1))}, len(classes))
		return
	}
	s.into = make([]setup, len(classes))
	for to := range s.into {
		// With one value only there is no changeover, and any finite figure will do.
		s.into[to] = d.priced(s.Setup.Between((to+1)%len(classes), to))
		for from := range s.into {
			if from != to {
				s.into[to] = s.into[to].min(d.priced(s.Setup.Between(from, to)))
			}
		}
	}
}

func (s setup) min(other setup) setup {
	return setup{min(s.time, other.time), min(s.price, other.price)}
}

func (d *data) priced(time line.Time, cost float64) setup {
	return setup{float64(time), d.Objective.SetupCost*cost + d.Objective.SetupTime*time.Units()}
}

// changeOver sets a machine up for a job of a class, and returns what that takes.
func (d *data) changeOver(s *station, t *tooling, class int) (change setup) {
	if class == nobody {
		return setup{}
	}
	purge, run := &s.Setup.Purge, 1
	switch {
	case t.class == nobody:
	case t.class == class && purge.Every > 0 && t.run >= purge.Every:
		change = d.priced(purge.Time, purge.Cost)
	default:
		if change = d.priced(s.Setup.Between(t.class, class)); t.class == class && purge.Every > 0 {
			run += t.run
		}
	}
	*t = tooling{class, run}
	return change
}
