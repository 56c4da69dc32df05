package document

import (
	"slices"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
)

func (s *Scenario) decodeLine(root *tree.Node) {
	l := &s.Problem.Line
	var times []line.Time
	for _, n := range root.Get("stations").Elements() {
		station, usual := s.decodeStation(n)
		l.Stations, times = append(l.Stations, station), append(times, usual)
	}
	s.catalog = models.NewCatalog(l.Stations, times)
	if last := len(l.Stations) - 1; last >= 0 && l.Stations[last].Conveyor != (line.Conveyor{}) {
		s.note("the conveyor of %q has no effect, since jobs leave the line at the last station; a conveyor belongs to the station in front of it", l.Stations[last].Name)
	}
	l.Buffers = s.decodeBuffers(root.Get("buffers"))
	for i := range l.Stations {
		station := &l.Stations[i]
		if b := inlineAfter(l, station.Name); b != nil && station.Conveyor != (line.Conveyor{}) {
			s.note("the conveyor of %q is not used, since every job passes through the inline buffer %q; its handling is the time each way", station.Name, b.Name)
		}
	}
}

func (s *Scenario) encodeLine(root *tree.Node) {
	l := &s.Problem.Line
	stations, usual := tree.NewList(), s.catalog.Job("").Times
	if len(usual) != len(l.Stations) {
		// The default times were for other stations.
		usual = slices.Repeat([]line.Time{models.NoTime}, len(l.Stations))
		root.Set("models", nil)
	}
	for i := range l.Stations {
		stations.Add(encodeStation(&l.Stations[i], usual[i]))
	}
	root.Set("stations", stations).Set("buffers", EncodeBuffers(l.Buffers))
}
