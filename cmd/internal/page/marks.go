package page

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/linesim/linesim/scenarios/study"
)

// The hues are those of Okabe and Ito, which colour-blind readers can tell apart.
var (
	blue      = rgb(0x0072b2)
	orange    = rgb(0xe69f00)
	green     = rgb(0x009e73)
	purple    = rgb(0xcc79a7)
	sky       = rgb(0x56b4e9)
	vermilion = rgb(0xd55e00)
	ink       = rgb(0x1c2530)
	muted     = rgb(0x55616e)
	grey      = rgb(0x8d98a4)
	pale      = rgb(0xdde2e8)
	faint     = rgb(0xeef1f4)
)

func rgb(code uint32) color.NRGBA {
	return color.NRGBA{R: uint8(code >> 16), G: uint8(code >> 8), B: uint8(code), A: 255}
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// policyColour is grey for the first policy, which the others are measured against.
func policyColour(k int) color.NRGBA {
	colours := []color.NRGBA{grey, blue, orange, green, purple, sky, vermilion, ink}
	return colours[k%len(colours)]
}

func policyLegend(names []string) (legend []swatch) {
	for k, name := range names {
		legend = append(legend, swatch{name, hex(policyColour(k))})
	}
	return legend
}

func stroke(colour color.Color, width vg.Length, dashes ...vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: colour, Width: width, Dashes: dashes}
}

func (c *chart) line(points plotter.XYs, style draw.LineStyle) {
	if len(points) > 0 {
		c.plot.Add(&plotter.Line{XYs: points, LineStyle: style})
	}
}

// steps holds each point's value until the next point.
func (c *chart) steps(points plotter.XYs, style draw.LineStyle) {
	if len(points) > 0 {
		c.plot.Add(&plotter.Line{XYs: points, LineStyle: style, StepStyle: plotter.PostStep})
	}
}

func (c *chart) dots(points plotter.XYs, colour color.Color, radius vg.Length) {
	if len(points) > 0 {
		c.plot.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}})
	}
}

// bar lies in a row of a row chart.
func (c *chart) bar(row int, from, to float64, colour color.Color) {
	c.rectangle(from, to, -0.34-float64(row), 0.34-float64(row), colour)
}

func (c *chart) rectangle(left, right, bottom, top float64, colour color.Color) {
	if right > left && top > bottom {
		c.plot.Add(&plotter.Polygon{XYs: []plotter.XYs{{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}}}, Color: colour})
	}
}

func (c *chart) label(at plotter.XY, words string, align text.XAlignment, offset vg.Point, colour color.Color) {
	style := c.plot.X.Tick.Label
	style.Color, style.XAlign, style.YAlign = colour, align, -0.3
	c.plot.Add(&plotter.Labels{XYs: plotter.XYs{at}, Labels: []string{words}, TextStyle: []text.Style{style}, Offset: offset})
}

// ends returns the bounds of an interval, or the mean twice if a single replication gave none.
func ends(i study.Interval) (low, high float64) {
	if !i.Low.Exists() || !i.High.Exists() {
		return i.Mean, i.Mean
	}
	return float64(i.Low), float64(i.High)
}
