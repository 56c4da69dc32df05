package policy

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// trials compares lineups by simulating them on the same streams, with the line's own randomness.
type trials struct {
	workshop
	contenders
	simulator *sim.Simulator
	streams   [][]line.Job
	seed      uint64
	// lasts is for how many jobs the real stream is expected to go on, if it is longer than the streams.
	lasts int
	// goesOn means that the streams stand for one whose end is not known.
	goesOn bool
	// mostStock is the most for which there is evidence enough.
	mostStock int
	// levels holds the jobs that each gate of the real line has in stock already, if any. A planner in a trial may wait for as many.
	levels []int
	// scores holds the objective on the first streams, by lineup, and spent what they have cost, in runs of rules.
	scores map[string][]float64
	spent  int
}

// newTrials returns trials without streams, or nil if the line is invalid, which is the run's to report.
func newTrials(w workshop, c contenders) *trials {
	endless := *w.problem
	endless.Demand.Until = 0
	simulator, err := sim.New(&endless)
	if err != nil {
		return nil
	}
	return &trials{workshop: w, contenders: c, simulator: simulator, mostStock: math.MaxInt, seed: w.settings.Search.Seed}
}

// use replaces the streams. Their draws tell nothing of those that the real run with the same seed will meet.
func (t *trials) use(streams [][]line.Job) {
	t.streams, t.scores, t.spent, t.seed = streams, map[string][]float64{}, 0, draw.Key(t.seed, draw.Trial, 0)
}

// listed is a stream that, unlike a problem's list, may hold a job twice.
type listed []line.Job

func (l *listed) Next() (*line.Job, error) {
	if len(*l) == 0 {
		return nil, io.EOF
	}
	j := &(*l)[0]
	*l = (*l)[1:]
	return j, nil
}

// score returns a lineup's objective on a stream, after those before it. It is infinite if the run fails, or if the trials can afford no further lineup.
func (t *trials) score(ctx context.Context, l lineup, stream int) float64 {
	l = t.stocked(l)
	key := fmt.Sprint(l)
	scores := t.scores[key]
	if len(scores) == 0 && t.spent >= param.TrialRuns*len(t.streams) {
		return math.Inf(1)
	}
	if len(scores) == stream {
		if t.spent++; l.searches() {
			t.spent += param.TrialSearchRuns
		}
		scores = append(scores, t.run(ctx, l, stream))
		t.scores[key] = scores
	}
	return scores[stream]
}

func (t *trials) stocked(l lineup) lineup {
	for s, level := range t.levels {
		if m := l[s]; m.name == byPlanner && m.stock < level {
			m.stock = level
			l = l.with(s, m)
		}
	}
	return l
}

// expect sets for how many jobs a stock that is built up by waiting will pay. Where the line is faster upstream, a buffer
// fills by itself, and the lead that waiting gives it dwindles meanwhile.
func (t *trials) expect(jobs int) {
	var sample []*line.Job
	for k := range t.streams[0] {
		sample = append(sample, &t.streams[0][k])
	}
	pace, largest := sequence.NewPace(t.problem, sample, jobs), slices.Index(t.capacities, slices.Max(t.capacities))
	t.lasts = int(min(float64(jobs), float64(1+t.capacities[largest])/pace.Gain(largest)/2))
}

func (t *trials) run(ctx context.Context, l lineup, stream int) float64 {
	source := listed(t.streams[stream])
	jobs := len(source)
	left, early, settled := 0, 1+jobs/4, 0.0
	exit := func(_ *line.Job, at line.Time) {
		if left++; left == early {
			settled = at.Units()
		}
	}
	policy := t.controllers(ctx, l, optimizerHold(t.problem, t.settings.Hold), true)
	r, err := t.simulator.Run(ctx, policy, sim.Options{Source: &source, Seed: draw.Key(t.seed, draw.Trial, stream+1), Exit: exit})
	if err != nil || t.settings.Search.Strict && r.PlaceWait > 0 || t.outgrown(l, &r, jobs) {
		return math.Inf(1)
	}
	// The first jobs take longer than the others while the line fills. That is paid for once, so a short stream bears only its share.
	filling := max(0, settled-(r.Makespan-settled)*float64(early)/float64(max(1, left-early)))
	excused := t.problem.Objective.Makespan * filling * (1 - float64(jobs)/float64(max(jobs, t.lasts)))
	// Of equal lineups, the one that parks less wins.
	return r.Objective - float64(excused) + float64(slight*float64(r.JobChanges))
}

// outgrown reports that a rule has gathered most of a trial's stream in a buffer. A rule has no stock to stop
// at, so in a real run that goes on it would wait for far more jobs, at a cost that the trial has not shown.
func (t *trials) outgrown(l lineup, r *sim.Result, jobs int) bool {
	for s, g := range t.gates {
		waits := g.fills && l[s].name != "fifo" && slices.Contains(t.rules, l[s].name)
		if waits && t.timed && t.goesOn && 2*r.Buffers[g.stop.Buffer].Peak > jobs {
			return true
		}
	}
	return false
}

// beats reports whether a lineup is better than another by so many standard errors of their difference. It gives up on one that is far behind.
func (t *trials) beats(ctx context.Context, l, other lineup, errors float64) bool {
	gains := make([]float64, len(t.streams))
	var gained, total float64
	for k := range gains {
		theirs, own := t.score(ctx, other, k), t.score(ctx, l, k)
		if math.IsInf(own+theirs, 1) {
			return own < theirs
		}
		gains[k] = theirs - own
		if gained, total = gained+gains[k], total+theirs; -gained >= param.TrialHopeless*total*float64(len(gains)-1-k)/float64(k+1) {
			return false
		}
	}
	// So few streams can agree by luck, so the error is never taken as less than a share of what resequencing gains.
	plain := t.everywhere(method{name: "fifo"})
	mean, deviation := gained/float64(len(gains)), param.TrialLeastNoise*math.Abs(t.score(ctx, plain, 0)-t.score(ctx, l, 0))
	if len(gains) > 1 {
		deviation = max(deviation, stat.StdDev(gains, nil))
	}
	return errors == 0 || mean > errors*deviation/math.Sqrt(float64(len(gains)))
}
