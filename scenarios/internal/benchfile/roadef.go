package benchfile

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/tree"
)

// RenaultDay is an instance of the ROADEF 2005 challenge.
type RenaultDay struct {
	// Files lists those that it was read from.
	Files []string

	// weights holds that of each of the objectives, or 0.
	weights    map[string]float64
	batchLimit int
	ratios     []renaultRatio
	cars       []car
	// built counts the cars of the day before.
	built int
}

type renaultRatio struct {
	ratio
	objective string
}

type car struct {
	id, colour string
	// options has a "0" or "1" for each ratio.
	options []string
}

// The objectives' names begin with these.
const highPriority, lowPriority, paintBatches = "high_priority", "low_priority", "paint_color"

// RenaultCars is the file by which a folder is known as an instance.
const RenaultCars = "vehicles.txt"

const renaultObjectives, renaultBatchLimit, renaultRatios = "optimization_objectives.txt", "paint_batch_limit.txt", "ratios.txt"

// IsPartOfRenaultDay reports whether the file is named like one of an instance, and the others lie beside it.
func IsPartOfRenaultDay(name string) bool {
	parts := []string{renaultObjectives, renaultBatchLimit, renaultRatios, RenaultCars}
	return slices.Contains(parts, filepath.Base(name)) && !slices.ContainsFunc(parts, func(part string) bool {
		_, err := os.Stat(filepath.Join(filepath.Dir(name), part))
		return err != nil
	})
}

// ReadRenaultDay reads the four files of an instance.
func ReadRenaultDay(folder string) (*RenaultDay, error) {
	day := &RenaultDay{weights: map[string]float64{}}
	for _, part := range []struct {
		file string
		read func(r *reader, header []string)
	}{
		{renaultObjectives, day.readObjectives}, {renaultBatchLimit, day.readBatchLimit},
		{renaultRatios, day.readRatios}, {RenaultCars, day.readCars},
	} {
		name := filepath.Join(folder, part.file)
		data, err := input.ReadFile(name)
		if err != nil {
			return nil, err
		}
		r := &reader{name: name, rest: string(input.Decode(data))}
		if part.read(r, r.cells(0)); r.err != nil {
			return nil, r.err
		}
		day.Files = append(day.Files, name)
	}
	return day, nil
}

// cells returns those of the next line, which must be as many as count unless that is 0. It returns nil at the end or after a fault.
func (r *reader) cells(count int) []string {
	words := r.fields()
	if words == nil || r.err != nil {
		return nil
	}
	cells := strings.Split(strings.TrimSuffix(strings.Join(words, " "), ";"), ";")
	if count > 0 && len(cells) != count {
		r.fail("the row has %d cells and should have %d; mend the line or fetch the file again", len(cells), count)
		return nil
	}
	for k := range cells {
		cells[k] = strings.TrimSpace(cells[k])
	}
	return cells
}

func (r *reader) whole(text, what string, least, most int) int {
	x, err := strconv.Atoi(text)
	if err != nil || x < least || x > most {
		r.fail("%q is not possible as %s; write a whole number from %d to %d", text, what, least, most)
		return least
	}
	return x
}

func (d *RenaultDay) readObjectives(r *reader, _ []string) {
	byRank, names := []float64{1e6, 1e3, 1}, []string{highPriority, lowPriority, paintBatches}
	taken := map[int]bool{}
	for row := r.cells(2); row != nil; row = r.cells(2) {
		rank := r.whole(row[0], "a rank", 1, len(byRank))
		switch k := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(row[1], name) }); {
		case k < 0:
			r.fail("%q is no objective of the challenge; its name must begin with one of %s", row[1], strings.Join(names, ", "))
		case taken[rank] || d.weights[names[k]] != 0:
			r.fail("the rank or the objective stands in an earlier row too; list each once")
		default:
			d.weights[names[k]], taken[rank] = byRank[rank-1], true
		}
	}
	if len(d.weights) == 0 {
		r.fail("the file has no objective; it may be cut short, so fetch it again")
	}
}

func (d *RenaultDay) readBatchLimit(r *reader, _ []string) {
	if row := r.cells(1); row != nil {
		d.batchLimit = r.whole(row[0], "the batch limit", 1, longestWindow-1)
	} else {
		r.fail("the file has no batch limit; it may be cut short, so fetch it again")
	}
}

func (d *RenaultDay) readRatios(r *reader, _ []string) {
	for row := r.cells(3); row != nil; row = r.cells(3) {
		atMost, in, _ := strings.Cut(row[0], "/")
		objective := []string{lowPriority, highPriority}[r.whole(row[1], "a priority", 0, 1)]
		d.ratios = append(d.ratios, renaultRatio{ratio{row[2], r.whole(atMost, "the N of a ratio N/P", 0, longestWindow), r.whole(in, "the P of a ratio N/P", 1, longestWindow)}, objective})
		if len(d.ratios) > mostOptions {
			r.fail("more than the limit of %d ratios; use fewer", mostOptions)
		}
	}
}

func (d *RenaultDay) readCars(r *reader, header []string) {
	column := func(name string) int {
		at := slices.IndexFunc(header, func(text string) bool { return strings.EqualFold(text, name) })
		if at < 0 {
			r.fail("no column is headed %q; add it, or fetch the folder again", name)
		}
		return at
	}
	date, id, colour := column("Date"), column("Ident"), column("Paint Color")
	var options []int
	for _, ratio := range d.ratios {
		options = append(options, column(ratio.option))
	}
	firstDate, seen := "", map[string]bool{}
	for row := r.cells(len(header)); row != nil; row = r.cells(len(header)) {
		c := car{id: row[id], colour: row[colour]}
		if c.id == "" || c.colour == "" || seen[c.id] {
			r.fail("the car lacks an Ident of its own or a Paint Color; mend the line")
		}
		for _, at := range options {
			c.options = append(c.options, strconv.Itoa(r.whole(row[at], "an option", 0, 1)))
		}
		if d.cars == nil {
			firstDate = row[date]
		}
		if row[date] == firstDate {
			if d.built++; d.built <= len(d.cars) {
				r.fail("a car of the day before stands among those of the day; sort the rows by date")
			}
		}
		d.cars, seen[c.id] = append(d.cars, c), true
	}
	if d.cars == nil {
		r.fail("the file has no cars; it may be cut short, so fetch it again")
	}
	if d.built == len(d.cars) {
		d.built = 0 // With one date, there is no day before.
	}
}

// Document returns the stations paint and assembly. The objective is Renault's score for any order that keeps the batch limit.
func (d *RenaultDay) Document(name string) *tree.Node {
	rules, jobs := tree.NewList(), tree.NewList()
	// No order scores worse than one in which every car changes the colour and fills every window.
	worst := d.weights[paintBatches] * float64(len(d.cars))
	used := make([]bool, len(d.ratios))
	for k, r := range d.ratios {
		if used[k] = r.addTo(rules, d.weights[r.objective]); used[k] {
			worst += d.weights[r.objective] * float64((len(d.cars)+r.in)*(r.in-r.atMost))
		}
	}
	for _, c := range d.cars {
		job := tree.NewMap().Set("id", tree.Text(c.id)).Set("colour", tree.Text(c.colour))
		for k, r := range d.ratios {
			if used[k] {
				job.Set(r.option, tree.Text(c.options[k]))
			}
		}
		jobs.Add(job)
	}
	// A power of ten leaves the score readable in the lower digits.
	const heaviest = 1e15
	forbidden := min(heaviest, math.Pow10(int(math.Log10(max(1, worst)))+1))
	paint := carStation("paint", tree.NewList().Add(spacingRule("colour", "", d.batchLimit, d.batchLimit+1, forbidden))).
		Set("setup", tree.NewMap().Set("by", tree.Text("colour")).Set("cost", tree.Number(1)))
	demand := tree.NewMap().Set("already_built", tree.Number(d.built)).Set("jobs", jobs)
	return scenario(name, tree.NewList().Add(paint, carStation("assembly", rules)), demand).
		Set("objective", tree.NewMap().Set("setup_cost", tree.Number(d.weights[paintBatches])).Set("violations", tree.Number(1)))
}
