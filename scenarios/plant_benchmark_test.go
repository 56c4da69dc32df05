package scenarios

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

// listedScore counts the setup cost and the violations of the listed order from their definitions, without a run.
func listedScore(p *line.Problem) (score float64) {
	jobs, built := slices.Concat(p.Demand.Built, p.Demand.Jobs), len(p.Demand.Built)
	for _, station := range p.Line.Stations {
		for k := max(1, built); k < len(jobs); k++ {
			if jobs[k].Value(station.Setup.By) != jobs[k-1].Value(station.Setup.By) {
				score += p.Objective.SetupCost * station.Setup.Cost
			}
		}
		for _, rule := range station.Spacing {
			for end := built + 1; end < len(jobs)+rule.In; end++ {
				counts := map[string]int{}
				for _, job := range jobs[max(0, end-rule.In):min(end, len(jobs))] {
					value := job.Value(rule.By)
					if counts[value]++; counts[value] > rule.AtMost && (rule.Value == "" || value == rule.Value) {
						score += p.Objective.Violations * rule.Weight
					}
				}
			}
		}
	}
	return score
}

// renaultFolder writes a small instance with one text replaced.
func renaultFolder(t *testing.T, old, replacement string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{
		"optimization_objectives.txt": "rank;objective name;\n1;high_priority_level;\n2;paint_color_batches;\n3;low_priority_level;\n",
		"paint_batch_limit.txt":       "limitation;\r\n3;",
		"ratios.txt":                  "Ratio;Prio;Ident;\n1/2;1;H;\n1/3;0;L;\n",
		"vehicles.txt":                "Date;SeqRank;Ident;Paint Color;H;L\n9 1;8;01;7;1;0\n9 2;1;02;5;1;1\n9 2;2;03;5;0;1\n9 2;3;04;5;0;0\n \n",
	} {
		write(t, folder, name, strings.Replace(text, old, replacement, 1))
	}
	return folder
}

func TestRenaultFolder(t *testing.T) {
	s := must(Load(renaultFolder(t, "", "")))(t)
	equal(t, describeDemand(s.Problem.Demand), "01 | 02 03 04 | 0 0 0 | 0")
	equal(t, fmt.Sprint(len(s.Files), s.Notes, s.Problem.Demand.Mode.FixedEntry()), "4 [] false")
	// Cars 01 and 02 break H once and differ in colour, and two windows hold 02 and 03, which break L.
	equal(t, listedScore(&roundTrip(t, s, "s.yaml").Problem), 1_001_002)
	equal(t, listedScore(&must(Load(renaultFolder(t, "\n3;low_priority_level;", "")))(t).Problem), 1_001_000)
	equal(t, listedScore(&must(Load(renaultFolder(t, "\r\n3;", "\n2;")))(t).Problem), 11_001_002)
	for _, c := range [][3]string{
		{"2;paint", "1;paint", "objectives.txt:3: the rank"},
		{"paint_color", "cost", "objectives.txt:3: "},
		{"\r\n3;", "", "no batch limit"},
		{"1/3", "13", "ratios.txt:3: "},
		{";H;L", ";H;M", `vehicles.txt:1: no column is headed "L"`},
		{"03;5;0;1", "03;5;0", "vehicles.txt:4: the row has 5 cells"},
		{"03;5;0;1", "03;5;0;2", "vehicles.txt:4: "},
		{";03;", ";02;", "vehicles.txt:4: "},
		{"9 2;3", "9 1;3", "vehicles.txt:5: a car of the day before"},
	} {
		_, err := Load(renaultFolder(t, c[0], c[1]))
		refused(t, err, c[2])
	}
	_, err := Load(t.TempDir())
	refused(t, err, "this is a folder")
}

func TestRenaultsScores(t *testing.T) {
	const folder = "../../shared/data/roadef/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the published instances are not beside the checkout")
	}
	// What Renault's checker gives the listed orders.
	for name, score := range map[string]float64{
		"064_38_2_EP_RAF_ENP_ch2": 28_046_050, "022_3_4_EP_RAF_ENP": 2_070_002, "022_3_4_RAF_EP_ENP": 11_048_005,
		"024_38_5_EP_ENP_RAF": 106_134_392, "039_38_4_EP_RAF_ch1": 115_229_000, "039_38_4_RAF_EP_ch1": 69_392_000,
	} {
		equal(t, listedScore(&must(Load(folder+name))(t).Problem), score)
	}
}

const (
	carSequencing = "4 2 2\n1 2\n2 3\n0 3 1 1\n1 1 0 1\n"
	parallelShop  = "3\n2\n2\t1\t\n1 2\n3 4\n5 6\n"
)

func TestCarSequencing(t *testing.T) {
	s := parsed(t, carSequencing)
	equal(t, fmt.Sprint(s.Problem.Line.Stations[0].Spacing, s.Notes), "[{O1 1 1 2 1} {O2 1 2 3 1}] []")
	equal(t, each(s.Problem.Demand.Jobs, func(j line.Job) string { return j.Model + ":" + j.Value("O1") + j.Value("O2") }), "C0:11 C0:11 C0:11 C1:01")
	equal(t, listedScore(&s.Problem), 4)
	for _, c := range [][3]string{
		{"0 3 1 1", "0 2 1 1", ":5: the classes have 3 cars"},
		{"1 1 0 1", "1 1 0 2", ":5: 2 says neither"},
		{"1 1 0 1", "0 1 0 1", ":5: an earlier class"},
		{"1 1 0 1\n", "", ":4: the file ends"},
		{"2 3\n", "2 0\n", ":3: option 2"},
	} {
		_, err := Parse("b.txt", []byte(strings.Replace(carSequencing, c[0], c[1], 1)))
		refused(t, err, "b.txt"+c[2])
	}
}

func TestShopWithParallelMachines(t *testing.T) {
	p := parsed(t, parallelShop).Problem
	equal(t, each(p.Demand.Jobs, times), "[1 2] [3 4] [5 6]")
	equal(t, fmt.Sprint(p.Line.Stations[0].Machines, p.Line.Stations[1].Machines, p.Line.Segments(), p.Line.Buffers[0].Capacity()), "2 1 [S1 S2] 3")
	equal(t, parsed(t, "2\n2\n3 1\n1 2\n3 4\n").Problem.Line.Stations[0].Machines, 3)
	_, err := Parse("b.txt", []byte(strings.Replace(parallelShop, "2\t1", "2\t0", 1)))
	refused(t, err, "b.txt:3: stage 2 has 0 machines")
}
