package plant

import (
	"math/rand/v2"

	"github.com/linesim/linesim/line"
)

// Slot is a row of [line.Choices] that offers a choice: the lanes in front of a segment, or the machines of a station.
type Slot struct {
	Lanes      bool
	Row, Count int
}

func (s Slot) rows(c *line.Choices) *[][]int {
	if s.Lanes {
		return &c.Lanes
	}
	return &c.Machines
}

// Of returns the lane or machine that a job is named, from 1, or 0.
func (s Slot) Of(c line.Choices, job int) int {
	if rows := *s.rows(&c); s.Row < len(rows) && job < len(rows[s.Row]) {
		return rows[s.Row][job]
	}
	return 0
}

// Redraw gives a random job another lane or machine, or leaves the choice to the line, for that job or now and then for all.
func (s Slot) Redraw(c *line.Choices, jobs int, rng *rand.Rand) {
	names := s.Names(c, jobs)
	if job := rng.IntN(jobs + 1); job < jobs {
		names[job] = (names[job] + 1 + rng.IntN(s.Count)) % (s.Count + 1)
	} else {
		clear(names)
	}
}

// Names returns the slot's row for writing, which it first extends to the given number of jobs.
func (s Slot) Names(c *line.Choices, jobs int) []int {
	rows := s.rows(c)
	if s.Row >= len(*rows) {
		*rows = append(*rows, make([][]int, s.Row+1-len(*rows))...)
	}
	row := &(*rows)[s.Row]
	if len(*row) < jobs {
		*row = append(*row, make([]int, jobs-len(*row))...)
	}
	return *row
}
