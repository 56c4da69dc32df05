package invest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

// Outlook is the choice under other conditions. study.Outlook explains the fields.
type Outlook struct {
	Volume, Value, Price, Failures float64
	Choice                         string
	NPV                            stats.Interval
	Replications                   int
	Overloaded                     bool
}

const (
	// less and more are the factors on volume, value and price: what a forecast or a first quote is commonly off by.
	less, more = 0.8, 1.2
	// A failure rate rests on few events, so it is known less well.
	rarer, oftener = 0.5, 2
)

// world is a study under some conditions, with the choice of the real one in it.
type world struct {
	*invest
	nothing, choice *candidate
	simulated       bool
}

// sensitivity returns the outlooks for volume and value, and those for price and failures. Load is that of the line as it is.
func (a *adviser) sensitivity(ctx context.Context, load float64) (volumeAndValue, priceAndFailures []Outlook) {
	layouts, trials := append([]*candidate{a.subject}, a.rivals(a.subject)...), 0
	arrivals, failures := a.scenario.HasArrivals(), slices.ContainsFunc(a.scenario.Problem.Line.Stations, fails)
	for _, has := range []bool{arrivals, failures} {
		if has {
			trials += 2
		}
	}
	d, given := a.trialDraws(max(1, trials)*(1+len(layouts))), &world{a.invest, a.nothing, a.choice, false}
	// Without arrivals the line sets its own pace, so more volume is the same run more often.
	volumes := map[float64]*world{less: given, 1: given, more: given}
	for _, volume := range []float64{less, more} {
		if arrivals {
			volumes[volume] = a.simulate(ctx, trial{name: fmt.Sprint("volume=", volume), part: "other volumes", change: scaled(scenarios.LoadKnob, volume), effort: replanning, draws: d}, layouts)
		}
	}
	for _, f := range [][2]float64{{less, less}, {less, 1}, {1, less}, {more, 1}, {1, more}, {more, more}} {
		if w := volumes[f[0]]; w != nil {
			volumeAndValue = append(volumeAndValue, w.outlook(Outlook{Volume: f[0], Value: f[1], Price: 1, Failures: 1, Overloaded: a.overloaded(f[0] * load)}))
		}
	}
	for _, price := range []float64{less, more} {
		priceAndFailures = append(priceAndFailures, given.outlook(Outlook{Volume: 1, Value: 1, Price: price, Failures: 1, Overloaded: a.overloaded(load)}))
	}
	if !failures {
		return volumeAndValue, priceAndFailures
	}
	for _, rate := range []float64{rarer, oftener} {
		// Plans are made with nominal times, so they stay as they are.
		t := trial{name: fmt.Sprint("failures=", rate), part: "other failure rates", change: scaled(scenarios.FailuresKnob, rate), draws: d}
		if w := a.simulate(ctx, t, layouts); w != nil {
			then := load
			if rate > 1 || a.overloaded(load) {
				then = a.loads(ctx, t)[0]
			}
			priceAndFailures = append(priceAndFailures, w.outlook(Outlook{Volume: 1, Value: 1, Price: 1, Failures: rate, Overloaded: a.overloaded(then)}))
		}
	}
	return volumeAndValue, priceAndFailures
}

func fails(s line.Station) bool { return s.Failures.Between.Shape != "" }

// simulate runs layouts, of which the subject is the first, under other conditions. It returns nil if that cannot be done.
func (a *adviser) simulate(ctx context.Context, t trial, layouts []*candidate) *world {
	tried := a.try(ctx, t, layouts...)
	if tried == nil {
		return nil
	}
	w := &world{invest: tried, nothing: tried.base, simulated: true}
	if a.choice != nil {
		w.choice = tried.candidates[0]
	}
	if a.nothing == a.fifo {
		w.nothing = tried.better(a.underFIFO(ctx, t, tried))
	}
	return w
}

// outlook fills in what follows from the factors.
func (w *world) outlook(o Outlook) Outlook {
	f := factors{gain: o.Volume * o.Value, price: o.Price}
	o.Choice = w.space.Name(cmp.Or(w.decide(f, w.nothing).choice, w.base).layout)
	if o.NPV = (stats.Interval{Low: math.NaN(), High: math.NaN()}); w.simulated {
		o.Replications = w.base.draws.count()
	}
	if c := w.choice; c != nil {
		gain := stats.Confidence(w.gains(c, "objective"), w.finalists())
		o.NPV = stats.Interval{Mean: w.npvIf(c, c.gain, f), Low: w.npvIf(c, gain.Low, f), High: w.npvIf(c, gain.High, f)}
	}
	return o
}
