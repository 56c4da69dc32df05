package document

import (
	"path/filepath"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

func (s *Scenario) decodeDemand(n *tree.Node, folder string, withJobs, lineIsValid bool) {
	n.Only("mode", "window", "lookahead", "launch_interval", "jobs", "file", "columns", "sheet", "decimal", "dates", "durations", "generate", "shuffle")
	d := &s.Problem.Demand
	d.Mode = line.Mode(n.Get("mode").OneOf("static", "semi-dynamic", "nearly-dynamic", "dynamic"))
	d.Window, d.Lookahead, d.LaunchInterval = n.Get("window").Count(1, maxCount, 0), n.Get("lookahead").Count(0, maxCount, 0), n.Get("launch_interval").Time()
	s.decodeTableSettings(n)
	if !withJobs {
		if n.Get("shuffle").Bool() {
			s.note("demand.shuffle has no effect, since a stream keeps its order")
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
		path := file.String()
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		file.FailWith(s.readTable(path))
	case !file.Has() && !generate.Has():
		jobs.Fail("there are no jobs; list them here, name a table under demand.file, use demand.generate, or give a stream to linesim replay")
	}
	if generate.Has() {
		s.decodeGenerator(generate, jobs.Has() || file.Has())
	}
	if s.Clock == nil && s.timing.Week != nil {
		s.Clock = s.timing.Clock(s.TimeUnit, cell.Moment{})
	}
}

// encodeDemand leaves the source of the jobs as it is in n. [Scenario.Marshal] replaces it if they were changed.
func (s *Scenario) encodeDemand(n *tree.Node) *tree.Node {
	d := &s.Problem.Demand
	return n.Set("mode", text(string(d.Mode))).Set("window", number(d.Window)).
		Set("lookahead", number(d.Lookahead)).Set("launch_interval", encodeTime(d.LaunchInterval))
}
