package document

import (
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// PlanFile is what a saved plan holds.
type PlanFile struct {
	Plan line.Plan
	// Overflow means that jobs are also parked only to unblock their station.
	Overflow bool
}

// ParsePlan reads a plan for the problem, and checks it.
func ParsePlan(name string, data []byte, p *line.Problem) (PlanFile, error) {
	root, err := tree.Parse(name, input.Decode(data))
	if err != nil {
		return PlanFile{}, err
	}
	if root.Newer(formatVersion) {
		return PlanFile{}, root.Err()
	}
	file := PlanFile{Overflow: root.Only("version", "orders", "overflow").Get("overflow").Bool()}
	numbers, heads := make(map[string]int, len(p.Demand.Jobs)), p.Line.Segments()
	for k := range p.Demand.Jobs {
		numbers[p.Demand.Jobs[k].ID] = k
	}
	for s, n := range root.Get("orders").Elements() {
		if station := n.Only("station", "jobs").Get("station"); s < len(heads) && station.String() != heads[s] {
			station.Fail("segment %d of the line begins at %q; name that here, or use the buffers that the plan was made for", s+1, heads[s])
		}
		var order []int
		for _, id := range n.Get("jobs").Elements() {
			number, known := numbers[id.String()]
			if !known {
				id.Fail("no job has the id %q; correct it, or use the scenario and seed that the plan was made for", id.Raw)
				number = -1
			}
			order = append(order, number)
		}
		file.Plan = append(file.Plan, order)
	}
	root.FailWith(p.ValidatePlan(file.Plan))
	return file, root.Err()
}

// Marshal returns the plan as JSON.
func (f PlanFile) Marshal(p *line.Problem) []byte {
	orders := tree.NewList()
	for s, head := range p.Line.Segments() {
		ids := tree.ListOf(f.Plan[s], func(j int) *tree.Node { return tree.Text(p.Demand.Jobs[j].ID) })
		orders.Add(tree.NewMap().Set("station", tree.Text(head)).Set("jobs", ids))
	}
	doc := tree.NewMap().Set("version", tree.Number(formatVersion)).Set("orders", orders)
	if f.Overflow {
		doc.Set("overflow", &tree.Node{Kind: tree.Bare, Raw: "true"})
	}
	return doc.JSON()
}
