package stages

import (
	"slices"

	"github.com/linesim/linesim/internal/param"
)

// edit is a gene with the value that it had.
type edit struct {
	gene *int32
	was  int32
}

func (a *annealer) write(gene *int32, value int32) {
	if *gene != value {
		a.edits, *gene = append(a.edits, edit{gene, *gene}), value
	}
}

func undo(edits []edit) {
	for _, e := range slices.Backward(edits) {
		*e.gene = e.was
	}
}

// move changes genes that have no effect before the job at this position enters.
func (a *annealer) move(position int) {
	s, at := a.shop, &a.marks[position-a.from]
	switch kind := a.kinds[a.rng.IntN(len(a.kinds))]; {
	case kind.gate != none:
		a.moveAtGate(kind.gate, at.stops[s.gates[kind.gate].stop].left)
	case kind.stop != none:
		if k := at.stops[kind.stop].entered + a.rng.IntN(2); k < a.to {
			gene := &a.machine[kind.stop][a.seen[kind.stop].entered[k]]
			if *gene == anyMachine {
				a.write(gene, likeMachine)
			} else {
				a.write(gene, anyMachine)
			}
		}
	default:
		a.moveAtEntry(position)
	}
}

// distance draws how far a move goes, from 1 to most.
func (a *annealer) distance(most int) int {
	if a.rng.IntN(param.StagesFarOneIn) == 0 {
		return 1 + a.rng.IntN(most)
	}
	distance := 1
	for distance < most && a.rng.IntN(5) < param.FurtherFifths {
		distance++
	}
	return distance
}

// moveAtEntry swaps the first and last job of a stretch that begins at a position, or moves some from one of its ends to the other.
func (a *annealer) moveAtEntry(position int) {
	most := a.to - 1 - position
	if most < 1 {
		return
	}
	if a.shop.Window < a.shop.N {
		most = min(most, 2*a.shop.Window)
	}
	old := a.entry[position : position+1+a.distance(most)]
	a.stretch = append(a.stretch[:0], old...)
	last := len(old) - 1
	if kind := a.rng.IntN(10); kind < param.StagesSwapTenths {
		a.stretch[0], a.stretch[last] = old[last], old[0]
	} else {
		length := 1
		if a.neighbours && kind < param.StagesSwapTenths+param.BlockTenths {
			length = min(last, 2+a.rng.IntN(1+a.rng.IntN(param.BlockLengths)))
		}
		if a.rng.IntN(2) == 0 {
			length = len(old) - length
		}
		copy(a.stretch[copy(a.stretch, old[length:]):], old)
	}
	for k, job := range a.stretch {
		if int(job) >= position+k+a.shop.Window {
			return
		}
	}
	for k, job := range a.stretch {
		a.write(&old[k], job)
	}
}

// moveAtGate changes what the job waits for that comes to a gate at about this position, and maybe the next ones too.
func (a *annealer) moveAtGate(g, position int) {
	gate, after := &a.shop.gates[g], a.after[g]
	came := a.seen[gate.stop].left[:a.to]
	if position += a.rng.IntN(2); position >= len(came)-1 {
		return
	}
	job := came[position]
	most := min(len(came)-1-position, param.StagesReachPerPlace*(gate.holds+1))
	target := position + a.distance(1+a.rng.IntN(most))
	switch kind := a.rng.IntN(10); {
	case kind < param.StagesFreeTenths && after[job] != none:
		was := after[job]
		if a.write(&after[job], none); a.rng.IntN(2) == 0 {
			for _, other := range came[position:target] {
				if after[other] == was {
					a.write(&after[other], none)
				}
			}
		}
	case kind >= 10-param.StagesAdvanceTenths:
		target = min(target, position+gate.holds)
		for _, other := range came[position:target] {
			if after[other] == none {
				a.write(&after[other], came[target])
			}
		}
	default:
		// A job that came earlier is worth waiting for only if it is parked.
		if back := 2*position - target; back >= 0 && after[came[back]] != none && a.rng.IntN(2) == 0 {
			target = back
		} else if class := a.classBehind[g]; class != nil && a.rng.IntN(2) == 0 {
			like := func(other int32) bool { return class[other] == class[job] }
			target += max(0, slices.IndexFunc(came[target:position+most+1], like))
		}
		a.write(&after[job], came[target])
	}
}
