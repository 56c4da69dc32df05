package document

import (
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// jobKeys are those that a model does not have.
var jobKeys = []string{"id", "model", "arrival", "due", "quantity"}

func (s *Scenario) decodeJobs(list *tree.Node) {
	items := list.Elements()
	if len(items) == 0 {
		list.Fail("there are no jobs; list at least one")
	}
	keys := s.featureKeys(jobKeys...)
	for _, n := range items {
		n.Respell(keys...)
	}
	cells, drafts := s.newCellReader(s.note), make([]timeaxis.Draft, len(items))
	cells.Decimal = "point"
	cells.Prescan = func(learn func(string)) {
		for _, n := range items {
			learn(n.Get("arrival").Raw)
			learn(n.Get("due").Raw)
		}
	}
	spellings, rules := s.catalog.NewSpellCheck(s.note), s.catalog.NewRuleCheck()
	for k, n := range items {
		d := &drafts[k]
		d.Row = k
		d.Job = s.catalog.Job(n.Get("model").String())
		if d.ID = n.Get("id").String(); !n.Get("id").Has() {
			d.ID = strconv.Itoa(k + 1)
		}
		s.decodeFeatures(n, &d.Job, jobKeys...)
		if i := slices.Index(d.Times, models.NoTime); i >= 0 {
			n.Get("times").Fail("job %q has no time at %q; %s", d.ID, s.Problem.Line.Stations[i].Name, s.catalog.MissingTimeHint(d.Model))
			d.Times = s.catalog.ZeroTimes()
		}
		d.WrittenArrival, d.WrittenDue = decodeMoment(n.Get("arrival"), cells), decodeMoment(n.Get("due"), cells)
		d.HasDue = n.Get("due").Has()
		spellings.Check(&d.Job)
		rules.Check(&d.Job)
	}
	rules.Report(s.note)
	drafts = s.spellOut(items, drafts)
	s.place(drafts, func(k int, key string, err error) {
		// The jobs of an item share their faults, so the first of them that is to run reports them.
		if k == 0 || drafts[k].Row != drafts[k-1].Row || k == s.builtOfListed() {
			items[drafts[k].Row].Get(key).FailWith(err)
		}
	})
}

// spellOut returns a draft for each unit of the items' quantities.
func (s *Scenario) spellOut(items []*tree.Node, whole []timeaxis.Draft) []timeaxis.Draft {
	ends, jobs := make([]int, len(items)), 0
	for k, n := range items {
		if jobs += n.Get("quantity").Count(1, maxQuantity, 1); jobs > models.MaxJobs {
			n.Get("quantity").Fail("more than the limit of %d jobs in memory; lower the quantities, or use demand.generate", models.MaxJobs)
			return whole
		}
		ends[k] = jobs
	}
	if jobs == len(items) {
		return whole
	}
	drafts := make([]timeaxis.Draft, 0, jobs)
	for k, d := range whole {
		quantity := ends[k] - len(drafts)
		for unit := 1; unit <= quantity; unit++ {
			if quantity > 1 {
				d.ID = whole[k].ID + "-" + strconv.Itoa(unit)
			}
			drafts = append(drafts, d)
		}
	}
	s.itemEnds = ends
	return drafts
}

// encodeJobs writes an item for each of the quantities or, if those are nil, for each job.
func encodeJobs(jobs []line.Job, quantities []int, l *line.Line) *tree.Node {
	var attributes []string
	for i := range l.Stations {
		attributes = append(attributes, l.Stations[i].Setup.By)
		for _, rule := range l.Stations[i].Spacing {
			attributes = append(attributes, rule.By)
		}
	}
	if quantities == nil {
		quantities = slices.Repeat([]int{1}, len(jobs))
	}
	end := 0
	return tree.ListOf(quantities, func(quantity int) *tree.Node {
		// The first jobs of an order may be built, and have lost their arrival.
		end += quantity
		j := jobs[end-1]
		if quantity > 1 {
			j.ID = strings.TrimSuffix(jobs[end-quantity].ID, "-1")
		}
		n := tree.NewMap().Set("id", tree.Text(j.ID)).Set("model", text(j.Model)).Set("times", tree.ListOf(j.Times, encodeExactTime)).
			Set("size", tree.Number(j.Size)).Set("arrival", encodeTime(j.Arrival))
		if quantity > 1 {
			n.Set("quantity", number(quantity))
		}
		if j.HasDue {
			n.Set("due", encodeExactTime(j.Due))
		}
		for _, by := range attributes {
			if j.Attributes[by] != "" {
				n.Set(by, tree.Text(j.Attributes[by]))
			}
		}
		return n
	})
}

// place makes the drafts the scenario's jobs, with time 0 at the first arrival of a job to run if those are clock times.
func (s *Scenario) place(drafts []timeaxis.Draft, fail func(k int, key string, err error)) {
	if len(drafts) == 0 {
		return
	}
	s.noteOrders(drafts)
	built := s.builtOfListed()
	if built >= len(drafts) {
		s.failAllBuilt(len(drafts))
		return
	}
	for k := range built {
		s.Problem.Demand.Built = append(s.Problem.Demand.Built, drafts[k].AsBuilt())
	}
	drafts = drafts[built:]
	first := slices.MinFunc(drafts, timeaxis.ByArrival).WrittenArrival
	axis := s.timing.NewAxis(s.TimeUnit, first)
	jobs := make([]line.Job, len(drafts))
	for k := range drafts {
		if key, err := axis.Place(&drafts[k]); err != nil {
			fail(built+k, key, err)
		}
		jobs[k] = drafts[k].Job
	}
	s.Problem.Demand.Jobs, s.Clock = jobs, axis.Clock()
	if first.IsClock && s.timing.Start.IsClock {
		s.note("start has no effect, since the arrivals are clock times and the run begins with the first")
	}
}

// builtOfListed is 0 where the listed jobs are only what generate draws from, since the first drawn jobs are then the built ones.
func (a *AsRead) builtOfListed() int {
	if a.AlreadyBuilt == 0 || a.root.Find("demand.generate").Has() {
		return 0
	}
	return a.AlreadyBuilt
}

func (s *Scenario) failAllBuilt(jobs int) {
	s.root.Find("demand.already_built").Fail("%d jobs already built leave none of the %d to run; lower the number, or add jobs", s.AlreadyBuilt, jobs)
}
