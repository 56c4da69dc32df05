package scenarios

import (
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

func TestTraceSpellsOutControlCharacters(t *testing.T) {
	var out strings.Builder
	trace := NewTrace(&out, &parsed(t, `{stations: [{name: "a\e[2J", time: 1}, {name: b, time: 1}], buffers: [{name: "p\u202e", after: "a\e[2J", places: 1}], demand: {jobs: [{}]}}`).Problem.Line)
	trace.Observe(sim.Event{Kind: sim.Park, Job: &line.Job{ID: "=x\r\n\x00\u009bü"}})
	equal(t, trace.Flush(), nil)
	_, rows, _ := strings.Cut(out.String(), "\n")
	equal(t, rows, `'=x\r\n\x00\u009bü,a\x1b[2J,0,0,0,0,p\u202e,1,1,1,visit,`+"\n")
}

func TestTrace(t *testing.T) {
	var out strings.Builder
	trace := NewTrace(&out, &parsed(t, twoStations+oneJob+"buffers: [{name: 'rack, left', after: a, places: 2}]").Problem.Line)
	job := &line.Job{ID: "=1+1"}
	trace.Observe(sim.Event{Kind: sim.Park, Job: job, Place: 1, Finish: line.Unit, Time: 1_500_000})
	trace.Observe(sim.Event{Kind: sim.Leave, Job: job, Stop: 1, Enter: 2 * line.Unit, Start: 3 * line.Unit, Finish: 5 * line.Unit, Time: 5 * line.Unit})
	trace.Observe(sim.Event{Kind: sim.Rework, Job: job, Stop: 1, Index: 2, Turn: 6})
	trace.Observe(sim.Event{Kind: sim.Finish, Job: job, Stop: 1, Holder: sim.Bay, Turn: 6})
	trace.Observe(sim.Event{Kind: sim.Return, Job: job, Stop: 1, Holder: sim.Bay, Turn: 6})
	trace.Observe(sim.Event{Kind: sim.Leave, Job: job, Holder: sim.WayBack, Turn: 6})
	trace.Observe(sim.Event{Kind: sim.Fail, Number: -1})
	trace.Observe(sim.Event{Kind: sim.Scrap, Job: job, Stop: 1, Turn: 7})
	equal(t, trace.Flush(), nil)
	equal(t, out.String(), `job,station,enter,start,finish,leave,buffer,place,machine,turn,kind,outcome
'=1+1,a,0,0,1,1.5,"rack, left",2,1,1,visit,
'=1+1,b,2,3,5,5,,,1,1,visit,
'=1+1,b,0,0,0,0,,,3,7,visit,rework
'=1+1,b,0,0,0,0,,,,7,bay,return
'=1+1,a,0,0,0,0,,,,,way-back,
'=1+1,b,0,0,0,0,,,1,8,visit,scrap
`)
}
