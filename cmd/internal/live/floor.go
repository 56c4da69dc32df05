package live

import (
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// What a machine can be doing, in the words of the view.
const (
	working   = "working"
	settingUp = "setup"
	blocked   = "blocked"
	down      = "DOWN"
)

// floor knows from the events of a run where each job is.
type floor struct {
	line  *line.Line
	route []line.Stop

	now            line.Time
	left, scrapped int
	stops          []stopState
	// places holds the jobs by buffer, and by place or lane.
	places [][][]occupant
	// queues holds the list that a job is in, unless it is on a machine.
	queues map[int]*[]occupant
}

type stopState struct {
	machines                 []machine
	bays, sentBack, conveyor []occupant
}

type occupant struct {
	number int
	id     string
}

type machine struct {
	job   occupant
	doing string
	// A machine that fails by the clock goes on with whatever it was doing.
	down bool
}

func (m *machine) state() string {
	if m.down {
		return down
	}
	return m.doing
}

func newFloor(l *line.Line) *floor {
	f := &floor{line: l, route: l.Route(), queues: map[int]*[]occupant{}}
	for _, stop := range f.route {
		f.stops = append(f.stops, stopState{machines: make([]machine, max(1, stop.Machines))})
	}
	for _, b := range l.Buffers {
		f.places = append(f.places, make([][]occupant, len(b.Places)+len(b.Lanes)))
	}
	return f
}

func (f *floor) follow(e *sim.Event) {
	f.now = e.Time
	// What happens in a bay or on the way back changes no machine.
	at, m := &f.stops[e.Stop], &machine{}
	if e.Holder == sim.Machine {
		m = &at.machines[e.Index]
	}
	moveTo := func(queue *[]occupant) {
		m.job, m.doing = occupant{}, ""
		if f.dequeue(e.Number); queue != nil {
			*queue, f.queues[e.Number] = append(*queue, occupant{e.Number, e.Job.ID}), queue
		}
	}
	switch e.Kind {
	case sim.Enter:
		moveTo(nil)
		m.job = occupant{e.Number, e.Job.ID}
	case sim.Setup:
		m.doing = settingUp
	case sim.Start:
		m.doing = working
	case sim.Fail, sim.Repair:
		m.down = e.Kind == sim.Fail
	case sim.Finish:
		m.doing = blocked
	case sim.Park:
		moveTo(&f.places[f.route[e.Stop].Buffer][e.Place])
	case sim.Rework:
		moveTo(&at.bays)
	case sim.Return:
		moveTo(&at.sentBack)
	case sim.Scrap:
		moveTo(nil)
		f.scrapped++
	case sim.Leave:
		if e.Stop < len(f.route)-1 {
			moveTo(&at.conveyor)
			break
		}
		moveTo(nil)
		f.left++
	}
}

func (f *floor) dequeue(number int) {
	queue := f.queues[number]
	if queue == nil {
		return
	}
	delete(f.queues, number)
	// The first job is the usual one, and taking it must not move a long queue.
	if at := slices.IndexFunc(*queue, func(job occupant) bool { return job.number == number }); at == 0 {
		*queue = (*queue)[1:]
	} else {
		*queue = slices.Delete(*queue, at, at+1)
	}
}
