package invest

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/layout"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// Check is a reason to doubt the figures. study.Check explains the fields.
type Check struct {
	Kind, Key, Problem, Cure string
	Blocking                 bool
}

// amount has three digits, or all those in front of the point.
func amount(x float64) string {
	if math.Abs(x) < 100 {
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	return message.NewPrinter(language.English).Sprintf("%.0f", x)
}

// checkPolicy says where fifo does better than the study's policy, so that part of a gain only makes up for that policy.
func (a *adviser) checkPolicy() []Check {
	if a.nothing != a.fifo {
		return nil
	}
	c, before := a.subject, mean(a.base.values("objective", a.base.draws))
	problem := fmt.Sprintf("fifo gives %s on the line as it is, for nothing, where %s gives %s as it is and %s with %s",
		amount(before-a.fifo.gain), a.policy, amount(before), amount(before-c.gain), a.space.Name(c.layout))
	if a.choice != nil {
		problem += fmt.Sprintf(", so against fifo that purchase saves only %s a year", strings.TrimSpace(amount(a.yearly(c, c.gain-a.fifo.gain))+" "+a.scenario.Invest.Currency))
	}
	return []Check{{Kind: "policy", Key: "--policy", Problem: problem, Cure: "run the line under fifo, or repeat the study with a --policy that beats it, such as auto"}}
}

// checkShortcut runs the subject and the baseline again with the long conveyors at its new places cut to the time that parking takes.
// What is then lost of the gain came from skipping them.
func (a *adviser) checkShortcut(ctx context.Context) []Check {
	// muchOfIt is the share of the gain beyond which the purchase is more a bypass than a buffer.
	const muchOfIt = 1.0 / 3
	c, cut, longest := a.subject, map[int]line.Time{}, -1
	pace := mean(c.values("makespan", c.draws)) / float64(a.scenario.Jobs())
	for i, s := range c.line.Stations {
		now, before := bufferAfter(&c.line, s.Name), bufferAfter(&a.base.line, s.Name)
		// A conveyor is long if parking saves more than the time from one job to the next.
		if now.Capacity() > before.Capacity() && !before.Inline && (s.Conveyor.Travel-2*now.Handling).Units() > pace {
			if cut[i] = 2 * now.Handling; longest < 0 || s.Conveyor.Travel > c.line.Stations[longest].Conveyor.Travel {
				longest = i
			}
		}
	}
	if longest < 0 || c.gain <= 0 {
		return nil
	}
	d := a.trialDraws(2)
	w := a.try(ctx, trial{name: "short conveyors", part: "the check of long conveyors", effort: replanning, draws: d, change: func(s *scenarios.Scenario) (*scenarios.Scenario, error) {
		s.Problem.Line.Stations = slices.Clone(s.Problem.Line.Stations)
		for i, travel := range cut {
			s.Problem.Line.Stations[i].Conveyor.Travel = travel
		}
		return s, nil
	}}, c)
	if w == nil {
		return nil
	}
	gain := mean(a.gains(c, "objective")[:d.count()])
	lost := 1 - w.candidates[0].gain/gain
	if gain <= 0 || lost < muchOfIt {
		return nil
	}
	s, machines := c.line.Stations[longest], "machines for the jobs that it holds"
	if s.Conveyor.Limited {
		machines = fmt.Sprint("machines: ", a.base.line.Stations[longest].Conveyor.Capacity)
	}
	return []Check{{
		Kind: "shortcut", Key: fmt.Sprintf("stations[%d].conveyor.travel", longest), Blocking: true,
		Problem: fmt.Sprintf("%.0f%% of the gain of %s comes from parked jobs that skip the conveyor after %s, whose conveyor.travel is %v",
			100*min(1, lost), a.space.Name(c.layout), s.Name, s.Conveyor.Travel),
		Cure: fmt.Sprintf("if every job must pass it, as with an oven, make it a station with %s and time: %v; if it is only a way to go, set the buffer's handling to half of that time",
			machines, s.Conveyor.Travel),
	}}
}

// bufferAfter returns an empty buffer where the station has no gate.
func bufferAfter(l *line.Line, station string) *line.Buffer {
	if at := slices.IndexFunc(l.Buffers, func(b line.Buffer) bool { return slices.Contains(b.After, station) }); at >= 0 {
		return &l.Buffers[at]
	}
	return &line.Buffer{}
}

// checkHold names the cheapest layout under which a hold limit decided a turn, since the limit then caps what larger ones gain.
func (a *adviser) checkHold() []Check {
	for _, c := range append([]*candidate{a.base}, a.byPrice()...) {
		if limit := runs.MostHeld(slices.Collect(maps.Values(c.measures))); limit != nil {
			return fromWarning("hold", "policies.hold", limit.Warning(a.policy, " with "+a.space.Name(c.layout)))
		}
	}
	return nil
}

// checkFailures counts the failures on the draws that the subject's figures come from.
func (a *adviser) checkFailures() []Check {
	return fromWarning("failures", "--replications", runs.FailureWarning(&a.base.line, a.base.on(a.subject.draws)))
}

// fromWarning splits a warning that other commands give too, and whose last clause is the cure.
func fromWarning(kind, key, text string) []Check {
	at := strings.LastIndex(text, "; ")
	if at < 0 {
		return nil
	}
	return []Check{{Kind: kind, Key: key, Problem: text[:at], Cure: text[at+len("; "):]}}
}

// checkLimits says where the subject has all that it may have of a kind, and they earn their own price.
func (a *adviser) checkLimits() (checks []Check) {
	c, t := a.subject, &a.scenario.Invest
	if t.Offers != nil || c.gain <= a.nothing.gain || t.Priced && a.npv(c, c.gain-a.nothing.gain)+float64(t.GatePrice*float64(c.gates-a.base.gates)) <= 0 {
		return nil
	}
	check := func(key, noun string, added, most int, price float64) {
		if most > 0 && added >= most && (t.Budget == 0 || c.price+price <= t.Budget) {
			checks = append(checks, Check{
				Kind: "limit", Key: key, Cure: "raise " + key + " if there is room for more",
				Problem: fmt.Sprintf("%s is %d, and %s has that many %s, so a larger layout may be better", key, most, a.space.Name(c.layout), noun),
			})
		}
	}
	places, slots := room(&c.line)
	placesBefore, slotsBefore := room(&a.base.line)
	cheapest := 0.0
	for k, p := range t.Places {
		if k == 0 || p.Price < cheapest {
			cheapest = p.Price
		}
	}
	check("invest.max_places", "places", places-placesBefore, t.MaxPlaces, cheapest)
	check("invest.max_slots", "slots", slots-slotsBefore, t.MaxSlots, t.ConveyorPrice)
	check("invest.max_lanes", "new lanes", c.layout.Size(layout.Lanes), t.MaxLanes, t.LanePrice)
	check("invest.max_machines", "further machines", c.layout.Size(layout.Machines), t.MaxMachines, 0)
	if c.layout.Size(layout.Length) > 0 {
		longest := 0
		for _, b := range c.line.Buffers {
			longest = slices.Max(append([]int{longest}, b.Lanes...))
		}
		check("invest.max_lane_length", "places in a lane", longest, t.MaxLaneLength, t.LanePlacePrice)
	}
	return checks
}

func room(l *line.Line) (places, slots int) {
	for _, b := range l.Buffers {
		places += len(b.Places)
	}
	for _, s := range l.Stations {
		slots += s.Conveyor.Capacity
	}
	return places, slots
}

// checkOneList says where an online optimizer has met one short list of jobs only. It decides on what it sees, so
// part of its gain is the luck of that list, which no other seed shows.
func (a *adviser) checkOneList() []Check {
	// Over so many jobs, that luck comes to a few tenths of a percent.
	const manyJobs = 1000
	if !a.noisy || a.scenario.Random() || a.choice == nil || a.scenario.Jobs() >= manyJobs {
		return nil
	}
	return []Check{{
		Kind: "list", Key: "demand", Cure: "list several days of orders, or set demand.shuffle",
		Problem: fmt.Sprintf("every run met the same %d jobs in the same order, and an online optimizer's gain differs from list to list by more than the interval shows", a.scenario.Jobs()),
	}}
}

// checkDraws says where one draw of a random scenario is all that the figures rest on.
func (a *adviser) checkDraws() []Check {
	if !a.noisy || a.subject.draws.count() > 1 {
		return nil
	}
	return []Check{{
		Kind: "replications", Key: "--replications", Blocking: true,
		Problem: "runs differ from seed to seed and the figures are those of one run, so luck cannot be told from gain", Cure: "raise --replications",
	}}
}
