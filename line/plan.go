package line

import (
	"fmt"
	"slices"
)

// Plan holds, for each of [Line.Segments], the order of job numbers at its first stop. A job is parked
// at a gate exactly when some job behind it overtakes it there. [Choices] can add lanes and machines.
type Plan [][]int

// Clone returns a copy that shares no memory with the plan.
func (p Plan) Clone() Plan {
	clone := make(Plan, len(p))
	for s, order := range p {
		clone[s] = slices.Clone(order)
	}
	return clone
}

// ValidatePlan returns as [Faults] why the plan is not one for this problem, or nil.
// A valid plan can still deadlock, if it needs more places than the buffers have.
func (p *Problem) ValidatePlan(plan Plan) error {
	var f Faults
	heads := p.Line.Segments()
	if len(plan) != len(heads) {
		f.add("orders", "the plan has %d orders for %d segments; give one for each of %s", len(plan), len(heads), quoted(heads))
		return f
	}
	for s, order := range plan {
		f.order(fmt.Sprintf("orders[%d].jobs", s), order, p.Demand.Jobs)
	}
	if len(f) == 0 {
		f.entryOrder(plan[0], &p.Demand)
		f.moves(plan, p)
	}
	return f.orNil()
}

func (f *Faults) order(path string, order []int, jobs []Job) {
	seen := make([]bool, len(jobs))
	for k, j := range order {
		switch {
		case j < 0 || j >= len(jobs):
			f.add(fmt.Sprintf("%s[%d]", path, k), "no job has the number %d; use 0 to %d", j, len(jobs)-1)
		case seen[j]:
			f.add(fmt.Sprintf("%s[%d]", path, k), "job %q is listed twice; remove one", jobs[j].ID)
		default:
			seen[j] = true
		}
	}
	var missing []string
	for j, listed := range seen {
		if !listed {
			missing = append(missing, jobs[j].ID)
		}
	}
	if missing != nil {
		f.add(path, "the order omits %s; list every job in every order", quoted(missing))
	}
}

func (f *Faults) entryOrder(order []int, d *Demand) {
	entered := make([]bool, len(order))
	first := 0
	for k, j := range order {
		path := func() string { return fmt.Sprintf("orders[0].jobs[%d]", k) }
		if d.Mode.FixedEntry() && j != k {
			f.add(path(), "%s demand fixes the entry order, which has %q here and not %q; restore the order or use mode static", d.Mode, d.Jobs[k].ID, d.Jobs[j].ID)
			return
		}
		// A job that was in the window stays in it, so the window is a limit on moving up.
		if d.Mode == NearlyDynamic && j >= k+d.Window {
			f.add(path(), "job %q is not among the %d waiting jobs from %q on; move it back or widen the window", d.Jobs[j].ID, d.Window, d.Jobs[first].ID)
			return
		}
		for entered[j] = true; first < len(order)-1 && entered[first]; {
			first++
		}
	}
}

func (f *Faults) moves(plan Plan, p *Problem) {
	if p.Limits == (Limits{}) {
		return
	}
	before := make([]int, len(p.Demand.Jobs))
	route := p.Line.Route()
	rework := slices.ContainsFunc(route, func(stop Stop) bool { return stop.Rework.happens() })
	for s := 1; s < len(plan); s++ {
		if slices.ContainsFunc(route, func(stop Stop) bool { return stop.Reorders && (stop.Segment == s-1 || rework && stop.Segment < s) }) {
			continue // Only a run shows in which order the jobs reach this gate.
		}
		for k, j := range plan[s-1] {
			before[j] = k
		}
		for k, j := range plan[s] {
			if up := before[j] - k; p.Limits.Up > 0 && up > p.Limits.Up || p.Limits.Down > 0 && -up > p.Limits.Down {
				f.add(fmt.Sprintf("orders[%d].jobs[%d]", s, k), "job %q moves from position %d to %d, further than limits allow; move it less or raise the limit", p.Demand.Jobs[j].ID, before[j]+1, k+1)
			}
		}
	}
}
