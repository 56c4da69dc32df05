package document

import (
	"slices"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/models"
)

func (s *Scenario) decodeDemand(n *tree.Node, name string, withJobs, lineIsValid bool) {
	n.Only("mode", "window", "lookahead", "launch_interval", "jobs", "file", "columns", "sheet", "decimal", "dates", "durations", "header_row", "totals", "generate", "shuffle",
		"already_built", "pallets", "until", "interarrival")
	d := &s.Problem.Demand
	d.Mode = line.Mode(n.Get("mode").OneOf("static", "semi-dynamic", "nearly-dynamic", "dynamic"))
	d.Window, d.Lookahead, d.LaunchInterval = n.Get("window").Count(1, maxCount, 0), n.Get("lookahead").Count(0, maxCount, 0), s.decodeTime(n.Get("launch_interval"))
	d.Pallets, s.AlreadyBuilt = n.Get("pallets").Count(1, maxCount, 0), n.Get("already_built").Count(0, models.MaxJobs, 0)
	s.decodeTableSettings(n)
	// The end is put on the time axis last, since the jobs say where that begins.
	defer s.decodeUntil(n.Get("until"))
	if !withJobs {
		if n.Get("shuffle").Bool() {
			s.note("demand.shuffle has no effect, since a stream keeps its order")
		}
		if n.Get("interarrival").Has() {
			s.note("demand.interarrival has no effect, since a stream keeps its arrivals")
		}
		if s.AlreadyBuilt > 0 {
			s.note("the first %d jobs of the stream are not run, since demand.already_built says so", s.AlreadyBuilt)
		}
		return
	}
	s.Shuffle = n.Get("shuffle").Bool()
	jobs, file, generate := n.Get("jobs"), n.Get("file"), n.Get("generate")
	switch {
	case jobs.Has() && file.Has():
		file.Fail("the demand has both jobs and a file; keep one")
	case jobs.Has():
		s.decodeJobs(jobs)
	case file.Has() && lineIsValid:
		s.decodeTableFile(file, name)
	case !file.Has() && !generate.Has():
		jobs.Fail("there are no jobs; list them here, name a table under demand.file, use demand.generate, or give a stream to linesim replay")
	}
	if generate.Has() {
		s.decodeGenerator(generate, jobs.Has() || file.Has())
	}
	s.decodeInterarrival(n.Get("interarrival"))
	if s.Clock == nil {
		s.Clock = s.timing.Clock(s.TimeUnit, cell.Moment{})
	}
}

func (s *Scenario) decodeInterarrival(n *tree.Node) {
	switch s.Interarrival = s.decodeDistribution(n, ofTimes); {
	case !n.Has():
	case s.Generator != nil:
		n.Fail("this is for listed jobs, and generated ones have arrivals of their own; move it under generate, or remove one of the two")
	case slices.ContainsFunc(s.Problem.Demand.Jobs, func(j line.Job) bool { return j.Arrival > 0 }):
		s.note("the jobs' own arrivals are not used, since demand.interarrival replaces them; each due date moves with its job")
	}
}

// encodeDemand leaves the source of the jobs as it is in n. [Scenario.Marshal] replaces it if they were changed.
func (s *Scenario) encodeDemand(n *tree.Node) *tree.Node {
	d := &s.Problem.Demand
	built := len(d.Built)
	if s.Generator != nil || s.streamed && len(d.Jobs) == 0 {
		built = s.AlreadyBuilt
	}
	return n.Set("mode", text(string(d.Mode))).Set("window", number(d.Window)).
		Set("lookahead", number(d.Lookahead)).Set("launch_interval", encodeTime(d.LaunchInterval)).
		Set("already_built", number(built)).Set("pallets", number(d.Pallets)).Set("until", s.encodeUntil())
}
