package scenarios

import (
	"errors"
	"io"
	"os"
	"slices"

	"github.com/linesim/linesim/internal/input"
)

// all reads the remaining rows, and sorts them by arrival.
func (r *rows) all() ([]draft, error) {
	var faults input.Error
	var whole []draft
	var quantities []int
	jobs, known := 0, 0
	for more := true; more; {
		var d draft
		var err error
		switch d, more, err = r.next(); {
		case errors.Is(err, io.EOF):
		case err != nil:
			faults.Take(err)
		case jobs+r.quantity > maxJobs || r.ownTimes > maxTimes:
			return nil, input.Errorf("%s:%d: more than the limit of %d jobs or %d times in memory; sort the table by arrival, and give it to linesim replay in a dynamic mode", r.name, d.row, maxJobs, maxTimes)
		default:
			// Quantities are spelled out only once the table is known to be within the limits.
			d.ID, r.made = r.current.ID, r.quantity
			whole, quantities, jobs = append(whole, d), append(quantities, r.quantity), jobs+r.quantity
		}
	}
	drafts, ids := whole[:0], make(map[string]struct{}, jobs)
	if jobs > len(whole) {
		drafts = make([]draft, 0, jobs)
	}
	for k, row := range whole {
		for unit := 1; unit <= quantities[k]; unit++ {
			d := row.unit(unit, quantities[k])
			if ids[d.ID] = struct{}{}; len(ids) == known {
				faults.Take(r.twice(&d))
			}
			drafts, known = append(drafts, d), len(ids)
		}
	}
	if faults.OrNil() == nil && len(drafts) == 0 {
		return nil, r.empty()
	}
	if !slices.IsSortedFunc(drafts, byArrival) {
		r.note("rows were out of time order, and are sorted by arrival")
		slices.SortStableFunc(drafts, byArrival)
	}
	return drafts, faults.OrNil()
}

// readTable makes a file's rows the scenario's jobs.
func (s *Scenario) readTable(name string) error {
	f, regular, err := openTable(name)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	r, err := s.openRows(name, f, regular, func(text string) { s.note("%s", text) })
	if err != nil {
		return err
	}
	defer func() { _ = r.table.Close() }()
	drafts, err := r.all()
	if err != nil {
		return err
	}
	var faults input.Error
	s.place(drafts, func(k int, _ string, err error) { faults.Add("%s:%d: %v", name, drafts[k].row, err) })
	s.Files, s.table.file = append(s.Files, name), name
	return faults.OrNil()
}

func openTable(name string) (f *os.File, regular bool, err error) {
	if f, err = os.Open(name); err != nil {
		return nil, false, input.Unreadable(name, err)
	}
	info, err := f.Stat()
	return f, err == nil && info.Mode().IsRegular(), nil
}
