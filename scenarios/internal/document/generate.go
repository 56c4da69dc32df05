package document

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/generate"
	"github.com/linesim/linesim/scenarios/internal/models"
)

func (s *Scenario) decodeGenerator(n *tree.Node, recorded bool) {
	// Without a count the run needs an end, which the command line may still give.
	g := &generate.Generator{Count: n.Respell("count").Get("count").Count(1, maxCount, 0)}
	if s.Generator = g; g.Count > 0 && s.AlreadyBuilt >= g.Count {
		s.failAllBuilt(g.Count)
	}
	if s.Shuffle {
		s.root.Find("demand.shuffle").Fail("generated jobs come in random order already; remove shuffle")
	}
	if recorded {
		block := n.Only("count", "block").Get("block").Need("beside jobs or a file, generate draws blocks of that many jobs from them; write block: 50, or keep one kind of demand")
		g.Block = block.Count(1, maxCount, 1)
		return
	}
	if n.Only("count", "mix", "attributes", "sizes", "interarrival", "burst", "due", "block"); n.Get("block").Has() {
		n.Get("block").Fail("there are no recorded jobs to draw blocks from; add demand.file or demand.jobs")
	}
	if week := s.timing.Week; week != nil && len(week.DaysOff) > 0 && !s.timing.Clock(s.TimeUnit, cell.Moment{}).Dated() {
		s.root.Find("shifts.days_off").Fail("days_off has dates, but generated jobs have none; set start, such as 2026-03-02 06:00")
	}
	g.Interarrival, g.Burst, g.Due = s.decodeDistribution(n.Get("interarrival"), ofTimes), s.decodeDistribution(n.Get("burst"), ofCounts), s.decodeDistribution(n.Get("due"), ofTimes)
	if n.Get("burst").Has() {
		n.Get("interarrival").Need("bursts need the mean time between jobs")
	}
	g.Mix = decodeChoice(n.Get("mix"), func(item *tree.Node) line.Job { return s.catalog.Job(item.Key) })
	if !n.Get("mix").Has() {
		for _, name := range s.catalog.Names() {
			g.Mix.Add(s.catalog.Job(name), 1)
		}
		if g.Mix.Values() == nil {
			g.Mix.Add(s.catalog.Job(""), 1)
		}
	}
	g.Sizes = decodeChoice(n.Get("sizes"), func(item *tree.Node) float64 {
		size, err := strconv.ParseFloat(item.Key, 64)
		if err != nil || !(size >= 0 && size <= 1e15) {
			item.Fail("%q is no size; write sizes and their weights, such as {1: 4, 2: 3}", item.Key)
		}
		return size
	})
	for _, attribute := range n.Get("attributes").Respell(s.catalog.Attributes()...).Entries() {
		if !slices.Contains(s.catalog.Attributes(), attribute.Key) {
			attribute.Fail("no setup or spacing rule goes by this attribute; %s", spell.Hint(attribute.Key, s.catalog.Attributes()))
		}
		values := decodeChoice(attribute.Need("give its values weights"), func(item *tree.Node) string { return item.Key })
		g.Attributes = append(g.Attributes, generate.Attribute{Name: attribute.Key, Choice: values})
	}
	if n.Err() == nil {
		s.checkGenerator(n)
		s.checkGeneratedValues()
	}
}

func decodeChoice[T any](n *tree.Node, value func(*tree.Node) T) (w generate.Choice[T]) {
	for _, item := range n.Entries() {
		w.Add(value(item), item.Need("write a weight such as 1").Amount(1))
	}
	if n.Has() && w.Values() == nil {
		n.Fail("nothing has a weight above 0; give weights such as {a: 3, b: 1}")
	}
	return w
}

// checkGenerator tries each model and each value once, so that no fault waits for a rare draw.
func (s *Scenario) checkGenerator(n *tree.Node) {
	g, check := s.Generator, s.Problem.Line.JobCheck()
	// A value is fine if every station at which some model has work takes it, so one job can try them for all models.
	busiest := line.Job{ID: standIn, Times: slices.Clone(s.catalog.ZeroTimes())}
	for _, job := range g.Mix.Values() {
		job.ID = standIn
		if i := slices.Index(job.Times, models.NoTime); i >= 0 {
			n.Get("mix").Get(job.Model).Fail("the model %q has no time at %q; %s", job.Model, s.Problem.Line.Stations[i].Name, s.catalog.MissingTimeHint(job.Model))
			continue
		}
		if g.Sizes.Values() != nil {
			job.Size = 0
		}
		own := false
		for _, a := range g.Attributes {
			models.SetAttribute(&job, a.Name, a.Choice.Values()[0], &own)
		}
		for _, fault := range check(&job) {
			n.Get("mix").Fail("%s", ofGenerated(fault))
		}
		for i, t := range job.Times {
			busiest.Times[i] = max(busiest.Times[i], t)
		}
	}
	for _, size := range g.Sizes.Values() {
		for _, fault := range check(&line.Job{ID: standIn, Times: s.catalog.ZeroTimes(), Size: size}) {
			n.Get("sizes").Fail("%s", ofGenerated(fault))
		}
	}
	for _, a := range g.Attributes {
		// Stations that go by other attributes would only report those as missing.
		job := busiest
		job.Times = slices.Clone(busiest.Times)
		for i := range job.Times {
			if s.Problem.Line.Stations[i].Setup.By != a.Name {
				job.Times[i] = 0
			}
		}
		for _, value := range a.Choice.Values() {
			job.Attributes = map[string]string{a.Name: value}
			for _, fault := range check(&job) {
				n.Get("attributes").Get(a.Name).Fail("%s", ofGenerated(fault))
			}
		}
	}
}

// standIn is the id of the jobs that stand for generated ones in a check.
const standIn = "generated"

func ofGenerated(fault line.Fault) string {
	return strings.Replace(fault.Message, fmt.Sprintf("job %q", standIn), "a generated job", 1)
}

// checkGeneratedValues holds the spacing rules against all values that can be drawn.
func (s *Scenario) checkGeneratedValues() {
	g, rules, given := s.Generator, s.catalog.NewRuleCheck(), map[string]bool{"id": true}
	for _, job := range g.Mix.Values() {
		own := false
		for _, a := range g.Attributes {
			models.SetAttribute(&job, a.Name, "", &own)
		}
		job.ID, given["model"] = "1", given["model"] || job.Model != ""
		for name := range job.Attributes {
			given[name] = true
		}
		rules.Check(&job)
	}
	for _, a := range g.Attributes {
		for _, value := range a.Choice.Values() {
			rules.Check(&line.Job{Attributes: map[string]string{a.Name: value}})
		}
	}
	for i, station := range s.Problem.Line.Stations {
		for k, rule := range station.Spacing {
			if !given[rule.By] {
				s.root.Find(fmt.Sprintf("stations[%d].spacing[%d].by", i, k)).Fail("no job has the attribute %q; give it to the models or under demand.generate.attributes, or correct the name", rule.By)
			}
		}
	}
	rules.Report(s.note)
}
