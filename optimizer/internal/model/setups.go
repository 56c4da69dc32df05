package model

import (
	"encoding/binary"
	"math"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// addStations numbers the setup values that occur, and returns the class each stop starts with.
func (m *Model) addStations(route []line.Stop, jobs []*line.Job, from *sim.State) (last []int32) {
	m.Stations, m.Class, last = make([]Station, m.M), make([]int32, m.N*m.M), make([]int32, m.M)
	for i := range route {
		stop, s := &route[i], &m.Stations[i]
		*s = Station{Capacity: -1, Travel: int64(stop.Conveyor.Travel), OnArrival: stop.Setup.OnArrival}
		if stop.Conveyor.Limited && stop.Conveyor.Capacity < m.N && i < m.M-1 {
			s.Capacity = stop.Conveyor.Capacity
		}
		classes := map[string]int32{}
		classOf := func(job *line.Job) int32 {
			if job == nil || stop.Setup.IsZero() || stop.Time(job) == 0 {
				return -1
			}
			value := job.Value(stop.Setup.Attribute())
			class, known := classes[value]
			if !known {
				class = int32(len(classes))
				classes[value] = class
			}
			return class
		}
		for j, job := range jobs {
			m.Class[j*m.M+i] = classOf(job)
		}
		if last[i] = -1; from != nil {
			last[i] = classOf(from.Stops[i].Last)
		}
		s.Classes = len(classes)
		m.tabulate(s, &stop.Setup, classes)
	}
	return last
}

func (m *Model) tabulate(s *Station, rule *line.Setup, classes map[string]int32) {
	const mostUnlisted = 32
	w := m.Problem.Objective
	between := func(from, to int) Setup {
		duration, cost := rule.Between(from, to)
		return Setup{int64(duration), float64(w.SetupCost*cost) + float64(w.SetupTime*duration.Units())}
	}
	if s.Classes == 0 {
		return
	}
	if rule.Times == nil && rule.Costs == nil && s.Classes > mostUnlisted {
		s.change = between(0, 1)
		return
	}
	numbers := make([]int, s.Classes)
	for class := range numbers {
		numbers[class] = class
	}
	for number, value := range rule.Values {
		if class, occurs := classes[value]; occurs {
			numbers[class] = number
		}
	}
	s.table = make([]Setup, 0, s.Classes*s.Classes)
	for _, from := range numbers {
		for _, to := range numbers {
			s.table = append(s.table, between(from, to))
		}
	}
}

// Plain reports that a setup depends only on whether the value changes.
func (s *Station) Plain() bool { return s.table == nil }

func (m *Model) findKinds() {
	type batch struct {
		kind    int32
		arrival int64
	}
	kinds, latest := map[string]int32{}, map[batch]int32{}
	var key []byte
	for j := range m.Jobs {
		job := &m.Jobs[j]
		key = binary.AppendUvarint(key[:0], math.Float64bits(job.Size))
		key = binary.AppendVarint(key, job.Due)
		if job.From > 0 || job.onStation {
			key = binary.AppendVarint(key, int64(j))
		}
		for i := j * m.M; i < (j+1)*m.M; i++ {
			key = binary.AppendVarint(binary.AppendVarint(key, m.Time[i]), int64(m.Class[i]))
		}
		kind, known := kinds[string(key)]
		if !known {
			kind = int32(len(kinds))
			kinds[string(key)] = kind
		}
		job.Kind, job.twin = kind, -1
		if twin, found := latest[batch{kind, job.Arrival}]; found {
			job.twin = twin
		}
		latest[batch{kind, job.Arrival}] = int32(j)
	}
	m.Kinds = len(kinds)
}

// MeanSetups returns, at j*M+i, the mean setup in front of job j at stop i over all jobs that could precede it.
func (m *Model) MeanSetups() []Setup {
	means := make([]Setup, m.N*m.M)
	for i := range m.Stations {
		s := &m.Stations[i]
		shares := make([]float64, s.Classes)
		for j := range m.N {
			if class := m.Class[j*m.M+i]; class >= 0 {
				shares[class] += 1 / float64(m.N)
			}
		}
		byClass := make([]Setup, s.Classes)
		for to := range byClass {
			duration, price := float64(s.change.Time)*(1-shares[to]), s.change.Price*(1-shares[to])
			for from := 0; from < s.Classes && !s.Plain(); from++ {
				setup := s.Setup(from, to)
				duration += float64(shares[from] * float64(setup.Time))
				price += float64(shares[from] * setup.Price)
			}
			byClass[to] = Setup{int64(duration), price}
		}
		for j := range m.N {
			if class := m.Class[j*m.M+i]; class >= 0 {
				means[j*m.M+i] = byClass[class]
			}
		}
	}
	return means
}
