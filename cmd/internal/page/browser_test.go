package page

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

const (
	moment    = `document.getElementById("time").value`
	floorView = `document.getElementById("floor").toDataURL()`
	barsShown = `document.querySelector("#gantt-table table").innerText`
)

func TestBrowserMouse(t *testing.T) {
	b := open(chromium(t), t, runPage(t, load(t, "example:paint-shop"), "fifo", "least-setup"))
	b.changes(floorView, "playing", func() {
		start := b.eval(moment)
		b.click("#play")
		b.await(moment + " > 1 + " + start)
		b.click("#play")
	})
	wantAll(t, b.text("#play"), "Play")
	b.changes(moment, "the slider", func() { b.do(chromedp.MouseClickXY(b.point("#time", 200, 8))) })
	b.unfold("gantt-table")
	for _, button := range []string{"#zoom-in", "#zoom-out", "#zoom-all", "#zoom-in"} {
		b.changes(barsShown, button, func() { b.click(button) })
	}
	x, y := b.point("#gantt", 500, 22)
	b.changes(moment, "a click on the chart", func() { b.do(chromedp.MouseClickXY(x, y)) })
	b.changes(barsShown, "dragging", func() { b.do(chromedp.DragAndDropXY(x, y, x+150, y, 2)) })
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	wantAll(t, b.text("#tip"), "prime: ", "from ", "colour: ")
	before := b.eval(barsShown)
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, x, y, chromedp.ButtonModifiers(kb.ModifierCtrl), func(p *input.DispatchMouseEventParams) { p.DeltaX, p.DeltaY = 1, -100 }))
	b.await(fmt.Sprintf("%s !== %q", barsShown, before))
	if pdf := must(chromedp.Run(b.ctx, chromedp.PrintToPDF()))(t); !bytes.Contains(pdf, []byte("/Image")) {
		t.Error("the print lacks the canvases")
	}
}

func TestBrowserKeyboard(t *testing.T) {
	b := open(chromium(t), t, runPage(t, load(t, "example:paint-shop"), "fifo", "least-setup"))
	b.unfold("gantt-table")
	for _, key := range []string{"+", kb.ArrowRight, kb.End, kb.ArrowLeft, kb.Home, "-", "0"} {
		b.changes(barsShown, strconv.Quote(key), func() { b.press("#gantt", key) })
	}
	b.press("#gantt", kb.ArrowDown+kb.ArrowDown)
	wantAll(t, b.text("#tip"), "pull-off 1: ")
	for _, key := range []string{kb.ArrowRight, kb.Home, kb.End, kb.ArrowLeft} {
		b.changes(moment, strconv.Quote(key), func() { b.press("#floor", key) })
	}
	b.changes(`document.getElementById("gantt").toDataURL()`, "another trait", func() { b.press("#trait", kb.ArrowDown) })
	wantAll(t, b.text("#legend"), "estate")
	b.unfold("order-table")
	b.changes(`document.querySelector("#order-table table").innerText`, "the position", func() { b.press("#position", kb.ArrowRight) })
	b.press("#policy", kb.ArrowUp)
	b.settle()
	wantAll(t, b.text("#gates"), "Jobs parked: 0.")

	b.press("#speed", kb.End)
	b.press("#floor", kb.Home+" ")
	wantAll(t, b.text("#play"), "Pause")
	b.await(`document.getElementById("play").innerText === "Play"`)
	wantAll(t, b.text("#clock"), "10 h 21 min 30 s")
}

// TestBrowserBars holds what the script reads from an event log against the simulator's own accounts.
func TestBrowserBars(t *testing.T) {
	s := load(t, strings.NewReplacer("mean: 200", "mean: 20", "name: s3, time: 4, setup: {", "name: s3, time: 4, setup: {starts: on-arrival, ").Replace(tenStations(8)))
	o, _ := recordRuns(t, s, "least-setup")
	b, run := open(chromium(t), t, runPage(t, s, "least-setup")), o.Runs[0]
	b.unfold("gantt-table")
	sums := map[string]float64{}
	for row := range strings.Lines(b.text("#gantt-table tbody")) {
		cells := strings.Split(strings.TrimSpace(row), "\t")
		sums[cells[0]+" "+cells[1]] += must(strconv.ParseFloat(cells[4], 64))(t) - must(strconv.ParseFloat(cells[3], 64))(t)
	}
	shares := map[string]float64{}
	for _, station := range run.Stations {
		for _, state := range states[:4] {
			shares[station.Name+" "+state.name] = state.of(station)
		}
	}
	for _, buffer := range run.Buffers {
		for k, place := range buffer.Places {
			shares[fmt.Sprintf("%s %d parked", buffer.Name, k+1)] = place.Utilization
		}
	}
	for bars, share := range shares {
		// The table rounds to hundredths.
		if want := share * run.Makespan; math.Abs(sums[bars]-want) > 0.1 {
			t.Errorf("%s: the bars add up to %v, want %v", bars, sums[bars], want)
		}
	}
}

const plant = `version: 1
stations:
  - {name: cut, time: 2, setup: {by: colour, time: 3}, failures: {by: clock, between: 7, repair: 2}}
  - {name: paint, machines: 3, time: 6, setup: {by: colour, time: 2}, failures: {by: clock, between: {dist: exponential, mean: 15}, repair: 3}}
  - {name: test, time: 1, rework: {share: 0.25, time: 4, bays: 1, back_to: cut, scrap: 0.3}, conveyor: {capacity: 0}}
  - {name: pack, time: 4, rework: {share: 0.4, time: 3, back_to: pack}}
buffers: [{name: bank, after: [cut], lanes: [2, 2], inline: true}]
demand: {mode: dynamic, generate: {count: 12, attributes: {colour: {red: 1, blue: 1}}}}
`

// TestBrowserPlant holds the bars, and the jobs that the page finds at each moment, against the simulator's accounts.
func TestBrowserPlant(t *testing.T) {
	s := load(t, plant)
	o, _ := recordRuns(t, s, "fifo")
	b, run := open(chromium(t), t, runPage(t, s, "fifo")), o.Runs[0]
	if run.Reworked < 2 || run.Scrapped == 0 {
		t.Fatalf("the run has %d reworks and %d scrapped jobs, and so tests too little", run.Reworked, run.Scrapped)
	}
	b.click("#zoom-all")
	b.unfold("gantt-table")
	sums := map[string]float64{}
	for row := range strings.Lines(b.text("#gantt-table tbody")) {
		cells, to := strings.Split(strings.TrimRight(row, "\n"), "\t"), run.Makespan
		if cells[4] != "" {
			to = must(strconv.ParseFloat(cells[4], 64))(t)
		}
		sums[strings.Fields(cells[0])[0]+" "+cells[1]] += to - must(strconv.ParseFloat(cells[3], 64))(t)
	}
	for _, station := range run.Stations {
		for _, state := range states[:4] {
			if got, want := sums[station.Name+" "+state.name], state.of(station)*run.Makespan*float64(station.Machines); math.Abs(got-want) > 0.1 {
				t.Errorf("%s %s: the bars add up to %v, want %v", station.Name, state.name, got, want)
			}
		}
	}
	for _, station := range run.Stations {
		if got := sums[station.Name+" rework"]; (got > 0) != (station.Name == "test" || station.Name == "pack") {
			t.Errorf("the bays of %s have bars of %v", station.Name, got)
		}
	}
	wantAll(t, b.text("#gates"), "Every job passes through the buffer.", " on the 3 machines of paint")

	b.unfold("floor-table")
	const meanJobs = `(() => {
		const slider = document.getElementById("time"), steps = 200;
		let jobs = 0;
		for (let k = 0; k < steps; k++) {
			slider.value = slider.max * (k + 0.5) / steps;
			slider.dispatchEvent(new Event("input"));
			for (const {cells} of document.querySelectorAll("#floor-table tbody tr")) {
				jobs += Number(cells[1].textContent.split(" ")[1] ?? cells[2].textContent !== "");
			}
		}
		return jobs / steps;
	})()`
	if got := must(strconv.ParseFloat(b.eval(meanJobs), 64))(t); math.Abs(got-run.WIP) > 0.1 {
		t.Errorf("the page shows %v jobs on average, and the line held %v", got, run.WIP)
	}
}

// largeStore has more of everything than is drawn singly, and a break and a night.
const largeStore = `version: 1
time_unit: min
start: 2026-05-04 06:00
time_zone: Europe/Vienna
shifts: {week: [{days: mon-fri, from: "06:00", to: "10:00"}], breaks: [{from: "08:00", to: "08:30"}]}
stations:
  - {name: oven, machines: 100, time: 30}
  - {name: paint, time: 1, setup: {by: colour, time: 1, cost: 1}}
buffers: [{name: store, after: [oven], places: 500, inline: true}]
objective: {setup_cost: 1}
demand: {mode: dynamic, pallets: 200, generate: {count: 300, attributes: {colour: {red: 3, blue: 2, green: 1}}}}
`

func TestBrowserLargeStore(t *testing.T) {
	s := load(t, largeStore)
	o, _ := recordRuns(t, s, "least-setup")
	b := open(chromium(t), t, runPage(t, s, "least-setup"))
	// drawn returns the words on the canvases that an event makes the page draw.
	drawn := func(id, event string) string {
		return b.eval(fmt.Sprintf(`(() => {
			const words = [], pen = CanvasRenderingContext2D.prototype, {fillText} = pen;
			pen.fillText = function (text, ...at) { words.push(text); fillText.call(this, text, ...at) };
			document.getElementById(%q).dispatchEvent(new Event(%q));
			pen.fillText = fillText;
			return words.join("|");
		})()`, id, event))
	}
	wantAll(t, drawn("time", "input"), " of 500|", "% full", " overtaken", " of 200 in use")
	wantAll(t, drawn("zoom-all", "click"), "100 machines", "Mon 4 May", "|09:00|", "Tue 5 May", "without breaks and nights")
	if got := b.eval(`document.getElementById("stage").offsetHeight < 600`); got != "true" {
		t.Error("the oven and the store are not folded")
	}
	b.click("#unfold")
	wantAll(t, drawn("zoom-all", "click"), "|oven 64|", "36 machines", "|store 1|")
	wantAll(t, b.text("#gates"), fmt.Sprintf("Jobs overtaken there: %d.", o.Runs[0].JobChanges))
	b.press("#floor", kb.End)
	wantAll(t, b.text("#clock"), "Tue 5 May "+must(time.Parse(time.RFC3339, o.Runs[0].Clock.End))(t).Format(time.TimeOnly))
}

const markup = `version: 1
name: '</title></script><b>'
stations:
  - {name: '</script>', setup: {by: '</script><b>', time: 2, cost: 9}}
  - {name: '" style="a:b"><b>', setup: {time: 2, cost: 9}, variability: {dist: lognormal, cv: 0.1}}
buffers: [{name: '</svg><b><!--', after: [entry], places: 1}]
objective: {makespan: 1, setup_cost: 1}
demand:
  mode: semi-dynamic
  jobs:
    - {id: '</script>', model: '</script>', times: [1, 1], '</script><b>': '<b>'}
    - {id: '<img src=x>', model: __proto__, times: [1, 1], '</script><b>': constructor}
    - {id: '<!--<script>', model: '</script>', times: [1, 1], '</script><b>': '<b>'}
invest: {max_places: 1, place_price: 1, value: 1, runs_per_year: 100, years: 2}
`

func TestBrowserNamesStayText(t *testing.T) {
	const drawn = `[...document.querySelectorAll("svg text")].map(e => e.textContent)`
	browser := chromium(t)
	check := func(page, scripts string) tab {
		b := open(browser, t, page)
		wantAll(t, b.eval("document.title"), "</title></script><b>")
		wantAll(t, b.text("#inputs"), "</script>", "</svg><b><!--")
		if got := b.eval(`document.querySelectorAll("b, img, script").length`); got != scripts {
			t.Errorf("%s elements are scripts or came from names, want %s", got, scripts)
		}
		return b
	}
	s := load(t, markup)
	b := check(runPage(t, s, "fifo", "least-setup"), "2")
	b.unfold("gantt-table")
	wantAll(t, b.eval(barsShown), "</script>\tworking\t</script>", "<img src=x>", "<!--<script>")
	wantAll(t, b.text("#legend"), "<b>", "constructor")
	wantAll(t, b.eval(drawn), "</script>", `" style="a:b"><b>`)
	wantAll(t, check(investPage(t, s), "0").eval(drawn), "</script>", "</svg><b><!--")
	sweep := []study.Variant{{Knob: scenarios.VariabilityKnob, Factor: 2}}
	wantAll(t, check(stressPage(t, s, 3, sweep, "fifo", "least-setup"), "0").eval(drawn), "variability (× the scenario's)")
}

// TestBrowserCutEventLog opens an event log that ends with jobs still in the line.
func TestBrowserCutEventLog(t *testing.T) {
	b := open(chromium(t), t, runPage(t, load(t, tenStations(20_000)), "least-setup"))
	wantAll(t, b.text("#summarized"), "of 20000 jobs")
	b.click("#zoom-all")
	wantAll(t, b.text("#states"), "Shares of time")
	b.press("#floor", kb.End)
	b.unfold("floor-table")
	wantAll(t, b.text("#floor-table"), "working")
}

// BenchmarkOpen times a page of 10,000 jobs, 10 stations and two policies, from the request to the first frame after all is drawn.
func BenchmarkOpen(b *testing.B) {
	page := runPage(b, load(b, tenStations(10_000)), "fifo", "least-setup")
	opened := open(chromium(b), b, page)
	for b.Loop() {
		opened.visit()
	}
	b.ReportMetric(float64(len(page))/1e6, "MB")
}
