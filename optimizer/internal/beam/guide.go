package beam

import (
	"math"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// Tuning sets how a pass guesses the rest of a partial plan. No guess suits all
// lines, so callers try several at a small width.
type Tuning struct {
	param.Estimate
	// Quotas, if set, is the most jobs to park in front of each segment.
	Quotas []int
}

// guide estimates the final objective of a partial plan.
type guide struct {
	m      *model.Model
	tuning Tuning
	free   bool

	work  []float64 // expected time of job j at stop i
	price []float64 // expected price of job j's setups in segment s
	gain  []float64 // what job j saves in segment s by following a job like it
	like  []uint64  // equal for jobs that need the same setups in segment s
	rest  []float64 // time from stop i to the end for the jobs from turn k on
	noise float64
	pace  float64 // mean of work
	clock []float64
	held  []int

	setupFit *setupFit // may be nil
}

func newGuide(m *model.Model, tuning Tuning) *guide {
	segments := len(m.Segments)
	g := &guide{
		m: m, tuning: tuning, free: m.FreeEntry(), setupFit: newSetupFit(m), clock: make([]float64, m.M),
		work: make([]float64, m.N*m.M), price: make([]float64, m.N*segments),
		gain: make([]float64, m.N*segments), like: make([]uint64, m.N*segments),
	}
	means, worthIt := m.MeanSetups(), false
	for j := range m.N {
		for s, seg := range m.Segments {
			at := j*segments + s
			for i := seg.First; i <= seg.Last; i++ {
				mean, class := means[j*m.M+i], int(m.Class[j*m.M+i])
				g.work[j*m.M+i] = float64(m.Time[j*m.M+i]) + tuning.Setups*float64(mean.Time)
				g.price[at] += tuning.Setups * mean.Price
				g.like[at] = (g.like[at] + uint64(class+2)) * 0x9e3779b97f4a7c15
				g.noise += (param.NoiseOfTimes*float64(m.Time[j*m.M+i]) + param.NoiseOfSetups*float64(mean.Time)) / float64(m.N*m.M)
				g.pace += g.work[j*m.M+i] / float64(m.N*m.M)
				if class >= 0 {
					same := m.Stations[i].Setup(class, class)
					g.gain[at] += tuning.Setups*mean.Price - same.Price + m.Makespan*(tuning.Setups*float64(mean.Time)-float64(same.Time))/float64(m.M)
				}
			}
			g.gain[at] = max(0, g.gain[at])
			worthIt = worthIt || g.gain[at] > 0
		}
	}
	if !worthIt {
		g.gain = nil
	}
	g.findRest()
	return g
}

// findRest computes longest paths through the jobs still to enter, were they not resequenced.
func (g *guide) findRest() {
	m := g.m
	g.rest = make([]float64, (m.N+1)*m.M)
	if m.OpenEnd() {
		return
	}
	entry := m.AsListed()[0]
	for i := m.M - 2; i >= 0; i-- {
		for j := range m.N {
			g.rest[m.N*m.M+i] += g.work[j*m.M+i+1] / float64(m.N)
		}
		g.rest[m.N*m.M+i] += g.rest[m.N*m.M+i+1] + float64(m.Stations[i].Travel)
	}
	for k := m.N - 1; k >= 0; k-- {
		row, next := g.rest[k*m.M:(k+1)*m.M], g.rest[(k+1)*m.M:]
		if g.free {
			copy(row, next)
			continue
		}
		for i := m.M - 1; i >= 0; i-- {
			after := next[i]
			if k == m.N-1 {
				after = 0
			}
			if i+1 < m.M {
				after = max(after, row[i+1]+float64(m.Stations[i].Travel))
			}
			row[i] = after + g.work[entry[k]*m.M+i]
			if i > 0 && m.Stations[i-1].Capacity == 0 && k < m.N-1 {
				row[i] = max(row[i], next[i-1])
			}
		}
	}
}

func (g *guide) quota(s int) int {
	if g.tuning.Quotas == nil {
		return g.m.N
	}
	return g.tuning.Quotas[s]
}

// variants returns how many more states with one key are worth keeping.
func (g *guide) variants(width int) int {
	if g.m.Clockless() && !g.m.Strict && !g.m.Shared {
		return 0
	}
	return 1 + width/param.BeamWidthPerVariant
}

// begin takes all jobs in hand if the entry order is free, since states then differ in which are left.
func (g *guide) begin(root *state) {
	for j := 0; j < g.m.N && g.free; j++ {
		g.take(root, j)
	}
}

func (g *guide) take(st *state, job int) {
	for i, work := range g.work[job*g.m.M : (job+1)*g.m.M] {
		st.ahead[i] += work
	}
	for s := range g.m.Segments {
		st.price += g.price[job*len(g.m.Segments)+s]
	}
}

func (g *guide) advance(st *state, move model.Move) {
	job, seg := int(move.Job), &g.m.Segments[move.Segment]
	if move.Kind == model.Feed && !g.free {
		g.take(st, job)
	}
	for i := seg.First; i <= seg.Last; i++ {
		st.ahead[i] -= g.work[job*g.m.M+i]
	}
	st.price -= g.price[job*len(g.m.Segments)+int(move.Segment)]
}

func (g *guide) value(st *state) float64 {
	m, n := g.m, st.node
	// Small enough to decide ties only, large enough to outweigh rounding.
	tie := 1e-7 * float64(n.Changes)
	if m.Done(n) {
		return m.Score(n).Value + tie
	}
	value := n.Cost + st.price + tie
	if g.gain != nil {
		value -= g.gains(n)
	}
	if g.setupFit != nil {
		value += g.setupFit.correction(n)
	}
	if m.Clockless() {
		return value
	}
	for i, free := range m.Free(n) {
		g.clock[i] = float64(free) + st.ahead[i]
	}
	value += m.Makespan * (g.end(m.Served(n, 0)) + g.backlog(m.Served(n, 0)))
	if m.Flow > 0 || m.Tardiness > 0 {
		value += g.lateness(n)
	}
	return value
}

// gains credits each parked job that is like the last one served or like another parked one.
func (g *guide) gains(n *model.Node) (total float64) {
	segments := len(g.m.Segments)
	for s := 1; s < segments; s++ {
		g.held = g.m.Held(n, s, append(g.held[:0], g.m.LastJob(n, s)))
		for k := 1; k < len(g.held); k++ {
			at := g.held[k]*segments + s
			for _, other := range g.held[:k] {
				if other >= 0 && g.like[other*segments+s] == g.like[at] {
					total += g.gain[at]
					break
				}
			}
		}
	}
	return total
}

// end is a soft maximum over the stations' paths to the end: with many jobs left, any of several may turn out critical.
func (g *guide) end(fed int) (end float64) {
	m := g.m
	if m.OpenEnd() {
		for i, weight := range m.Running.Weights {
			end += weight * g.clock[i]
		}
		return end
	}
	rest := g.rest[fed*m.M:][:m.M]
	if fed == m.N {
		return g.clock[m.M-1]
	}
	for i, clock := range g.clock {
		end = max(end, clock+rest[i])
	}
	scale := g.tuning.Softness*g.noise*math.Sqrt(float64(min(m.N-fed, param.NoiseMostJobs))) + 1
	sum, inverse := 0.0, 1/(4*scale)
	for i, clock := range g.clock {
		// Close to exp(-gap/scale), at a fraction of the cost, and with a longer tail.
		x := 1 / (1 + (end-clock-rest[i])*inverse)
		x *= x
		sum += x * x
	}
	return end + scale*math.Log(sum)
}

// backlog charges for queues behind gates. A parked job keeps its place until the queue ahead of it
// is through, so a long one idles the buffer, and for longer the more jobs are still to come.
func (g *guide) backlog(fed int) (total float64) {
	if g.m.Running != nil {
		return 0 // How many are to come is unknown.
	}
	for s := 1; s < len(g.m.Segments); s++ {
		seg := &g.m.Segments[s]
		harmless := float64(max(1, seg.Holds-1)) * g.pace
		total += max(0, g.clock[seg.First]-g.clock[seg.First-1]-harmless)
	}
	return total * param.BacklogWeight * min(1, float64(g.m.N-fed)/param.BacklogJobs)
}

// lateness estimates the flow time and tardiness of the jobs that have not left.
func (g *guide) lateness(n *model.Node) (total float64) {
	m := g.m
	var mean float64
	for _, clock := range g.clock {
		mean += clock / float64(m.M)
	}
	waiting := float64(m.N - m.Served(n, 0))
	total = waiting * (m.Flow + m.Tardiness/2) * mean
	for s := 1; s < len(m.Segments); s++ {
		g.held = m.Held(n, s, g.held[:0])
		for _, j := range g.held {
			exit := g.clock[m.M-1]
			total += m.Flow*(exit-float64(m.Jobs[j].Arrival)) + m.Tardiness*max(0, exit-float64(m.Jobs[j].Due))
		}
	}
	return total
}
