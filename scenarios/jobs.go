package scenarios

import (
	"path/filepath"
	"slices"
	"strconv"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

const (
	noTime line.Time = -1
	// maxJobs is for jobs that are all in memory. A stream has no limit.
	maxJobs = 5_000_000
	// maxTimes is for the times that rows do not share with their model.
	maxTimes = 100_000_000
)

// model holds what a job has unless it says otherwise. Jobs share its slice and map.
type model struct {
	name       string
	times      []line.Time
	size       float64
	attributes map[string]string
}

type defaults struct {
	plain  model // for jobs whose model has no entry
	models map[string]*model
	order  []string
	// zeros stands in for faulty times, so that many faulty jobs take no memory for theirs.
	zeros []line.Time
	// attributes lists those that setups depend on.
	attributes []string
	// byModel reports that a setup depends on the model.
	byModel bool
}

// someModels is for hints, which every row of a long table may ask for.
func (d *defaults) someModels() []string {
	const mostCompared = 100
	return d.order[:min(len(d.order), mostCompared)]
}

func (d *defaults) model(name string) *model {
	if m := d.models[name]; m != nil {
		return m
	}
	return &d.plain
}

func (d *defaults) job(modelName string) line.Job {
	m := d.model(modelName)
	return line.Job{Model: modelName, Times: m.times, Size: m.size, Attributes: m.attributes}
}

func (s *Scenario) decodeModels(list *tree.Node) {
	d := &s.defaults
	d.plain.size, d.models, d.zeros = 1, map[string]*model{}, make([]line.Time, len(d.plain.times))
	for _, n := range list.Elements() {
		job := d.job("")
		s.decodeFeatures(n, &job, "name")
		name := n.Get("name").Need("give the model a name").String()
		if d.models[name] != nil {
			n.Get("name").Fail("another model is already named %q; rename one of them", name)
		}
		if name != "" {
			d.models[name], d.order = &model{name, job.Times, job.Size, job.Attributes}, append(d.order, name)
		}
	}
}

// decodeFeatures reads what models and jobs have in common.
func (s *Scenario) decodeFeatures(n *tree.Node, job *line.Job, ownKeys ...string) {
	ownAttributes := false
	for _, item := range n.Entries() {
		switch {
		case slices.Contains(ownKeys, item.Key):
		case item.Key == "times":
			if item.Has() {
				job.Times = s.decodeTimes(item)
			}
		case item.Key == "size":
			job.Size = item.Amount(job.Size)
		case slices.Contains(s.defaults.attributes, item.Key):
			if item.Has() {
				setAttribute(job, item.Key, item.String(), &ownAttributes)
			}
		default:
			known := slices.Concat(ownKeys, []string{"times", "size"}, s.defaults.attributes)
			// Any key may be an attribute, so only one that looks like a slip is refused.
			if item.Key == "quantity" {
				item.Fail("only a job table has quantities; list each job, or move them to demand.file")
			} else if _, near := spell.Nearest(item.Key, append(known, "quantity")); near || item.Kind == tree.List || item.Kind == tree.Map {
				item.Fail("unknown key; %s", spell.Hint(item.Key, known))
			}
			s.note("the attribute %q has no effect, since no setup goes by it", item.Key)
		}
	}
}

func (s *Scenario) decodeTimes(n *tree.Node) []line.Time {
	given, stations := n.Elements(), len(s.Problem.Line.Stations)
	times := make([]line.Time, len(given))
	for i, item := range given {
		times[i] = item.Time()
	}
	if len(given) == stations {
		return times
	}
	if stations > 0 {
		n.Fail("%d times for %d stations; give one per station, with 0 where there is no work", len(given), stations)
	}
	return s.defaults.zeros
}

func (s *Scenario) decodeDemand(n *tree.Node, folder string, withJobs, soundLine bool) {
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
	s.shuffle = n.Get("shuffle").Bool()
	jobs, file, generate := n.Get("jobs"), n.Get("file"), n.Get("generate")
	switch {
	case jobs.Has() && file.Has():
		file.Fail("the demand has both jobs and a file; keep one")
	case jobs.Has():
		s.decodeJobs(jobs)
	case file.Has() && soundLine:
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
	if s.Clock == nil && s.timing.week != nil {
		s.Clock = s.timing.clock(s.TimeUnit, cell.Moment{})
	}
}

func (s *Scenario) decodeJobs(list *tree.Node) {
	items := list.Elements()
	if len(items) == 0 {
		list.Fail("there are no jobs; list at least one")
	}
	cells, drafts := s.newCellReader(s.note), make([]draft, len(items))
	cells.Decimal = "point"
	cells.Survey = func(learn func(string)) {
		for _, n := range items {
			learn(n.Get("arrival").Raw)
			learn(n.Get("due").Raw)
		}
	}
	spelt := spellings{defaults: &s.defaults, note: s.note}
	for k, n := range items {
		d := &drafts[k]
		d.Job = s.defaults.job(n.Get("model").String())
		if d.ID = n.Get("id").String(); !n.Get("id").Has() {
			d.ID = strconv.Itoa(k + 1)
		}
		s.decodeFeatures(n, &d.Job, "id", "model", "arrival", "due")
		if i := slices.Index(d.Times, noTime); i >= 0 {
			n.Get("times").Fail("job %q has no time at %q; %s", d.ID, s.Problem.Line.Stations[i].Name, s.timeMend(d.Model))
			d.Times = s.defaults.zeros
		}
		d.arrival, d.due = decodeMoment(n.Get("arrival"), cells), decodeMoment(n.Get("due"), cells)
		d.HasDue = n.Get("due").Has()
		spelt.check(&d.Job)
	}
	s.place(drafts, func(k int, key string, err error) { items[k].Get(key).FailWith(err) })
}

func (s *Scenario) timeMend(modelName string) string {
	if nearest, near := spell.Nearest(modelName, s.defaults.someModels()); near && nearest != modelName {
		return "did you mean the model " + strconv.Quote(nearest) + "? Otherwise give the job times"
	}
	return "give times to the job or its model, or a time to the station"
}

func decodeMoment(n *tree.Node, cells *cell.Reader) cell.Moment {
	text := n.String()
	if _, err := strconv.ParseFloat(text, 64); err == nil || !n.Has() {
		return cell.Moment{After: n.Time()}
	}
	moment, err := cells.Moment(text, n.Key == "arrival")
	if err != nil {
		n.Fail("%q %v", text, err)
	}
	return moment
}

// place makes the drafts the scenario's jobs, with time 0 at the first arrival if those are clock times.
func (s *Scenario) place(drafts []draft, fail func(k int, key string, err error)) {
	if len(drafts) == 0 {
		return
	}
	axis := s.newAxis(slices.MinFunc(drafts, byArrival).arrival)
	jobs := make([]line.Job, len(drafts))
	for k := range drafts {
		if key, err := axis.place(&drafts[k]); err != nil {
			fail(k, key, err)
		}
		jobs[k] = drafts[k].Job
	}
	s.Problem.Demand.Jobs, s.Clock = jobs, axis.clock
	if axis.clocked && s.timing.start.IsClock {
		s.note("start has no effect, since the arrivals are clock times and the run begins with the first")
	}
}
