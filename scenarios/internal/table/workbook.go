package table

import (
	"fmt"
	"slices"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/scenarios/internal/workbook"
)

// findSheet returns the first visible sheet with a fitting header. One that fits weakly, as a cover sheet
// may by chance, gives way to a later one that fits better.
func findSheet(sheets []workbook.Sheet, req Request) (Reader, error) {
	candidates, err := req.candidates(sheets)
	if err != nil {
		return nil, err
	}
	var best *sheet
	for _, candidate := range candidates {
		// A hidden sheet is often an old one, and must not stand in for a visible one with a slip in its header.
		if best != nil && (best.fitsWell() || candidate.Hidden && !best.Hidden && best.fit() > 0) {
			break
		}
		grid, err := candidate.Load()
		if err != nil && best != nil && best.refusal == nil {
			req.Note("the sheet %q is passed over: %v", candidate.Name, err)
			continue
		} else if err != nil {
			return nil, input.Errorf("%s: %v", req.Name, err)
		}
		if s := openSheet(candidate, grid, req); best == nil || s.betterThan(best) {
			best = s
		}
	}
	if best == nil {
		return nil, req.noHeader(nil, 0)
	}
	if best.refusal != nil {
		return nil, best.refusal
	}
	if best.Hidden && req.Sheet == "" {
		req.Note("the jobs are read from the hidden sheet %q, since no visible one has a fitting header", best.Name)
	} else if len(candidates) > 1 {
		req.Note("the jobs are read from the sheet %q; demand.sheet chooses another", best.Name)
	}
	best.begin(req.Note)
	return best.jobs.joined(best), nil
}

// candidates returns the sheet that is asked for, or else all with the visible ones first.
func (req *Request) candidates(sheets []workbook.Sheet) ([]workbook.Sheet, error) {
	var names []string
	var visible, hidden []workbook.Sheet
	for _, s := range sheets {
		if names = append(names, s.Name); s.Hidden {
			hidden = append(hidden, s)
		} else {
			visible = append(visible, s)
		}
	}
	if req.Sheet == "" {
		return append(visible, hidden...), nil
	}
	k := slices.Index(names, req.Sheet)
	if k < 0 {
		return nil, input.Errorf("%s: no sheet is named %q as demand.sheet says; %s", req.Name, req.Sheet, spell.Hint(req.Sheet, names))
	}
	return sheets[k : k+1], nil
}

// openSheet looks for the header. Its notes are held back until the sheet is chosen.
func openSheet(source workbook.Sheet, grid *workbook.Grid, req Request) *sheet {
	s := &sheet{Sheet: source, grid: grid}
	req.Note = func(format string, args ...any) {
		if s.note == nil {
			s.held = append(s.held, fmt.Sprintf(format, args...))
		} else {
			s.note(format, args...)
		}
	}
	search := headerSearch{req: &req}
	// ends holds the index after each row that is offered.
	var ends []int
	for search.wantsMore(true) {
		r, err := s.read()
		if err != nil {
			break
		}
		if !search.skips(r.row) {
			search.offer(r.row, slices.Clone(r.cells))
			ends = append(ends, s.next)
		}
	}
	if s.layout = search.nearest; search.best != nil {
		s.layout, s.next = search.best.layout, ends[search.best.last]
	}
	s.jobs, s.refusal = search.grid(s)
	return s
}

// fit counts the columns that the likeliest header has.
func (s *sheet) fit() int {
	if s.layout == nil {
		return 0
	}
	return s.found
}

func (s *sheet) hasJobs() bool { return s.refusal == nil && s.next < len(s.grid.Rows) }

// fitsWell is false for one fitting word amid a few rows of text.
func (s *sheet) fitsWell() bool {
	return s.hasJobs() && (s.fit() > 1 || s.next == 1 || len(s.header) == 1 || len(s.grid.Rows) > maxTitle)
}

func (s *sheet) betterThan(other *sheet) bool {
	if s.hasJobs() != other.hasJobs() {
		return s.hasJobs()
	}
	return s.fit() > other.fit() || other.layout == nil
}
