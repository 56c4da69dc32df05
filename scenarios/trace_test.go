package scenarios

import (
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

func TestTrace(t *testing.T) {
	var out strings.Builder
	trace := NewTrace(&out, &parsed(t, twoStations+oneJob+"buffers: [{name: 'rack, left', after: a, places: 2}]").Problem.Line)
	job := &line.Job{ID: "=1+1"}
	trace.Observe(sim.Event{Kind: sim.Park, Job: job, Place: 1, Finish: line.Unit, Time: 1_500_000})
	trace.Observe(sim.Event{Kind: sim.Leave, Job: job, Stop: 1, Enter: 2 * line.Unit, Start: 3 * line.Unit, Finish: 5 * line.Unit, Time: 5 * line.Unit})
	equal(t, trace.Flush(), nil)
	equal(t, out.String(), "job,station,enter,start,finish,leave,buffer,place\n'=1+1,a,0,0,1,1.5,\"rack, left\",2\n'=1+1,b,2,3,5,5,,\n")
}
