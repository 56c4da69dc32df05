package scenarios

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

// drawnDemand lists the jobs of one run, wherever they come from.
func drawnDemand(t *testing.T, s *Scenario, seed uint64) line.Demand {
	t.Helper()
	p, source, err := s.Draw(seed)
	if must(0, err)(t); source != nil {
		p.Demand.Jobs = must(Collect(source))(t)
	}
	return p.Demand
}

func describeDemand(d line.Demand) string {
	return fmt.Sprintf("%s | %s | %s | %v", each(d.Built, id), each(d.Jobs, id), each(d.Jobs, arrival), d.Until)
}

func TestTheFirstRowsAreBuiltHoweverTheyAreRead(t *testing.T) {
	const head, built = "time_unit: h\n" + dayShift + twoStations, "id,arrival\nA,\nB,2026-03-09 06:00\n"
	const sorted, unsorted = built + "C,2026-03-04 07:00\nD,2026-03-04 08:00\n", built + "D,2026-03-04 08:00\nC,2026-03-04 07:00\n"
	// A day after 07:00, seven hours have been worked.
	const want = "A B | C D | 0 1 | 7"
	folder := t.TempDir()
	for _, until := range []string{"24", "1 day", "2026-03-05 07:00"} {
		for _, table := range []string{sorted, unsorted} {
			file, name := write(t, folder, "j.csv", table), write(t, folder, "s.yaml", head+"demand: {file: j.csv, already_built: 2, until: "+until+"}")
			listed := must(Load(name))(t)
			equal(t, describeDemand(listed.Problem.Demand), want)
			equal(t, describeDemand(roundTrip(t, listed, "s.json").Problem.Demand), want)
			s := must(LoadLine(name))(t)
			for _, st := range []*Stream{must(s.OpenStream(file, func(string) {}))(t), must(s.ReadStream("pipe", strings.NewReader(sorted), func(string) {}))(t)} {
				d := s.Problem.Demand
				must(0, st.Begin(&d))(t)
				d.Jobs = must(Collect(st))(t)
				equal(t, describeDemand(d), want)
				must(0, st.Close())(t)
			}
		}
	}
	file, name := write(t, folder, "j.csv", built), write(t, folder, "s.yaml", head+"demand: {file: j.csv, already_built: 3}")
	_, err := Load(name)
	refused(t, err, "none of the table's 2 jobs")
	_, err = must(LoadLine(name))(t).OpenStream(file, func(string) {})
	refused(t, err, "none of the table's 2 jobs")
}

func TestBuiltJobsOfRandomDemand(t *testing.T) {
	for _, mode := range []string{"static", "dynamic"} {
		s := parsed(t, twoStations+"demand: {mode: "+mode+", already_built: 2, generate: {count: 5, interarrival: 3}}")
		equal(t, describeDemand(drawnDemand(t, roundTrip(t, s, "s.yaml"), 1)), "1 2 | 3 4 5 | 0 3 6 | 0")
		equal(t, s.Jobs(), 3)
	}
	blocks := parsed(t, twoStations+"demand: {already_built: 2, jobs: [{id: x}], generate: {count: 3, block: 1}}")
	equal(t, describeDemand(drawnDemand(t, blocks, 1)), "1 2 | 3 | 0 | 0")
	shuffled := parsed(t, twoStations+"demand: {already_built: 2, shuffle: true, jobs: [{}, {}, {}, {}, {}]}")
	for seed := range uint64(10) {
		equal(t, each(drawnDemand(t, shuffled, seed).Built, id), "1 2")
	}
}

func TestListedJobsGetRandomArrivals(t *testing.T) {
	const jobs = 4000
	s := parsed(t, twoStations+"demand: {interarrival: {dist: exponential, mean: 5}, jobs: ["+strings.Repeat("{arrival: 1, due: 8},", jobs)+"]}")
	noted(t, s.Notes, "own arrivals are not used")
	last := func(s *Scenario, seed uint64) line.Job { return drawnDemand(t, s, seed).Jobs[jobs-1] }
	job := last(s, 1)
	if mean := job.Arrival.Units() / jobs; math.Abs(mean-5) > 0.3 || !s.RandomDemand() || !s.HasArrivals() {
		t.Errorf("a mean gap of %v; random: %v; arrivals: %v", mean, s.RandomDemand(), s.HasArrivals())
	}
	equal(t, job.Due-job.Arrival, 7*line.Unit)
	equal(t, last(s, 1).Arrival, job.Arrival)
	equal(t, last(s, 2).Arrival == job.Arrival, false)
	equal(t, last(must(s.Scaled(LoadKnob, 0.5))(t), 1).Arrival, 2*job.Arrival)
}

func TestJobsAreGeneratedUntilTheEnd(t *testing.T) {
	for _, mode := range []string{"static", "dynamic"} {
		s := parsed(t, "time_unit: min\n"+twoStations+"demand: {mode: "+mode+", generate: {interarrival: 20}}")
		_, _, err := s.Draw(1)
		refused(t, err, "generate.count: is missing", "--until")
		refused(t, s.SetUntil("soon"), `"soon" is not a`)
		must(0, s.SetUntil("1h"))(t)
		equal(t, describeDemand(drawnDemand(t, roundTrip(t, s, "s.yaml"), 1)), " | 1 2 3 4 | 0 20 40 60 | 60")
		equal(t, len(drawnDemand(t, must(s.Scaled(LoadKnob, 2))(t), 1).Jobs), 7)
		equal(t, fmt.Sprint(s.OpenEnded(), s.Jobs()), "true 4")
	}
	s := parsed(t, twoStations+"demand: {mode: dynamic, until: 100, generate: {}}")
	equal(t, s.Jobs(), 51)
	_, source, err := s.Draw(1)
	must(0, err)(t)
	for k := range 1000 {
		equal(t, must(source.Next())(t).ID, fmt.Sprint(k+1))
	}
	_, err = Collect(source)
	refused(t, err, "without end")
	s.Problem.Demand.Mode = line.SemiDynamic
	_, _, err = s.Draw(1)
	refused(t, err, "use mode dynamic")
	_, _, err = parsed(t, "stations: [{name: a, time: 0}]\ndemand: {mode: dynamic, until: 1, generate: {}}").Draw(1)
	refused(t, err, "never reach the end")
}

func TestAnEndSetInCodeIsWrittenAsClockTime(t *testing.T) {
	s := parsed(t, "time_unit: h\nstart: 2026-03-04 06:00\n"+dayShift+twoStations+oneJob)
	s.Problem.Demand.Until = 9 * line.Unit
	equal(t, roundTrip(t, s, "s.yaml").Problem.Demand.Until, 9*line.Unit)
}

func TestAnEndWithoutOffsetHasThatOfTheArrivals(t *testing.T) {
	s := parsed(t, "time_unit: h\n"+twoStations+"demand: {until: 2026-03-04 09:00, jobs: [{arrival: 2026-03-04T06:00:00+02:00}]}")
	equal(t, s.Problem.Demand.Until, 3*line.Unit)
}

func TestRoundedDurationsDoNotOverrunAShift(t *testing.T) {
	for _, c := range []struct{ unit, table, end string }{
		{"h", "10min,36", "06T12"},
		{"h", "10min,216", "13T12"},
		{"min", "40s,540", "06T12"},
		{"h", "1s,21600", "06T12"},
		// One second more is work for the next shift.
		{"h", "10min,36\n1s,1", "09T06"},
		{"h", "6.000001,1", "09T06"},
	} {
		s := must(loadTable(t, "time_unit: "+c.unit+"\nstart: 2026-03-06 06:00\nshifts: {week: [{days: mon-fri, from: 06:00, to: 12:00}]}\nstations: [{name: a}]\n", "a,quantity\n"+c.table))(t)
		meter, now := s.Clock.NewMeter(), line.Time(0)
		for _, job := range s.Problem.Demand.Jobs {
			now += job.Times[0]
			meter.Exit(&job, now)
		}
		if end := meter.Figures().End; !strings.HasPrefix(end, "2026-03-"+c.end+":00:0") {
			t.Errorf("%q in %s ends at %s", c.table, c.unit, end)
		}
	}
}
