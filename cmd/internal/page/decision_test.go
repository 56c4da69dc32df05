package page

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"gonum.org/v1/plot/plotter"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/scenarios/study"
)

const paintLine = `version: 1
time_unit: min
stations: [{name: press, time: 4, conveyor: {capacity: 1}}, {name: coat, time: 4, setup: {by: colour, time: 3, cost: 20}}]
objective: {makespan: 1, setup_cost: 0.5}
demand: {mode: dynamic, lookahead: 5, generate: {count: 30, attributes: {colour: {red: 1, blue: 1, white: 1}}}}
invest:
  currency: CHF
  value: 2
  runs_per_year: 200
  years: 5
`

const (
	bySize  = paintLine + "  upkeep: 0.1\n  max_places: 3\n  place_price: 1000\n"
	byOffer = paintLine + `  offers:
    - {name: belt, price: 5000, slots: {press: 2}}
    - {name: rack, price: 3000, buffers: [{name: rack, after: press, places: 4}]}
`
)

func TestSavingSplitsIntoItsTerms(t *testing.T) {
	s := load(t, bySize)
	result := must(study.Invest(t.Context(), s, study.InvestOptions{Options: study.Options{Replications: 4, Seed: 1, Workers: 1}, Policy: "least-setup"}))(t)
	rows := Page{Scenario: s, About: report.About{TimeUnit: "min"}}.saving(result).Rows
	sum := 0.0
	for _, row := range rows[:len(rows)-1] {
		if row[4] != "" {
			sum += must(strconv.ParseFloat(strings.ReplaceAll(row[4], ",", ""), 64))(t)
		}
	}
	if want := float64(result.Subject.YearlySaving); want <= 0 || math.Abs(sum-want) > 2 || rows[0][3] != "2 per min" || rows[1][3] != "1" {
		t.Errorf("the rows %q add up to %v, want %v", rows, sum, want)
	}
}

func TestOffersAreRankedByNetPresentValue(t *testing.T) {
	top, _, _ := strings.Cut(investPage(t, load(t, byOffer)), "</header>")
	wantAll(t, top, "net present value of each offer", "belt: -5,000 CHF", ">rack: ")
	if strings.Index(top, ">rack: ") > strings.Index(top, ">belt: ") {
		t.Error("the offer that loses money comes first")
	}
}

func TestVoidFiguresGetNoTiles(t *testing.T) {
	s := load(t, bySize)
	result := must(study.Invest(t.Context(), s, study.InvestOptions{Options: study.Options{Replications: 8, Seed: 1, Workers: 1}, Policy: "least-setup"}))(t)
	decide := func() head {
		top, _ := Page{Scenario: s, Report: report.Invest(report.About{}, s, result)}.decision(result)
		return top
	}
	if top := decide(); len(top.Tiles) != 4 || !strings.HasSuffix(top.Lead[0], " CHF.") {
		t.Errorf("got %q and %q", top.Lead, top.Tiles)
	}
	result.Checks = []study.Check{{Kind: "overload", Blocking: true}}
	if top := decide(); top.Tiles != nil || !strings.HasPrefix(top.Lead[0], "Do not buy") {
		t.Errorf("got %q and %q", top.Lead, top.Tiles)
	}
}

func TestFrontHasNoDotAboveIt(t *testing.T) {
	got := leaders(plotter.XYs{{}, {X: 2, Y: 1}, {X: 1, Y: -1}, {X: 2, Y: 3}, {X: 3, Y: 3}, {X: 4, Y: 5}})
	if !slices.Equal(got, plotter.XYs{{}, {X: 2, Y: 3}, {X: 4, Y: 5}}) {
		t.Errorf("got %v", got)
	}
}

func TestBrowserDecisionFitsTheFirstScreen(t *testing.T) {
	b := open(chromium(t), t, investPage(t, load(t, "example:invest")))
	b.do(chromedp.EmulateViewport(1280, 800))
	wantAll(t, b.text("header"), "Buy ", "Warning:", "against size", "Where the saving comes from", "What it rests on")
	if bottom := must(strconv.ParseFloat(b.eval(`document.querySelector("header").getBoundingClientRect().bottom`), 64))(t); bottom > 800 {
		t.Errorf("the grounds of the decision end at %v", bottom)
	}
}
