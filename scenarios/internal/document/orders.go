package document

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// An order is the jobs that one row of a table, or one item of demand.jobs, stands for by its quantity.
// Their ids are the order's with -1, -2 and so on.

const maxQuantity = 1_000_000

// noteOrders keeps the ids of the orders of several jobs. Only a shuffle needs them.
func (a *AsRead) noteOrders(drafts []timeaxis.Draft) {
	for k := 1; a.Shuffle && k < len(drafts); k++ {
		if id, first := strings.CutSuffix(drafts[k-1].ID, "-1"); first && drafts[k].Row == drafts[k-1].Row && drafts[k].ID == id+"-2" {
			if a.orders == nil {
				a.orders = map[string]bool{}
			}
			a.orders[id] = true
		}
	}
}

// Quantities splits the built jobs, and the others after them, into orders, and returns the number of jobs in each.
// It is nil if each job stands alone. An order ends where code has moved or changed one of its jobs, since no file could hold it.
func (a *AsRead) Quantities(d *line.Demand) (quantities []int) {
	if a.orders == nil {
		return nil
	}
	for k, all := 0, len(d.Built)+len(d.Jobs); k < all; {
		id, first := strings.CutSuffix(listed(d, k).ID, "-1")
		count := 1
		for first && a.orders[id] && k+count < all {
			if next := listed(d, k+count); next.ID != id+"-"+strconv.Itoa(count+1) || !alike(listed(d, k+count-1), next, k+count == len(d.Built)) {
				break
			}
			count++
		}
		quantities, k = append(quantities, count), k+count
	}
	return quantities
}

func listed(d *line.Demand, k int) *line.Job {
	if k < len(d.Built) {
		return &d.Built[k]
	}
	return &d.Jobs[k-len(d.Built)]
}

// alike allows the last built job to lack what only a job to run has: its place in time, and the attributes that keep its clock times.
func alike(a, b *line.Job, lastBuilt bool) bool {
	for key, value := range a.Attributes {
		if b.Attributes[key] != value {
			return false
		}
	}
	return a.Model == b.Model && a.Size == b.Size && slices.Equal(a.Times, b.Times) &&
		(lastBuilt || a.Arrival == b.Arrival && a.Due == b.Due && a.HasDue == b.HasDue && len(a.Attributes) == len(b.Attributes))
}

// atItems turns the paths of faults, which count jobs, into those of the items that the jobs came from.
// An item keeps the faults of its first faulty job only.
func (a *AsRead) atItems(err error) error {
	var faults, moved line.Faults
	if a.itemEnds == nil || !errors.As(err, &faults) {
		return err
	}
	lastItem, lastJob := -1, -1
	for _, fault := range faults {
		var job int
		if _, scanned := fmt.Sscanf(fault.Path, "demand.jobs[%d]", &job); scanned == nil {
			item, _ := slices.BinarySearch(a.itemEnds, job+1)
			if item == lastItem && job != lastJob {
				continue
			}
			_, key, _ := strings.Cut(fault.Path, "]")
			lastItem, lastJob, fault.Path = item, job, fmt.Sprintf("demand.jobs[%d]%s", item, key)
		}
		moved = append(moved, fault)
	}
	return moved
}
