package strategy

import (
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
)

// The line is a tenth faster in front of both gates. Small buffers cap what a plan can make of that, and large ones do not.
func TestTwoLargeBuffersDoNotCountOnTheSameJobs(t *testing.T) {
	const plants, work = 4, 50e6
	objective := func(stream uint64, places int) float64 {
		p := linetest.Factory(11, stream, 300, places, line.SemiDynamic, false)
		p.Line.Buffers = []line.Buffer{linetest.Buffer("bank", places, "body"), linetest.Buffer("store", places, "check")}
		p.Line.Buffers[0].Inline, p.Line.Buffers[1].Inline = true, true
		return plantBy(t, p, work, sequenceGates).Result.Objective
	}
	var ratio float64
	for stream := range uint64(plants) {
		ratio += objective(stream, 100) / objective(stream, 12) / plants
	}
	if t.Log(ratio); ratio > 1 {
		t.Errorf("100 places give %.3f times the objective of 12", ratio)
	}
}

func TestALargeBufferBesideTheLineIsAlsoTriedInPart(t *testing.T) {
	const plants, work, luck = 6, 50e6, 1.03
	var ratio float64
	for stream := range uint64(plants) {
		objective := func(places int) float64 {
			return plantBy(t, linetest.Factory(40, stream, 400, places, line.SemiDynamic, false), work, sequenceGates).Result.Objective
		}
		ratio += objective(100) / objective(15) / plants
	}
	if t.Log(ratio); ratio > luck {
		t.Errorf("100 places give %.3f times the objective of 15", ratio)
	}
}
