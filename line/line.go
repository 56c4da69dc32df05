// Package line says what a production line, its jobs, a plan and an objective
// are, and checks them. It does no I/O and runs nothing.
package line

import "slices"

// Entry in [Buffer.After] puts a gate in front of the first station.
const Entry = "entry"

// Line is a row of stations that every job visits in order, with buffers beside or between them.
type Line struct {
	Stations []Station
	Buffers  []Buffer
}

// Station is one step of the line. Each of its machines holds one job, and a finished job that cannot move on blocks it.
type Station struct {
	Name string
	// Conveyor leads to the next station.
	Conveyor Conveyor
	Setup    Setup
	// Variability multiplies the processing times.
	Variability Distribution
	Failures    Failures
	// Machines is the number of like machines, each with its own setup and failures. 0 means 1.
	// Jobs enter in turn, and leave in the order in which they finish.
	Machines int
	Rework   Rework
	Spacing  []Spacing
}

// Conveyor joins two stations, first in, first out. The zero value is unlimited and instant.
type Conveyor struct {
	// Limited turns Capacity on.
	Limited bool
	// Capacity counts the jobs on the conveyor, moving or waiting. 0 is a direct hand-over.
	Capacity int
	Travel   Time
}

// Stop is a station as a job meets it on its way down the line.
type Stop struct {
	Station
	// Column is the station's index in [Line.Stations] and [Job.Times], or -1 for the entry.
	Column int
	// Segment counts the gates upstream.
	Segment int
	// Buffer is the index of the buffer whose gate follows this station, or -1.
	Buffer int
	// Reorders reports that the order in which jobs leave the stop is known only as they finish:
	// it has several machines or rework, or jobs come back to join the line there.
	Reorders bool
}

// Route lists the stops of the line. They are its stations, preceded by a
// zero-time station named [Entry] if a buffer has a gate there.
func (l *Line) Route() []Stop {
	route := make([]Stop, 0, len(l.Stations)+1)
	segment := 0
	add := func(s Station, column int) {
		buffer := slices.IndexFunc(l.Buffers, func(b Buffer) bool { return slices.Contains(b.After, s.Name) })
		if column < 0 && buffer < 0 {
			return
		}
		route = append(route, Stop{Station: s, Column: column, Segment: segment, Buffer: buffer, Reorders: s.Machines > 1 || s.Rework.happens()})
		if buffer >= 0 {
			segment++
		}
	}
	add(Station{Name: Entry, Conveyor: Conveyor{Limited: true}}, -1)
	for i, s := range l.Stations {
		add(s, i)
	}
	for i := range route {
		if r := &route[i].Rework; r.Share > 0 && r.BackTo != "" {
			// A job that goes back counts as finished at the stop before, if there is one.
			route[max(0, slices.IndexFunc(route, func(s Stop) bool { return s.Name == r.BackTo })-1)].Reorders = true
		}
	}
	return route
}

// Segments names the first stop of each segment, a run of stops without a gate between them.
func (l *Line) Segments() []string {
	var heads []string
	for _, stop := range l.Route() {
		if stop.Segment == len(heads) {
			heads = append(heads, stop.Name)
		}
	}
	return heads
}

// Time returns the job's nominal processing time at this stop.
func (s *Stop) Time(j *Job) Time {
	if s.Column < 0 {
		return 0
	}
	return j.Times[s.Column]
}
