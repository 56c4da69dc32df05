package policy_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
)

func rules() []string { return slices.DeleteFunc(policy.Names(), policy.Optimizes) }

func spoiledPlant(seed uint64, jobs int) *line.Problem {
	p := linetest.Plant(seed, jobs, linetest.Modes[seed%4])
	if seed%3 > 0 {
		linetest.Shake(p, seed)
	}
	if seed%5 > 1 {
		linetest.Spoil(p, seed)
	}
	return p
}

func TestNoPolicyDeadlocksOnAPlant(t *testing.T) {
	for k, name := range append(rules(), "mixed", "auto", "ga", "exact") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			lines, jobs := uint64(800), 25
			if policy.Optimizes(name) {
				lines, jobs = map[string]uint64{"auto": 100, "ga": 50, "exact": 50}[name], 14
			}
			if testing.Short() {
				lines /= 10
			}
			for seed := range lines {
				s := quick(40)
				s.Search.Seed, s.Hold.Positions = seed+uint64(k)<<16, int(seed%7)/4*3
				p, named := spoiledPlant(s.Search.Seed, jobs), name
				if name == "auto" && seed%5 == seed/5%5 {
					p = spoiledPlant(s.Search.Seed, 45) // enough for trials, and for another method to take over
				}
				if name == "mixed" {
					all := rules()
					named = all[seed%7]
					for g, stop := range p.Line.Route() {
						if stop.Buffer >= 0 {
							named += "+" + stop.Name + "=" + all[(int(seed)/7+g*3)%7]
						}
					}
				}
				runTwice(t, named, p, s)
			}
		})
	}
}

// scrambled has a station whose rework mixes up the order, and then one that keeps it.
func scrambled(jobs int) *line.Problem {
	p := linetest.Shop(slices.Repeat([][]float64{{1, 0.5}}, jobs)...)
	p.Demand.Mode, p.Objective = line.Dynamic, line.Objective{Displacement: 1}
	p.Line.Stations[0].Rework = line.Rework{Share: 0.2, Scrap: 0.02, Time: line.Distribution{Shape: line.Exponential, Mean: 15}}
	return p
}

func TestRestoreNeedsAsManyPlacesAsTheGreatestDisplacement(t *testing.T) {
	for seed := range uint64(20) {
		p, s := scrambled(300), quick(0)
		s.Search.Seed = seed
		p.Line.Stations[0].Rework.Scrap = 0
		before, _ := run(t, "fifo", p, s)
		// The missing job needs a place too, where it cannot go past the buffer.
		for _, inline := range []bool{false, true} {
			enough := before.MaxDisplacement
			if inline {
				enough++
			}
			for places, restored := range map[int]bool{enough: true, enough / 2: false} {
				p.Line.Buffers = []line.Buffer{linetest.Buffer("store", places, "S1")}
				p.Line.Buffers[0].Inline, p.Line.Buffers[0].Handling = inline, line.Time(seed%3)*line.Unit
				if r, _ := run(t, "restore", p, s); (r.Displacement == 0) != restored {
					t.Errorf("seed %d, inline %v: %d places behind a displacement of %d leave %d", seed, inline, places, before.MaxDisplacement, r.Displacement)
				}
			}
		}
	}
}

func TestRestoreDoesNotWaitForScrapAndSortsItsLanes(t *testing.T) {
	p := scrambled(500)
	before, _ := run(t, "fifo", p, quick(0))
	p.Line.Buffers = []line.Buffer{{Name: "bank", After: []string{"S1"}, Lanes: slices.Repeat([]int{100}, 8), Inline: true}}
	if r, _ := run(t, "restore", p, quick(0)); r.Scrapped == 0 || r.Displacement > 0 || r.Makespan > before.Makespan+float64(before.MaxDisplacement) {
		t.Errorf("%d scrapped, a displacement of %d, and a makespan of %v after %v", r.Scrapped, r.Displacement, r.Makespan, before.Makespan)
	}
}

func TestLeastSetupKeepsAColourInOneLane(t *testing.T) {
	p := linetest.Paint(strings.Repeat("abc", 4), 0, line.Dynamic)
	p.Line.Buffers[0].Lanes, p.Line.Buffers[0].Inline = []int{4, 4, 4}, true
	r, recorded, err := linetest.AuditedRun(p, prepare(t, "least-setup", p, quick(0)).New(t.Context()), 0)
	if err != nil {
		t.Fatal(err)
	}
	lanes := recorded.Choices.Lanes[1]
	if r.Changeovers != 2 || lanes[1] != lanes[4] || lanes[1] != lanes[10] || lanes[2] != lanes[11] || lanes[1] == lanes[2] {
		t.Errorf("%d changeovers with the lanes %v", r.Changeovers, lanes)
	}
}

func TestLeastSetupKeepsAColourInOneBooth(t *testing.T) {
	p := linetest.Paint("aabbabbbaaab", 0, line.Dynamic)
	p.Line.Buffers, p.Line.Stations[0].Machines = nil, 2
	fifo, _ := run(t, "fifo", p, quick(0))
	if r, _ := run(t, "least-setup", p, quick(0)); r.Changeovers != 0 || fifo.Changeovers == 0 {
		t.Errorf("%d changeovers, and %d under fifo", r.Changeovers, fifo.Changeovers)
	}
	// Where only time counts, and a setup takes none, a job waits for no booth.
	p.Objective = line.Objective{Makespan: 1}
	if r, _ := run(t, "least-setup", p, quick(0)); r.Makespan != 6 {
		t.Errorf("a makespan of %v, want 6", r.Makespan)
	}
}

func TestLevelSpacesHardOptionsFirst(t *testing.T) {
	p := linetest.Paint("......ttsssss", 0, line.Static)
	p.Line.Buffers, p.Objective = nil, line.Objective{Violations: 1}
	p.Line.Stations[0].Spacing = []line.Spacing{{By: "model", Value: "t", AtMost: 1, In: 2, Weight: 1}, {By: "model", Value: "s", AtMost: 1, In: 3, Weight: 1}}
	r, plan := run(t, "level", p, quick(0))
	var order string
	for _, job := range plan[0] {
		order += p.Demand.Jobs[job].Model
	}
	if order != "st.st.s..s..s" || r.Violations != 0 {
		t.Errorf("%s has %v violations", order, r.Violations)
	}
}

func TestEachGateFollowsItsOwnRule(t *testing.T) {
	p := linetest.Shop(slices.Repeat([][]float64{{1, 1, 1}}, 12)...)
	for j := range p.Demand.Jobs {
		p.Demand.Jobs[j].Model = fmt.Sprint(j % 2)
	}
	p.Line.Stations[0].Name, p.Line.Stations[1].Setup.Cost, p.Demand.Mode = "cut+weld", 1, line.Dynamic
	p.Demand.Lookahead = 12
	p.Line.Buffers = []line.Buffer{linetest.Buffer("bank", 6, "cut+weld"), linetest.Buffer("store", 6, "S2")}
	for _, name := range []string{"cut+weld=least-setup+S2=restore", "restore+bank=least-setup", "1=least-setup + store=restore"} {
		if r, _ := run(t, name, p, quick(0)); r.Changeovers != 1 || r.Displacement != 0 {
			t.Errorf("%s makes %d changeovers and a displacement of %d", name, r.Changeovers, r.Displacement)
		}
	}
	for name, want := range map[string]string{
		"S3=edd": `"S3" is no gate`, "S2=lvel": `"level"`, "S2=auto": "plans the whole line", "S2=edd+store=spt": "two rules", "S2=edd+spt": "names no gate",
	} {
		if err := policy.Check(name, &p.Line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a mention of %s", name, err, want)
		}
	}
}
