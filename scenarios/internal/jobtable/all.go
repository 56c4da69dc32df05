package jobtable

import (
	"errors"
	"io"
	"slices"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// maxTimes is for the times that rows do not share with their model.
const maxTimes = 100_000_000

// all reads the remaining rows, and sorts the jobs that are not yet built by arrival.
func (r *rows) all() ([]timeaxis.Draft, error) {
	var faults input.Error
	var whole []timeaxis.Draft
	var quantities []int
	jobs, known := 0, 0
	for more := true; more; {
		var d timeaxis.Draft
		var err error
		switch d, more, err = r.next(); {
		case errors.Is(err, io.EOF):
		case err != nil:
			faults.Take(err)
		case jobs+r.quantity > models.MaxJobs || r.ownTimes > maxTimes:
			return nil, input.Errorf("%s:%d: more than the limit of %d jobs or %d times in memory; sort the table by arrival, and give it to linesim replay in a dynamic mode", r.name, d.Row, models.MaxJobs, maxTimes)
		default:
			// Quantities are spelled out only once the table is known to be within the limits.
			d.ID, r.made = r.current.ID, r.quantity
			whole, quantities, jobs = append(whole, d), append(quantities, r.quantity), jobs+r.quantity
		}
	}
	drafts, ids := whole[:0], make(map[string]struct{}, jobs)
	if jobs > len(whole) {
		drafts = make([]timeaxis.Draft, 0, jobs)
	}
	for k, row := range whole {
		for unit := 1; unit <= quantities[k]; unit++ {
			d := unitOf(row, unit, quantities[k])
			if ids[d.ID] = struct{}{}; len(ids) == known {
				faults.Take(r.duplicateID(&d))
			}
			drafts, known = append(drafts, d), len(ids)
		}
	}
	if faults.OrNil() == nil && len(drafts) == 0 {
		return nil, r.noJobs()
	}
	if faults.OrNil() == nil && len(drafts) <= r.Built {
		return nil, r.allBuilt(len(drafts))
	}
	if toRun := drafts[min(r.Built, len(drafts)):]; !slices.IsSortedFunc(toRun, timeaxis.ByArrival) {
		r.note("rows were out of time order, and are sorted by arrival")
		slices.SortStableFunc(toRun, timeaxis.ByArrival)
	}
	return drafts, faults.OrNil()
}
