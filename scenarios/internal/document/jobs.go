package document

import (
	"slices"
	"strconv"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

func (s *Scenario) decodeJobs(list *tree.Node) {
	items := list.Elements()
	if len(items) == 0 {
		list.Fail("there are no jobs; list at least one")
	}
	cells, drafts := s.newCellReader(s.note), make([]timeaxis.Draft, len(items))
	cells.Decimal = "point"
	cells.Prescan = func(learn func(string)) {
		for _, n := range items {
			learn(n.Get("arrival").Raw)
			learn(n.Get("due").Raw)
		}
	}
	spellings := s.catalog.NewSpellCheck(s.note)
	for k, n := range items {
		d := &drafts[k]
		d.Job = s.catalog.Job(n.Get("model").String())
		if d.ID = n.Get("id").String(); !n.Get("id").Has() {
			d.ID = strconv.Itoa(k + 1)
		}
		s.decodeFeatures(n, &d.Job, "id", "model", "arrival", "due")
		if i := slices.Index(d.Times, models.NoTime); i >= 0 {
			n.Get("times").Fail("job %q has no time at %q; %s", d.ID, s.Problem.Line.Stations[i].Name, s.catalog.MissingTimeHint(d.Model))
			d.Times = s.catalog.ZeroTimes()
		}
		d.WrittenArrival, d.WrittenDue = decodeMoment(n.Get("arrival"), cells), decodeMoment(n.Get("due"), cells)
		d.HasDue = n.Get("due").Has()
		spellings.Check(&d.Job)
	}
	s.place(drafts, func(k int, key string, err error) { items[k].Get(key).FailWith(err) })
}

func encodeJobs(jobs []line.Job, l *line.Line) *tree.Node {
	return tree.ListOf(jobs, func(j line.Job) *tree.Node {
		n := tree.NewMap().Set("id", tree.Text(j.ID)).Set("model", text(j.Model)).Set("times", tree.ListOf(j.Times, encodeExactTime)).
			Set("size", tree.Number(j.Size)).Set("arrival", encodeTime(j.Arrival))
		if j.HasDue {
			n.Set("due", encodeExactTime(j.Due))
		}
		for i := range l.Stations {
			if by := l.Stations[i].Setup.By; j.Attributes[by] != "" {
				n.Set(by, tree.Text(j.Attributes[by]))
			}
		}
		return n
	})
}

// place makes the drafts the scenario's jobs, with time 0 at the first arrival if those are clock times.
func (s *Scenario) place(drafts []timeaxis.Draft, fail func(k int, key string, err error)) {
	if len(drafts) == 0 {
		return
	}
	first := slices.MinFunc(drafts, timeaxis.ByArrival).WrittenArrival
	axis := s.timing.NewAxis(s.TimeUnit, first)
	jobs := make([]line.Job, len(drafts))
	for k := range drafts {
		if key, err := axis.Place(&drafts[k]); err != nil {
			fail(k, key, err)
		}
		jobs[k] = drafts[k].Job
	}
	s.Problem.Demand.Jobs, s.Clock = jobs, axis.Clock()
	if first.IsClock && s.timing.Start.IsClock {
		s.note("start has no effect, since the arrivals are clock times and the run begins with the first")
	}
}
