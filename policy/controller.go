package policy

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// controller is a policy that answers every question of the engine, so that another can pass any of them on to it.
type controller interface {
	sim.Parker
	sim.LaneChooser
	sim.MachineChooser
}

// defaults leaves all but the order to the line.
type defaults struct{}

func (defaults) Park(*sim.View, int) bool                { return false }
func (defaults) Lane(*sim.View, int) (int, bool)         { return 0, false }
func (defaults) Machine(*sim.View, int, int) (int, bool) { return 0, false }

// gate says what lies in front of a segment. For the entry to the line it is the zero value.
type gate struct {
	*line.Buffer
	stop *line.Stop
	// blind means that the only candidates are jobs that have reached the gate: the buffer
	// is inline, or the order in which they come is not known beforehand.
	blind bool
	// fills means that a rule may wait for more of them.
	fills bool
}

func gatesOf(p *line.Problem) []gate {
	// A wait costs time only once, until the buffer is full. With pallets it costs throughput for as long as they stand there.
	mayWait := p.Demand.Pallets == 0 || timeWeight(p.Objective) == 0
	gates, reorders := []gate{{}}, false
	for _, stop := range p.Line.Route() {
		if reorders = reorders || stop.Reorders; stop.Buffer >= 0 {
			b := &p.Line.Buffers[stop.Buffer]
			blind := b.Inline || reorders
			gates, reorders = append(gates, gate{Buffer: b, stop: &stop, blind: blind, fills: blind && mayWait}), false
		}
	}
	return gates
}

// timeWeight is what the objective charges if everything takes one unit longer, counting one job.
func timeWeight(w line.Objective) float64 { return w.Makespan + w.FlowTime + w.Tardiness }
