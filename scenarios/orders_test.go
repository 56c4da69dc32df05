package scenarios

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

const (
	listedOrders = "jobs: [{id: A, quantity: 3}, {id: B-1, arrival: 5}, {id: B-2, arrival: 5}, {id: C, quantity: 2, arrival: 9, due: 20}]"
	tabledOrders = "id,quantity,arrival,due\nA,3,0,\nB-1,1,5,\nB-2,1,5,\nC,2,9,20\n"
)

func TestShuffleKeepsAnOrderTogether(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "jobs.csv", tabledOrders)
	for _, built := range []int{0, 1} {
		var all []*Scenario
		for _, jobs := range []string{listedOrders, "file: jobs.csv"} {
			s := must(Load(write(t, folder, "s.yaml", fmt.Sprintf("%sdemand: {shuffle: true, already_built: %d, %s}", twoStations, built, jobs))))(t)
			// Jobs that code has changed are written out anew.
			changed := *s
			changed.Problem.Demand.Jobs = slices.Clone(s.Problem.Demand.Jobs)
			changed.Problem.Demand.Jobs[3].Size = 2
			all = append(all, s)
			for _, from := range []*Scenario{s, &changed} {
				name := filepath.Join(folder, "saved.json")
				all = append(all, must(Parse(name, must(from.Marshal(name))(t)))(t))
			}
		}
		sequences, parted := map[string]bool{}, false
		for seed := range uint64(20) {
			jobs := drawn(t, all[0], seed)
			ids := each(jobs, id)
			sequences[ids], parted = true, parted || !strings.Contains(ids, "B-1 B-2")
			if !strings.Contains(ids, "C-1 C-2") || built == 0 && !strings.Contains(ids, "A-1 A-2 A-3") || built == 1 && !strings.HasPrefix(ids, "A-2 A-3") {
				t.Errorf("%d built: %s", built, ids)
			}
			at := slices.IndexFunc(jobs, func(j line.Job) bool { return j.ID == "C-1" })
			equal(t, jobs[at+1].Arrival, jobs[at].Arrival)
			equal(t, jobs[at+1].Due-jobs[at].Arrival, 11*line.Unit)
			for _, s := range all[1:] {
				equal(t, each(drawn(t, s, seed), id), ids)
				equal(t, each(drawn(t, s, seed), arrival), each(jobs, arrival))
			}
		}
		equal(t, len(sequences) > 3 && parted && quantities(all[0]) != nil, true)
	}
	equal(t, quantities(parsed(t, twoStations+"demand: {shuffle: true, jobs: [{id: B-1}, {id: B-2}]}")) == nil, true)
	equal(t, quantities(parsed(t, twoStations+"demand: {"+listedOrders+"}")) == nil, true)
}

func TestFaultsOfListedOrdersNameTheirLineOnce(t *testing.T) {
	const head = "stations: [{name: a, time: 1, setup: {by: colour, cost: 1}}]\ndemand:\n  jobs:\n    - {colour: red, quantity: 5}\n"
	_, err := Parse("s.yaml", []byte(head+"    - {quantity: 4}\n"))
	refused(t, err, "s.yaml:5", `"2-1" has no "colour"`)
	equal(t, strings.Count(err.Error(), "has no"), 1)
	_, err = Parse("s.yaml", []byte(head+strings.Repeat("    - {colour: red, quantity: 1000000}\n", 5)))
	refused(t, err, "s.yaml:9", "limit of 5000000 jobs")
}

func quantities(s *Scenario) []int { return s.asRead.Quantities(&s.Problem.Demand) }
