package document

import (
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func decodeObjective(n *tree.Node) line.Objective {
	if !n.Only("makespan", "setup_cost", "setup_time", "job_changes", "flow_time", "tardiness", "violations", "displacement").Has() {
		return line.Objective{Makespan: 1}
	}
	weight := func(key string) float64 { return n.Get(key).Amount(0) }
	return line.Objective{
		Makespan: weight("makespan"), SetupCost: weight("setup_cost"), SetupTime: weight("setup_time"),
		JobChanges: weight("job_changes"), FlowTime: weight("flow_time"), Tardiness: weight("tardiness"),
		Violations: weight("violations"), Displacement: weight("displacement"),
	}
}

func encodeObjective(w line.Objective) *tree.Node {
	return tree.NewMap().Set("makespan", number(w.Makespan)).Set("setup_cost", number(w.SetupCost)).Set("setup_time", number(w.SetupTime)).
		Set("job_changes", number(w.JobChanges)).Set("flow_time", number(w.FlowTime)).Set("tardiness", number(w.Tardiness)).
		Set("violations", number(w.Violations)).Set("displacement", number(w.Displacement))
}
