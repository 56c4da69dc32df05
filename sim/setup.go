package sim

import "github.com/linesim/linesim/line"

// setupRule is a station's setup, ready for lookups. Runs share it.
type setupRule struct {
	*line.Setup
	by        string
	values    map[string]int // nil if the setup lists none
	onArrival bool
}

// tooling is what one machine is set up for.
type tooling struct {
	last  *line.Job // the latest job with work here
	value setupValue
	run   int       // like jobs in a row, since the last change or purge
	left  line.Time // when that job left
	// length is that of the setup that runs on arrival, and lost what an early one has lost to failures by the clock.
	length, lost line.Time
}

type setupValue struct {
	text   string
	number int
}

// setupStep is the setup in front of one job.
type setupStep struct {
	to         setupValue
	begin      line.Time // the earliest start, if it starts early
	time, lost line.Time
	cost       float64
	onArrival  bool
	continues  bool // the run of like jobs
}

func (s *setupStep) early() bool    { return s.time > 0 && !s.onArrival }
func (s *setupStep) end() line.Time { return s.begin + s.time + s.lost }

func newSetupRule(stop *line.Stop) *setupRule {
	if stop.Setup.IsZero() {
		return nil
	}
	r := &setupRule{Setup: &stop.Setup, by: stop.Setup.Attribute(), onArrival: stop.Setup.OnArrival || stop.Machines > 1}
	if len(r.Values) > 0 {
		r.values = make(map[string]int, len(r.Values))
		for k, value := range r.Values {
			r.values[value] = k
		}
	}
	return r
}

func (r *setupRule) valueOf(j *line.Job) setupValue {
	text := j.Value(r.by)
	return setupValue{text, r.values[text]}
}

func (r *setupRule) step(t *tooling, to setupValue) (step setupStep) {
	r.fill(&step, t, to)
	return step
}

// fill writes a step where it is kept, since a copy for each visit costs more than working it out.
func (r *setupRule) fill(step *setupStep, t *tooling, to setupValue) {
	*step = setupStep{}
	if step.to, step.onArrival = to, r.onArrival; t.last == nil {
		return
	}
	switch like := t.value.text == to.text; {
	case like && r.Purge.Every > 0 && t.run >= r.Purge.Every:
		step.time, step.cost = r.Purge.Time, r.Purge.Cost
	case !like && r.values == nil:
		// Unlisted values get no numbers, since a stream may bring new ones without end.
		step.time, step.cost = r.Between(0, 1)
	default:
		step.time, step.cost = r.Between(t.value.number, to.number)
		step.continues = like
	}
}

// before fills in the setup in front of a job whose turn was settled at the given moment.
func (r *setupRule) before(step *setupStep, t *tooling, j *line.Job, settled line.Time) {
	r.fill(step, t, r.valueOf(j))
	step.begin, step.lost = max(t.left, settled), t.lost
}

func (t *tooling) take(j *line.Job, step *setupStep) {
	if t.run++; !step.continues {
		t.run = 1
	}
	t.last, t.value, t.length, t.lost = j, step.to, step.time, 0
}

// after returns what the jobs already built leave a machine set up for.
func (r *setupRule) after(built []line.Job, column int) (t tooling) {
	for k := 0; r != nil && k < len(built); k++ {
		if j := &built[k]; j.Times[column] > 0 {
			step := r.step(&t, r.valueOf(j))
			t.take(j, &step)
		}
	}
	return t
}

// changeOver books the setup of the job that has just entered, and reports whether it is still to run.
func (e *engine) changeOver(m *holder, step *setupStep) bool {
	m.tooling.take(e.jobs.at(m.job).Job, step)
	if step.time == 0 && step.cost == 0 {
		return false
	}
	e.totals.setupCost.add(step.cost)
	m.station.changeovers++
	if e.observer != nil {
		e.notifySetup(m, step)
	}
	if step.time == 0 || step.early() {
		m.setupTime += step.time
		return false
	}
	m.phase = settingUp
	e.setTimer(m, e.now+step.time)
	return true
}

// afterLeaving starts the clock for the next setup. A job without work here can sit on the
// machine during a setup. That time is returned, so that it counts as setup and not twice.
func (e *engine) afterLeaving(m *holder) line.Time {
	if m.work > 0 {
		m.tooling.left = e.now
		return 0
	}
	if m.since == e.now {
		return 0
	}
	if step, ok := e.earlySetup(m); ok {
		return max(0, min(e.now, step.end())-max(m.since, step.begin))
	}
	return 0
}

// delayEarlySetup makes a setup that is under way on an idle machine lose the time of the repair that has just ended.
func (e *engine) delayEarlySetup(m *holder) {
	if m.station.setup == nil || m.phase != empty && m.work > 0 {
		return
	}
	if step, ok := e.earlySetup(m); ok && step.end() > m.chance.downAt {
		m.tooling.lost += e.now - max(m.chance.downAt, step.begin)
	}
}

// earlySetup returns the machine's next setup, if that is known and starts early.
func (e *engine) earlySetup(m *holder) (setupStep, bool) {
	s := m.station
	if s.setup.onArrival {
		return setupStep{}, false
	}
	t := e.nextWithWork(s)
	if t == nil {
		return setupStep{}, false
	}
	var step setupStep
	s.setup.before(&step, &m.tooling, e.jobs.at(t.job).Job, t.settled)
	return step, step.early()
}

// nextWithWork returns the first settled turn with work at the station, or nil.
func (e *engine) nextWithWork(s *station) *turn {
	for back, k := &e.intake.returns, e.intake.returns.first; s.up == nil && k < back.next; k++ {
		if t := back.at(k); e.jobs.at(t.job).Times[s.column] > 0 {
			return t
		}
	}
	for s.ahead = max(s.ahead, s.turn); s.ahead < s.in.next; s.ahead++ {
		if t := s.in.at(s.ahead); e.jobs.at(t.job).Times[s.column] > 0 {
			return t
		}
	}
	return nil
}
