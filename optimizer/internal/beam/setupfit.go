package beam

import (
	"math"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// setupFit corrects the guide's mean setups by the jobs that are known to come next: it asks
// how well a parked job fits between them, and how well the first follows the job served last.
type setupFit struct {
	m     *model.Model
	entry []int
	// Per segment: the mean cost of a setup, and of the best gap for a parked job.
	meanSetup, meanFit []float64
	// At job*segments+s, the corrections when fed jobs had entered.
	known []jobCorrection
	held  []int
}

type jobCorrection struct {
	fed          int
	parked, last float64
}

// newSetupFit returns nil where there is nothing to correct.
func newSetupFit(m *model.Model) *setupFit {
	segments := len(m.Segments)
	if m.FreeEntry() || m.N < 4 {
		return nil
	}
	f := &setupFit{m: m, entry: m.AsListed()[0], meanSetup: make([]float64, segments), meanFit: make([]float64, segments)}
	count, useful := min(param.FitSamples, m.N-3), false
	for s := 1; s < segments; s++ {
		for k := range count {
			f.meanSetup[s] += f.setup(s, f.entry[k*(m.N-3)/count], f.entry[k*(m.N-3)/count+1]) / float64(count)
		}
		for k := range count {
			f.meanFit[s] += f.fit(s, f.entry[k*(m.N-3)/count], k*(m.N-3)/count+1) / float64(count)
		}
		useful = useful || f.meanSetup[s] > 0
	}
	if !useful {
		return nil
	}
	f.known = make([]jobCorrection, m.N*segments)
	return f
}

// setup is what job b after job a costs in segment s, with all stations equally likely to be critical.
func (f *setupFit) setup(s, a, b int) (cost float64) {
	m, seg := f.m, &f.m.Segments[s]
	for i := seg.First; i <= seg.Last; i++ {
		if from, to := m.Class[a*m.M+i], m.Class[b*m.M+i]; from >= 0 && to >= 0 {
			setup := m.Stations[i].Setup(int(from), int(to))
			cost += setup.Price + m.Makespan*float64(setup.Time)/float64(m.M)
		}
	}
	return cost
}

// fit is the least that a job parked in front of segment s adds in one of the next gaps. Waiting takes up a place, so later gaps cost more.
func (f *setupFit) fit(s, job, fed int) float64 {
	least := math.Inf(1)
	for k := fed; k < min(fed+param.FitGaps, f.m.N-1); k++ {
		a, b := f.entry[k], f.entry[k+1]
		detour, weight := param.FitWaitCost*f.meanSetup[s]*float64(k-fed), 1.0
		for next := s; next < len(f.m.Segments); next++ {
			detour += weight * (f.setup(next, a, job) + f.setup(next, job, b) - f.setup(next, a, b))
			weight *= param.FitLaterSegments
		}
		least = min(least, detour)
	}
	return least
}

func (f *setupFit) correctionFor(s, job, fed int) *jobCorrection {
	known := &f.known[job*len(f.m.Segments)+s]
	if known.fed != fed {
		*known = jobCorrection{fed, param.FitWeight * (f.fit(s, job, fed) - f.meanFit[s]), param.FitWeight * (f.setup(s, job, f.entry[fed]) - f.meanSetup[s])}
	}
	return known
}

func (f *setupFit) correction(n *model.Node) (total float64) {
	m, fed := f.m, f.m.Served(n, 0)
	if fed >= m.N-1 {
		return 0
	}
	for s := 1; s < len(m.Segments); s++ {
		f.held = m.Held(n, s, f.held[:0])
		for _, job := range f.held {
			total += f.correctionFor(s, job, fed).parked
		}
		if last := m.LastJob(n, s); last >= 0 {
			total += f.correctionFor(s, last, fed).last
		}
	}
	return total
}
