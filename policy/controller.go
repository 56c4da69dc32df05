package policy

import "github.com/linesim/linesim/sim"

// controller is a policy that answers every question of the engine, so that another can pass any of them on to it.
type controller interface {
	sim.Parker
	sim.LaneChooser
	sim.MachineChooser
}

// complete lets a policy leave to the line whatever it has no method for.
func complete(p sim.Policy) controller {
	if c, ok := p.(controller); ok {
		return c
	}
	return orderOnly{p}
}

type orderOnly struct{ sim.Policy }

func (orderOnly) Park(*sim.View, int) bool                { return false }
func (orderOnly) Lane(*sim.View, int) (int, bool)         { return 0, false }
func (orderOnly) Machine(*sim.View, int, int) (int, bool) { return 0, false }
