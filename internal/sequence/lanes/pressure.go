package lanes

import (
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// pressure prices the spacing rules for the next turn, and charges for the marked jobs that a prefix puts off.
// Without that charge a beam takes the easy jobs first, until the bank holds only hard ones.
type pressure struct {
	g     *sequence.Gate
	marks [][]mark
	// unit is the weight of a typical violation.
	unit    float64
	horizon int
	// By mark: the charge for a job with it, and what the last survey found.
	charge []float64
	recent []recent
	// By class: the charge for a job, and the part of it that the job's open windows keep once it has left.
	owes, keeps []float64
	asOf        []int64
	// beyond is by jobs come, from the turn on: what those within the horizon owe.
	beyond []float64
	// updates and surveys count the calls, so that nothing by class or mark has to be cleared.
	updates, surveys int64
	history          uint64
	counts           []float64
	used             []mark
}

// recent is what the latest turns hold of one mark.
type recent struct {
	survey int64
	count  int
	price  float64
}

func (p *pressure) reset(g *sequence.Gate, t *tables, capacity int) {
	p.forget()
	p.g, p.marks, p.unit = g, t.marks, 0
	p.charge, p.counts, p.recent = resized(p.charge, len(t.lists)), resized(p.counts, len(t.lists)), resized(p.recent, len(t.lists))
	p.horizon = 1 + int(float64(param.LanePressureHorizon*float64(capacity))+param.LanePressureJobs)
	p.owes, p.keeps, p.asOf = resized(p.owes, len(g.Classes)), resized(p.keeps, len(g.Classes)), resized(p.asOf, len(g.Classes))
	p.beyond = resized(p.beyond, capacity+2)
	for k := range g.Windows {
		p.unit += float64(param.LaneRuleUnit * g.Windows[k].Weight)
	}
}

// update sets the charges for a turn, by how much of each rule's room the jobs that the best prefix has left would take.
func (p *pressure) update(best *bank, turn int) (work int) {
	g := p.g
	if len(g.Windows) == 0 {
		return 0
	}
	p.forget()
	p.updates++
	jobs, sum := min(p.horizon, len(g.Jobs)-turn), 0.0
	for rank := range jobs {
		weight := float64(p.horizon - rank)
		sum += weight
		for _, m := range p.marks[g.Jobs[best.job(int32(rank))].Class] {
			if p.counts[m.list] == 0 {
				p.used = append(p.used, m)
			}
			p.counts[m.list] += weight
		}
	}
	for _, m := range p.used {
		if w := &g.Windows[m.window]; w.AtMost > 0 {
			load := p.counts[m.list] / sum * float64(w.In) / float64(w.AtMost) / param.LaneLoadHalf
			load *= load
			load = float64(load * load)
			p.charge[m.list] = param.LaneCharge * w.Weight * load / (1 + load)
		}
	}
	p.beyond[len(p.beyond)-1] = 0
	for k := len(p.beyond) - 2; k >= 0; k-- {
		if p.beyond[k] = p.beyond[k+1]; turn+k < len(g.Jobs) {
			p.beyond[k] += p.owed(g.Jobs[turn+k].Class)
		}
	}
	return jobs * (4 + len(g.Windows)/2)
}

func (p *pressure) forget() {
	for _, m := range p.used {
		p.counts[m.list], p.charge[m.list] = 0, 0
	}
	p.used = p.used[:0]
}

// owed returns the charge for a job that has no turn.
func (p *pressure) owed(class int) float64 {
	if p.asOf[class] != p.updates {
		p.asOf[class], p.owes[class], p.keeps[class] = p.updates, 0, 0
		for _, m := range p.marks[class] {
			w := &p.g.Windows[m.window]
			p.owes[class] += float64(p.charge[m.list] * float64(w.In))
			p.keeps[class] += float64(p.charge[m.list] * float64(w.In-1) * param.LaneShadow)
		}
	}
	return p.owes[class]
}

// survey returns the charge for a prefix's waiting jobs, and for what its latest turns take from the windows after the next.
func (p *pressure) survey(at *prefix) (sum float64) {
	g := p.g
	if len(g.Windows) == 0 {
		return 0
	}
	p.surveys, p.history = p.surveys+1, 0
	for k := range at.past {
		distance := k + 1
		for _, m := range p.marks[at.past[len(at.past)-distance]] {
			w, r := &g.Windows[m.window], &p.recent[m.list]
			if distance >= w.In {
				continue
			}
			if r.survey != p.surveys {
				*r = recent{survey: p.surveys}
			}
			if r.count++; r.count == w.AtMost {
				r.price = w.Weight * float64(w.In-distance)
			}
			if r.count <= w.AtMost && distance+1 < w.In {
				sum += float64(p.charge[m.list] * float64(w.In-1-distance))
				p.history += mix(uint64(m.list+1)<<32 | uint64(distance))
			}
		}
	}
	sum = float64(sum*param.LaneShadow) + p.beyond[len(at.waiting)]
	for _, job := range at.waiting {
		sum += p.owed(g.Jobs[job].Class)
	}
	return sum
}

// of returns the price of a class in the next turn of the surveyed prefix, and how the charge changes.
func (p *pressure) of(class int) (price, change float64) {
	marks := p.marks[class]
	if len(marks) == 0 {
		return 0, 0
	}
	for _, m := range marks {
		if w, r := &p.g.Windows[m.window], &p.recent[m.list]; w.AtMost == 0 {
			price += float64(w.Weight * float64(w.In))
		} else if r.survey == p.surveys {
			price += r.price
		}
	}
	change = -p.owed(class)
	return price, change + p.keeps[class]
}

// key is a hash of all marks that can still matter once a class has followed the surveyed prefix.
func (p *pressure) key(class int) uint64 {
	key := p.history
	for _, m := range p.marks[class] {
		key += mix(uint64(m.list+1) << 32)
	}
	return key
}
