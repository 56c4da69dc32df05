package generate

import (
	"io"
	"math"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
)

// maxBurst keeps a draw from a long tail within an int.
const maxBurst = 1_000_000_000

// batchSize is how many jobs, or ids, share one allocation.
const batchSize = 128

// source is one draw of a generator's jobs.
type source struct {
	*Generator
	recorded                                  []line.Job
	models, sizes, gaps, bursts, dues, blocks *draw.Stream
	attributes                                []*draw.Stream

	count, number int
	arrival       line.Time
	// Of the present burst or block: its number, its size, the jobs left, and the recorded job last used.
	group, size, left, at int
	batch                 []line.Job
	ids                   counter
}

func (g *source) Next() (*line.Job, error) {
	if g.number == g.count {
		return nil, io.EOF
	}
	k := g.number % batchSize
	if k == 0 {
		g.batch = make([]line.Job, min(batchSize, g.count-g.number))
	}
	job := &g.batch[k]
	if g.Block > 0 {
		g.resample(job)
	} else {
		g.fromMix(job)
	}
	g.number++
	job.ID = g.ids.next()
	return job, nil
}

func (g *source) advance(gap line.Time) { g.arrival = min(g.arrival+gap, 2*line.MaxTime) }

func (g *source) fromMix(job *line.Job) {
	*job = *g.Mix.pick(g.models, g.number)
	if g.Sizes.values != nil {
		job.Size = *g.Sizes.pick(g.sizes, g.number)
	}
	own := false
	for k := range g.attributes {
		a := &g.Attributes[k]
		models.SetAttribute(job, a.Name, *a.Choice.pick(g.attributes[k], g.number), &own)
	}
	if g.left == 0 && g.gaps != nil {
		// The gap after a burst is as long as the gaps of its jobs would have been, so bursts leave the load as it is.
		g.advance(line.TimeOf(float64(g.size) * g.gaps.At(g.group)))
		if g.size = 1; g.bursts != nil {
			g.size = int(max(1, min(maxBurst, math.Round(g.bursts.At(g.group)))))
		}
		g.left = g.size
		g.group++
	}
	g.left--
	if job.Arrival = g.arrival; g.dues != nil {
		job.Due, job.HasDue = g.arrival+line.TimeOf(g.dues.At(g.number)), true
	}
}

// resample is the circular block bootstrap: runs of recorded jobs keep their order and their gaps.
func (g *source) resample(job *line.Job) {
	n := len(g.recorded)
	if g.at = (g.at + 1) % n; g.left == 0 {
		g.at, g.left = min(n-1, int(g.blocks.At(g.group)*float64(n))), g.Block
		g.group++
	}
	g.left--
	*job = g.recorded[g.at]
	if gap := (g.recorded[n-1].Arrival - g.recorded[0].Arrival) / line.Time(max(1, n-1)); g.number > 0 {
		if g.at > 0 {
			gap = job.Arrival - g.recorded[g.at-1].Arrival
		}
		g.advance(gap)
	}
	moveArrival(job, g.arrival)
}
