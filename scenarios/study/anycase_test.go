package study_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/linesim/linesim/scenarios/study"
)

// dice draws the parts of a small scenario.
type dice struct{ *rand.Rand }

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

// maybe returns the text once in so many times.
func (d dice) maybe(times int, text string) string {
	if d.IntN(times) == 0 {
		return text
	}
	return ""
}

// anyStudy returns a small scenario with any terms, and a way to study it. Some of them are refused.
func anyStudy(seed uint64) (string, study.InvestOptions) {
	d := dice{rand.New(rand.NewPCG(seed, 13))}
	names, random := []string{"A", "B", "C", "D"}[:2+d.IntN(3)], d.IntN(3) == 0
	gaps, text := append([]string{"entry"}, names[:len(names)-1]...), "stations:\n"
	for k, name := range names {
		text += fmt.Sprintf("  - {name: %s, time: %d", name, 1+d.IntN(4)) + d.maybe(2, ", setup: {by: colour, cost: 6, time: 1}") + d.maybe(8, ", machines: 2") +
			d.maybe(8, ", spacing: [{by: colour, value: a, at_most: 1, in: 2, weight: 3}]")
		if k < len(names)-1 {
			text += d.pick("", ", conveyor: {capacity: 0}", ", conveyor: {capacity: 0}", ", conveyor: {capacity: 1, travel: 1}")
		}
		if random {
			text += d.maybe(2, ", variability: {dist: exponential}") + d.maybe(4, ", failures: {between: {dist: exponential, mean: 9}, repair: 4}") + d.maybe(8, ", rework: {share: 0.2, time: 2}")
		}
		text += "}\n"
	}
	text += d.maybe(3, fmt.Sprintf("buffers: [{name: old, after: [%s], %s%s}]\n", d.pick(gaps...), d.pick("places: 1", "places: 2", "lanes: [1, 2]", "lanes: [2]"), d.maybe(2, ", inline: true")))
	text += "objective: {makespan: 1, setup_cost: 1, violations: 1" + d.maybe(4, ", flow_time: 0.1") + "}\n"
	text += "demand: {mode: " + d.pick("static", "semi-dynamic", "dynamic, lookahead: 2", "nearly-dynamic, window: 2") + ", "
	if d.IntN(4) == 0 {
		text += "generate: {count: 10, attributes: {colour: {a: 1, b: 1, c: 1}}, sizes: {1: 2, 2: 1}" + d.maybe(2, ", interarrival: {dist: exponential, mean: 4}") + "}}\n"
	} else {
		text += "jobs: ["
		for range 6 + d.IntN(8) {
			text += fmt.Sprintf("{colour: %s, size: %d}, ", d.pick("a", "b", "c"), 1+d.IntN(2))
		}
		text += "]}\n"
	}
	text += "invest: {" + strings.Join(slices.DeleteFunc(d.terms(names, gaps), func(t string) bool { return t == "" }), ", ") + "}\n"
	return text, study.InvestOptions{
		Policy: d.pick("fifo", "overflow", "least-setup", "least-setup", "least-setup", "level", "auto", "auto", d.pick(gaps...)+"=least-setup"), Exhaustive: d.IntN(12) == 0,
		Options: study.Options{Seed: seed, Replications: []int{1, 2, 3, 5}[d.IntN(4)], Workers: 1},
	}
}

func (d dice) terms(stations, gaps []string) []string {
	price := func() string { return d.pick("0", "1", "1", "2", "5", "30") }
	money := []string{"value: 1, runs_per_year: 2, years: 2", d.maybe(3, "budget: "+d.pick("2", "4", "9", "40"))}
	if d.IntN(8) == 0 {
		var offers []string
		for k := range 1 + d.IntN(4) {
			adds := d.pick("machines: {"+d.pick(stations...)+": 1}", fmt.Sprintf("buffers: [{name: %s, after: [%s], %s}]", d.pick("new", "old"), d.pick(gaps...), d.pick("places: 2", "places: [0.5]", "lanes: [2, 2]", "places: 3, inline: true")))
			offers = append(offers, fmt.Sprintf("{name: o%d, price: %s, %s}", k, price(), adds))
		}
		return append(money, "offers: ["+strings.Join(offers, ", ")+"]")
	}
	inline := d.maybe(5, "inline: true")
	terms := []string{inline, d.maybe(2, "gates: ["+d.pick(gaps...)+"]"), d.maybe(5, "handling: 1"), "max_places: " + d.pick("1", "2", "3", "9", "20", "500", "1000")}
	places := price()
	if inline == "" {
		terms = append(terms, d.maybe(3, "sharing: "+d.pick("separate", "shared")))
		places = d.pick(places, fmt.Sprintf("[{size: 0.5, price: %s}, {size: 1, price: %s}, {size: 2, price: %s}]", price(), price(), price()))
	}
	lanes := d.maybe(3, d.maybe(2, "lane_gates: ["+d.pick(gaps...)+"], ")+"max_lanes: "+d.pick("0", "1", "3", "8")+", max_lane_length: "+d.pick("0", "2", "4", "10"))
	slots := d.maybe(3, "max_slots: "+d.pick("1", "3", "30"))
	if d.IntN(6) == 0 {
		return append(terms, lanes, slots)
	}
	if lanes != "" {
		lanes += ", lane_price: " + price() + ", lane_place_price: " + price()
	}
	if slots != "" {
		slots += ", conveyor_price: " + price()
	}
	machines := d.maybe(3, "machine_price: {"+d.pick(stations...)+": "+price()+"}, max_machines: "+d.pick("1", "3"))
	if lanes+slots+machines == "" || d.IntN(3) > 0 {
		terms = append(terms, "place_price: "+places)
	}
	return slices.Concat(terms, money, []string{lanes, slots, machines, "gate_price: " + price(), d.maybe(4, "upkeep: 0.1")})
}
