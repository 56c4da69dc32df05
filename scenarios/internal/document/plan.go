package document

import (
	"slices"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// PlanFile is what a saved plan holds.
type PlanFile struct {
	Plan line.Plan
	// Overflow means that jobs are also parked only to unblock their station.
	Overflow bool
	Choices  line.Choices
}

// ParsePlan reads a plan for the problem, and checks it.
func ParsePlan(name string, data []byte, p *line.Problem) (PlanFile, error) {
	root, err := tree.ParseWide(name, input.Decode(data))
	if err != nil {
		return PlanFile{}, err
	}
	if root.Newer(formatVersion) {
		return PlanFile{}, root.Err()
	}
	file := PlanFile{Overflow: root.Only("version", "orders", "machines", "overflow").Get("overflow").Bool()}
	numbers, heads := numberJobs(&p.Demand), p.Line.Segments()
	for s, n := range root.Get("orders").Elements() {
		if station := n.Only("station", "jobs", "lanes").Get("station"); s < len(heads) && station.String() != heads[s] {
			station.Fail("segment %d of the line begins at %q; name that here, or use the buffers that the plan was made for", s+1, heads[s])
		}
		var order []int
		for _, id := range n.Get("jobs").Elements() {
			order = append(order, numbers.find(id.String(), id))
		}
		file.Plan = append(file.Plan, order)
		file.Choices.Lanes = numbers.decodeChoices(n.Get("lanes"), file.Choices.Lanes, s, len(heads))
	}
	var stations []string
	for i := range p.Line.Stations {
		stations = append(stations, p.Line.Stations[i].Name)
	}
	for _, n := range root.Get("machines").Entries() {
		if i := slices.Index(stations, n.Key); i >= 0 {
			file.Choices.Machines = numbers.decodeChoices(n, file.Choices.Machines, i, len(stations))
		} else {
			n.Fail("no station has this name; %s", spell.Hint(n.Key, stations))
			break
		}
	}
	root.FailWith(p.ValidatePlan(file.Plan))
	root.FailWith(p.ValidateChoices(file.Choices))
	return file, root.Err()
}

// Marshal returns the plan as JSON.
func (f PlanFile) Marshal(p *line.Problem) []byte {
	orders := tree.NewList()
	for s, head := range p.Line.Segments() {
		ids := tree.ListOf(f.Plan[s], func(j int) *tree.Node { return tree.Text(p.Demand.Jobs[j].ID) })
		orders.Add(tree.NewMap().Set("station", tree.Text(head)).Set("jobs", ids).Set("lanes", encodeChoices(f.Choices.Lanes, s, p.Demand.Jobs)))
	}
	machines := tree.NewMap()
	for i := range p.Line.Stations {
		if station := &p.Line.Stations[i]; station.Machines > 1 {
			machines.Set(station.Name, encodeChoices(f.Choices.Machines, i, p.Demand.Jobs))
		}
	}
	doc := tree.NewMap().Set("version", tree.Number(formatVersion)).Set("orders", orders)
	return doc.Set("machines", orNothing(machines)).Set("overflow", flag(f.Overflow)).JSON()
}

// encodeChoices writes the choices at one segment or station.
func encodeChoices(all [][]int, at int, jobs []line.Job) *tree.Node {
	if at >= len(all) {
		return nil
	}
	n := tree.NewMap()
	for j, choice := range all[at] {
		if choice != 0 {
			n.Append(jobs[j].ID, tree.Number(choice))
		}
	}
	return orNothing(n)
}

// jobNumbers finds the jobs of a demand by their ids. Those already built are -1.
type jobNumbers struct {
	byID map[string]int
	jobs int
}

func numberJobs(d *line.Demand) jobNumbers {
	numbers := jobNumbers{make(map[string]int, len(d.Built)+len(d.Jobs)), len(d.Jobs)}
	for k := range d.Built {
		numbers.byID[d.Built[k].ID] = -1
	}
	for k := range d.Jobs {
		numbers.byID[d.Jobs[k].ID] = k
	}
	return numbers
}

// find fails at n, and returns -1, unless a job of the run has the id.
func (numbers jobNumbers) find(id string, n *tree.Node) int {
	number, known := numbers.byID[id]
	if !known {
		n.Fail("no job has the id %q; correct it, or use the scenario and seed that the plan was made for", id)
		return -1
	}
	if number < 0 {
		n.Fail("job %q is already built, and so stands in no plan; remove it, or lower demand.already_built", id)
	}
	return number
}

// decodeChoices adds the choices at one segment or station to all, which grows only if there are any.
func (numbers jobNumbers) decodeChoices(n *tree.Node, all [][]int, at, length int) [][]int {
	for _, item := range n.Entries() {
		j, choice := numbers.find(item.Key, item), item.Need("write a number from 1, or leave the job out").Count(1, maxCount, 0)
		if j < 0 || at >= length {
			continue
		}
		if all == nil {
			all = make([][]int, length)
		}
		if all[at] == nil {
			all[at] = make([]int, numbers.jobs)
		}
		all[at][j] = choice
	}
	return all
}
