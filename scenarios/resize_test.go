package scenarios

import (
	"fmt"
	"testing"

	"github.com/linesim/linesim/line"
)

func TestReworkAndBuffersCanBeSwept(t *testing.T) {
	s := parsed(t, `
stations: [{name: a, time: 1, rework: {share: 0.2, scrap: 0.1, back_to: a}}, {name: b, time: 1}, {name: c, time: 1}]
buffers: [{name: rack, after: [a], places: [2, 1, 1]}, {name: bank, after: [b], lanes: [3, 3, 3], inline: true}]
`+oneJob)
	swept := func(knob Knob, x float64) line.Line { return must(s.Scaled(knob, x))(t).Problem.Line }
	equal(t, fmt.Sprint(swept(ReworkKnob, 2).Stations[0].Rework.Share, swept(ReworkKnob, 0).Stations[0].Rework.Scrap), "0.4 0.1")
	for size, want := range map[float64]string{1: "[2]", 3: "[2 1 1]", 6: "[1 1 1 1 2 2]"} {
		equal(t, fmt.Sprint(swept("buffer:rack", size).Buffers[0].Places), want)
	}
	for size, want := range map[float64]string{2: "[1 1]", 11: "[4 4 3]"} {
		equal(t, fmt.Sprint(swept("buffer:bank", size).Buffers[1].Lanes), want)
	}
	equal(t, len(swept("buffer:rack", 0).Buffers), 1)
	equal(t, fmt.Sprint(s.Problem.Line.Buffers[0].Places, s.Problem.Line.Stations[0].Rework.Share), "[2 1 1] 0.2")
	for _, c := range []struct {
		knob Knob
		x    float64
		want string
	}{
		{ReworkKnob, 6, "no probability"}, {BufferKnob, 2, "buffer:rack"}, {"buffer:rak", 2, `did you mean "rack"`},
		{"buffer:rack", 1.5, "whole number"}, {"buffer:rack", 9000, "limit of 5000"}, {"buffer:bank", 0, "begin with 1"},
	} {
		_, err := s.Scaled(c.knob, c.x)
		refused(t, err, c.want)
	}
	for _, knob := range []Knob{ReworkKnob, BufferKnob} {
		_, err := parsed(t, twoStations+oneJob).Scaled(knob, 2)
		refused(t, err, "has no "+string(knob))
	}
}
