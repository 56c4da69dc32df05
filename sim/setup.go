package sim

import "github.com/linesim/linesim/line"

// changeover is the setup state of one station.
type changeover struct {
	rule   *line.Setup
	by     string
	values map[string]int

	last  *line.Job // the latest job with work here
	value setupValue
	left  line.Time // when that job left
	ahead int       // no turn between the station and this one has work here
}

type setupValue struct {
	text   string
	number int
}

// setupStep is the setup in front of one job.
type setupStep struct {
	to        setupValue
	begin     line.Time // the earliest start, if it starts early
	time      line.Time
	cost      float64
	onArrival bool
}

func (s *setupStep) early() bool { return s.time > 0 && !s.onArrival }

func newChangeover(rule *line.Setup, values map[string]int) *changeover {
	return &changeover{rule: rule, by: rule.Attribute(), values: values}
}

func (c *changeover) valueOf(j *line.Job) setupValue {
	text := j.Value(c.by)
	return setupValue{text, c.values[text]}
}

func (c *changeover) between(from, to setupValue) (line.Time, float64) {
	// Unlisted values get no numbers, since a stream may bring new ones without end.
	if c.values == nil && from.text != to.text {
		return c.rule.Between(0, 1)
	}
	return c.rule.Between(from.number, to.number)
}

func (c *changeover) before(j *line.Job, settled line.Time) setupStep {
	step := setupStep{to: c.valueOf(j), begin: max(c.left, settled), onArrival: c.rule.OnArrival}
	if c.last != nil {
		step.time, step.cost = c.between(c.value, step.to)
	}
	return step
}

// changeOver books the setup of the job that has just entered, and reports whether it is still to run.
func (e *engine) changeOver(s *station, step *setupStep) bool {
	s.setup.last, s.setup.value = e.jobs.at(s.job).Job, step.to
	e.totals.setupCost.add(step.cost)
	if e.observer != nil && (step.time > 0 || step.cost > 0) {
		e.notifySetup(s, step)
	}
	if step.time == 0 || step.early() {
		s.setupTime += step.time
		return false
	}
	s.phase = settingUp
	e.setTimer(s, e.now+step.time)
	return true
}

// afterLeaving starts the clock for the next setup. A job without work here can
// sit on the station during a setup; that time counts as setup, not twice.
func (e *engine) afterLeaving(s *station) {
	if s.worked {
		s.setup.left = e.now
		return
	}
	if t := e.nextWithWork(s); t != nil && s.since < e.now {
		if step := s.setup.before(e.jobs.at(t.job).Job, t.settled); step.early() {
			s.blocked -= max(0, min(e.now, step.begin+step.time)-max(s.since, step.begin))
		}
	}
}

// nextWithWork returns the first promised turn with work at the station, or nil.
func (e *engine) nextWithWork(s *station) *turn {
	c, order := s.setup, &s.segment.order
	for c.ahead = max(c.ahead, s.turn); c.ahead < order.next; c.ahead++ {
		if t := order.at(c.ahead); e.jobs.at(t.job).times[s.column] > 0 {
			return t
		}
	}
	return nil
}
