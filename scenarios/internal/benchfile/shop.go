package benchfile

import (
	"fmt"
	"strconv"

	"github.com/linesim/linesim/internal/tree"
)

// Shop is a flow shop: a row of times per job, and either a matrix of setup times per station, or its number of machines, or neither.
type Shop struct {
	Times    [][]int
	Setups   [][][]int
	Machines []int
}

// The largest published instances have 48,000 times, and 5 million setup times.
const mostStations, mostValues, mostSetups = 1000, 1_000_000, 6_000_000

// size checks the numbers of jobs and stations at the head of a shop.
func (r *reader) size(head []int) (jobs, stations int) {
	if r.err != nil {
		return 0, 0
	}
	if jobs, stations = head[0], head[1]; jobs < 1 || stations < 1 || stations > mostStations || jobs > mostValues/stations {
		r.fail("%d jobs on %d stations are out of range; a benchmark may have from 1 to %d times, on up to %d stations", jobs, stations, mostValues, mostStations)
	}
	return jobs, stations
}

func (r *reader) shop() (shop Shop) {
	head := r.numbers(0, "the numbers of jobs and stations")
	apart := len(head) == 1
	if apart {
		head = append(head, r.numbers(1, "the number of stations")...)
	}
	jobs, stations := r.size(head)
	if r.err != nil {
		return shop
	}
	if apart && r.atMachines(jobs, stations) {
		shop.Machines = r.machines(stations)
		if jobs > mostPlaces {
			r.fail("%d jobs are more than the limit of %d for a shop with parallel machines; use a smaller instance", jobs, mostPlaces)
		}
		shop.Times = r.rows(jobs, stations, "the row of job")
		return shop
	}
	titled := r.label("processing times")
	switch first := r.peek(); {
	case !titled && !apart && len(first) > 0 && first[0] == "0" && (len(first) != jobs && len(first) != stations || len(first) == 2*stations && paired(first)):
		shop.Times = r.pairs(jobs, stations)
	case apart || !titled && len(first) == stations && jobs != stations:
		shop.Times = r.rows(jobs, stations, "the row of job")
	default:
		shop.Times = transpose(r.rows(stations, jobs, "the row of station"), jobs)
	}
	// With the counts apart and no machines there are always setups, so a file that ends here is cut short.
	if r.label("ssd") || apart {
		if jobs > mostSetups/(jobs*stations) {
			r.fail("setups for %d jobs on %d stations are more than the limit of %d setup times; use a smaller instance", jobs, stations, mostSetups)
		}
		for i := 0; i < stations && r.err == nil; i++ {
			r.label("m")
			shop.Setups = append(shop.Setups, r.rows(jobs, jobs, fmt.Sprintf("station %d's setup row", i+1)))
		}
	}
	return shop
}

// mostPlaces is the size of the largest buffer, which must hold all jobs of a shop with unlimited storage.
const mostPlaces = 5000

// atMachines tells a row of machines and a row per job from the rows and matrices of a shop with setups, which begins alike.
func (r *reader) atMachines(jobs, stations int) bool {
	ahead := *r
	var last []string
	for range jobs + 1 {
		if last = ahead.fields(); last == nil {
			return false
		}
	}
	// The first row of a matrix has a number for each job, and begins with a 0 unless it is all there is.
	matrixRow := len(last) == jobs && (jobs != stations || last[0] == "0" || jobs == 1)
	return ahead.fields() == nil && !matrixRow
}

func (r *reader) machines(stations int) []int {
	const most = 1000
	row := r.numbers(stations, "the row of machines")
	for i, count := range row {
		if count < 1 || count > most {
			r.fail("stage %d has %d machines; write 1 to %d", i+1, count, most)
		}
	}
	return row
}

func paired(words []string) bool {
	for k := 0; k < len(words); k += 2 {
		if words[k] != strconv.Itoa(k/2) {
			return false
		}
	}
	return true
}

func (r *reader) pairs(jobs, stations int) (times [][]int) {
	for j := 0; j < jobs && r.err == nil; j++ {
		row := r.numbers(2*stations, fmt.Sprintf("the row of job %d of %d", j+1, jobs))
		for i := 0; i < stations && r.err == nil; i++ {
			if row[2*i] != i {
				r.fail("pair %d names station %d, but every job visits the stations in order from 0; mend the line, or use a flow shop and not a job shop", i+1, row[2*i])
			}
			row[i] = row[2*i+1]
		}
		times = append(times, row[:min(len(row), stations)])
	}
	return times
}

func transpose(rows [][]int, width int) [][]int {
	var columns [][]int
	for _, row := range rows {
		if len(row) != width {
			return nil
		}
		if columns == nil {
			columns = make([][]int, width)
		}
		for j, t := range row {
			columns[j] = append(columns[j], t)
		}
	}
	return columns
}

// Document returns the scenario of the instance, with stations S1, S2, … and jobs J1, J2, ….
func (s Shop) Document(name string) *tree.Node {
	row := func(xs []int) *tree.Node { return tree.ListOf(xs, tree.Number) }
	ids, jobs, stations := make([]string, len(s.Times)), tree.NewList(), tree.NewList()
	for j, times := range s.Times {
		ids[j] = fmt.Sprint("J", j+1)
		jobs.Add(tree.NewMap().Set("id", tree.Text(ids[j])).Set("times", row(times)))
	}
	buffers := tree.NewList()
	for i := range s.Times[0] {
		station := tree.NewMap().Set("name", tree.Text(fmt.Sprint("S", i+1)))
		if s.Setups != nil {
			station.Set("setup", tree.NewMap().Set("by", tree.Text("id")).Set("values", tree.ListOf(ids, tree.Text)).Set("time", tree.ListOf(s.Setups[i], row)))
		}
		if s.Machines != nil {
			station.Set("machines", tree.Number(s.Machines[i]))
		}
		// Each stage of such a shop may take the jobs in any order.
		if i > 0 && s.Machines != nil {
			buffers.Add(tree.NewMap().Set("name", tree.Text(fmt.Sprint("B", i))).Set("after", tree.Text(fmt.Sprint("S", i))).Set("places", tree.Number(len(s.Times))))
		}
		stations.Add(station)
	}
	doc := scenario(name, stations, tree.NewMap().Set("jobs", jobs))
	if buffers.Items != nil {
		doc.Set("buffers", buffers)
	}
	return doc
}
