package runs

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/internal/document"
	"github.com/linesim/linesim/scenarios/study/internal/journal"
)

// describe adds what a journal must know of a scenario to refuse another. Stored journals hold these
// facts, so their names and digests must stay as they are. Facts lose the order of keys, so that is returned apart.
func describe(facts map[string]string, s *scenarios.Scenario) (order map[string]string, _ error) {
	withoutJobs := *s
	withoutJobs.Problem.Demand.Jobs, withoutJobs.Problem.Demand.Built = nil, nil
	text, err := withoutJobs.Marshal("scenario.json")
	if err != nil {
		return nil, err
	}
	if err := journal.Flatten(facts, "", text); err != nil {
		return nil, err
	}
	// The jobs and policies count as they are after reading, wherever they came from.
	ignored := []string{"$schema", "version", "name", "demand.file", "demand.jobs", "policies", "invest.currency"}
	if facts["study"] != "invest" {
		ignored = append(ignored, "invest")
	}
	maps.DeleteFunc(facts, func(key, _ string) bool {
		return slices.ContainsFunc(ignored, func(m string) bool {
			return key == m || strings.HasPrefix(key, m+".") || strings.HasPrefix(key, m+"[")
		})
	})
	d := &s.Problem.Demand
	if facts["jobs"] = jobsDigest(d.Jobs); len(d.Built) > 0 {
		facts["jobs already built"] = jobsDigest(d.Built)
	}
	if d.Until > 0 {
		// The same end can be written in many ways.
		facts["demand.until"] = d.Until.String()
	}
	search := s.Policies.Search
	facts["effort"], facts["time limit"], facts["strict"] = fmt.Sprint(search.Effort), search.TimeLimit.String(), fmt.Sprint(search.Strict)
	for key, value := range s.Policies.Changed() {
		facts["policies."+key] = value
	}
	if quantities := shuffledOrders(s); quantities != nil {
		// This is no fact, since journals of the first release lack it and must still open.
		return map[string]string{ordersKey: journal.Digest(func(w io.Writer) { _, _ = fmt.Fprint(w, quantities) })}, nil
	}
	return drawOrder(text)
}

// shuffledOrders returns the number of jobs in each order that demand.shuffle keeps together, built ones
// included. It is nil without a shuffle, and if each job stands alone.
func shuffledOrders(s *scenarios.Scenario) []int {
	if asRead := document.Of(s); asRead.Generator == nil {
		return asRead.Quantities(&s.Problem.Demand)
	}
	return nil
}

func jobsDigest(jobs []line.Job) string {
	return journal.Digest(func(w io.Writer) {
		buffered := bufio.NewWriter(w)
		for _, j := range jobs {
			_, _ = fmt.Fprintf(buffered, "%q %q %d %v %d %d %v %q\n", j.ID, j.Model, j.Times, j.Size, j.Arrival, j.Due, j.HasDue, j.Attributes)
		}
		_ = buffered.Flush()
	})
}
