package scenarios

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/taillard"
)

func TestBenchmarks(t *testing.T) {
	const titled = "number of jobs, number of machines, seed :\n 3 2 99\nprocessing times :\n"
	name := write(t, t.TempDir(), "two.txt", titled+"1 3 5\n2 4 6\n"+titled+"7 7 7\n8 8 8\n")
	first := must(Load(name))(t)
	equal(t, each(first.Problem.Demand.Jobs, times), "[1 2] [3 4] [5 6]")
	equal(t, len(first.Notes), 1)
	equal(t, each(must(Load(name+"#2"))(t).Problem.Demand.Jobs, times), "[7 8] [7 8] [7 8]")
	_, err := Load(name + "#3")
	refused(t, err, "#1 to #2")

	setups := parsed(t, "2\n1\n4\n5\n0 7\n8 0\n").Problem
	equal(t, fmt.Sprint(setups.Line.Stations[0].Setup), "{id [J1 J2] [[0 7] [8 0]] [] 0 0 false {0 0 0}}")
	equal(t, each(must(Load("taillard:ta001"))(t).Problem.Demand.Jobs[:1], times), "[54 79 16 66 58]")
}

const setupMatrices = "[[0 1 2] [3 0 4] [5 6 0]] [[0 7 7] [8 0 8] [9 9 0]]"

// layouts holds one shop of three jobs on two stations.
var layouts = map[string]string{
	"titled":            "number of jobs, number of machines, seed :\n 3 2 99\nprocessing times :\n 0 3 5\n 2 4 6\n",
	"row per station":   " 3 2\n 0 3 5\n 2 4 6\n",
	"row per job":       "3 2\n0 2\n3 4\n5 6\n",
	"pairs":             "3  2\n 0 0 1 2\n 0 3 1 4\n 0 5 1 6\n",
	"pairs with setups": "3 2\n0 0 1 2\n0 3 1 4\n0 5 1 6\nSSD\nM0\n0 1 2\n3 0 4\n5 6 0\nM1\n0 7 7\n8 0 8\n9 9 0\n",
	"plain with setups": "3\n2\n0\t2\t\n3\t4\t\n5\t6\t\n\n0 1 2\n3 0 4\n5 6 0\n\n0 7 7\n8 0 8\n9 9 0\n",
}

func TestBenchmarkLayouts(t *testing.T) {
	for name, text := range layouts {
		for encoding, data := range encodings(text) {
			t.Run(name+" in "+encoding, func(t *testing.T) {
				p := parsed(t, data).Problem
				equal(t, each(p.Demand.Jobs, times), "[0 2] [3 4] [5 6]")
				want := "[] []"
				if strings.HasSuffix(name, "setups") {
					want = setupMatrices
				}
				equal(t, fmt.Sprint(p.Line.Stations[0].Setup.Times, p.Line.Stations[1].Setup.Times), want)
			})
		}
	}
}

func TestDamagedBenchmarksNameTheLine(t *testing.T) {
	for name, text := range layouts {
		rows := strings.SplitAfter(strings.TrimSpace(text), "\n")
		for k := 1; k < len(rows); k++ {
			before, after := strings.Join(rows[:k], ""), strings.Join(rows[k+1:], "")
			t.Run(fmt.Sprint(name, " ", k+1), func(t *testing.T) {
				// Without its setups, this layout is a whole file of another.
				if rows[k] != "SSD\n" {
					_, err := Parse("b.txt", []byte(before))
					refused(t, err, fmt.Sprintf("b.txt:%d: ", k), "cut short")
				}
				if strings.ContainsAny(rows[k], "SMp") || k == 1 || rows[k] == "\n" {
					return
				}
				for _, bad := range []string{"1 2 3 4 5 6 7\n", "x" + strings.TrimSpace(rows[k]) + "\n", "-1" + strings.TrimSpace(rows[k]) + "\n"} {
					_, err := Parse("b.txt", []byte(before+bad+after))
					refused(t, err, fmt.Sprintf("b.txt:%d: ", k+1))
				}
			})
		}
	}
	for text, want := range map[string]string{
		layouts["pairs"] + "0 1 1 1\n": ":5: more follows",
		"1 2\n0 5 2 6\n":               ":2: pair 2 names station 2",
		"0 2\n":                        ":1: 0 jobs",
		"2000 1000\n":                  ":1: 2000 jobs on 1000 stations are out of range",
		"1 1\n9999999999999\n":         ":2: 9999999999999",
	} {
		_, err := Parse("b.txt", []byte(text))
		refused(t, err, "b.txt"+want)
	}
}

func TestAllOfTaillardLoad(t *testing.T) {
	for number := 1; number <= taillard.Count; number++ {
		p := must(Load(fmt.Sprintf("taillard:ta%03d", number)))(t).Problem
		if jobs, stations := taillard.Size(number); len(p.Demand.Jobs) != jobs || len(p.Line.Stations) != stations {
			t.Errorf("instance %d has %d jobs on %d stations", number, len(p.Demand.Jobs), len(p.Line.Stations))
		}
	}
}

func TestPublishedBenchmarks(t *testing.T) {
	const folder = "../../shared/data/formats/"
	names := must(filepath.Glob(folder + "*"))(t)
	if names == nil {
		t.Skip("the published benchmark files are not beside the checkout")
	}
	for _, name := range names {
		must(Load(name))(t)
	}
	for name, instance := range map[string]string{
		"tai20_5.txt": "ta001", "tai20_5.txt#10": "ta010", "ta011.txt": "ta011", "SDST50_ta001.txt": "ta001", "SDST50_ta021.txt": "ta021", "SDST50_ta051.txt": "ta051",
	} {
		equal(t, each(must(Load(folder+name))(t).Problem.Demand.Jobs, times), each(must(Load("taillard:"+instance))(t).Problem.Demand.Jobs, times))
	}
	if !reflect.DeepEqual(must(Load(folder+"SDST50_ta001.txt"))(t).Problem, must(Load(folder+"SDST50_ta001.ssd.txt"))(t).Problem) {
		t.Error("the two layouts of setups give different problems")
	}
}
