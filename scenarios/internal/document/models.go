package document

import (
	"slices"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
)

func (s *Scenario) decodeModels(list *tree.Node) {
	for _, n := range list.Elements() {
		job := s.catalog.Job("")
		s.decodeFeatures(n.Respell(s.featureKeys("name")...), &job, "name")
		name := n.Get("name").Need("give the model a name").String()
		if s.catalog.Has(name) {
			n.Get("name").Fail("another model is already named %q; rename one of them", name)
		}
		if name != "" {
			s.catalog.Add(name, job)
		}
	}
}

// featureKeys returns all keys of a model or a job.
func (s *Scenario) featureKeys(ownKeys ...string) []string {
	return slices.Concat(ownKeys, []string{"times", "size"}, s.catalog.Attributes())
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
		case slices.Contains(s.catalog.Attributes(), item.Key):
			if item.Has() {
				models.SetAttribute(job, item.Key, item.String(), &ownAttributes)
			}
		default:
			known := s.featureKeys(ownKeys...)
			// Any key may be an attribute, so only one that looks like a typo is refused.
			if item.Key == "quantity" {
				item.Fail("a model has no quantity; give it to a job under demand.jobs, or use demand.generate.mix")
			} else if _, near := spell.Nearest(item.Key, append(known, "quantity")); near || item.Kind == tree.List || item.Kind == tree.Map {
				item.Fail("unknown key; %s", spell.Hint(item.Key, known))
			}
			s.note("the attribute %q has no effect, since no setup or spacing rule goes by it", item.Key)
		}
	}
}

func (s *Scenario) decodeTimes(n *tree.Node) []line.Time {
	given, stations := n.Elements(), len(s.Problem.Line.Stations)
	times := make([]line.Time, len(given))
	for i, item := range given {
		times[i] = s.decodeTime(item)
	}
	if len(given) == stations {
		return times
	}
	if stations > 0 {
		n.Fail("%d times for %d stations; give one per station, with 0 where there is no work", len(given), stations)
	}
	return s.catalog.ZeroTimes()
}
