package sim

import "github.com/linesim/linesim/line"

// Recorder is an Observer that keeps the order of each segment, and the lanes and machines that the jobs took.
// A job that was sent back keeps its first turns, and one that was scrapped gets its later turns at that moment.
type Recorder struct {
	line  *line.Line
	route []line.Stop
	turns []int32 // by job: in how many segments it has one
	// Plan holds the turns promised so far.
	Plan line.Plan
	// Choices holds the lanes taken so far, and the machines where they differ by their setups.
	Choices line.Choices
}

// NewRecorder returns a Recorder for one run on the line.
func NewRecorder(l *line.Line) *Recorder {
	return &Recorder{line: l, route: l.Route(), Plan: make(line.Plan, len(l.Segments()))}
}

// Observe implements Observer.
func (r *Recorder) Observe(event Event) {
	switch stop := &r.route[event.Stop]; {
	case event.Kind == Promise:
		r.promise(event.Number, stop.Segment)
	case event.Kind == Scrap:
		r.promise(event.Number, len(r.Plan)-1)
	case event.Kind == Park && len(r.line.Buffers[stop.Buffer].Lanes) > 0:
		choose(&r.Choices.Lanes, stop.Segment+1, event.Number, event.Place)
	case event.Kind == Enter && stop.Machines > 1 && !stop.Setup.IsZero():
		choose(&r.Choices.Machines, stop.Column, event.Number, event.Index)
	}
}

// promise gives the job the turns that it lacks up to a segment.
func (r *Recorder) promise(job, segment int) {
	for turns := grownTo(&r.turns, job); int(*turns) <= segment; *turns++ {
		r.Plan[*turns] = append(r.Plan[*turns], job)
	}
}

func choose(choices *[][]int, row, job, index int) {
	if chosen := grownTo(grownTo(choices, row), job); *chosen == 0 {
		*chosen = index + 1
	}
}

func grownTo[T any](list *[]T, index int) *T {
	if index >= len(*list) {
		*list = append(*list, make([]T, index+1-len(*list))...)
	}
	return &(*list)[index]
}
