package page

import (
	"fmt"
	"html/template"
	"image/color"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/linesim/linesim/cmd/internal/report"
)

// span says how many charts share a row of the page.
type span int

const (
	whole span = iota + 1
	half
	third
)

// chart is a plot that the template draws.
type chart struct {
	Title  string
	Span   span
	plot   *plot.Plot
	height vg.Length
}

func newChart(title string, s span, height vg.Length, x, y string) *chart {
	p := plot.New()
	p.BackgroundColor = nil
	p.X.Label.Text, p.Y.Label.Text = x, y
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		restyle(&axis.Label.TextStyle, muted)
		restyle(&axis.Tick.Label, muted)
		axis.Color, axis.Tick.Color = grey, grey
		axis.Tick.Length, axis.Label.Padding, axis.Padding = 4, 6, 4
		axis.Tick.Marker = roundTicks{most: 6}
	}
	if s == third {
		p.X.Tick.Marker = roundTicks{most: 5}
	}
	// Rows have no upright scale, and a grid would run through their figures.
	if y != "" {
		p.Add(&plotter.Grid{Horizontal: stroke(faint, 1)})
	}
	return &chart{Title: title, Span: s, plot: p, height: height}
}

// newRowChart has a row for each name, the first on top. Row k lies at y = -k.
func newRowChart(title string, s span, rowHeight vg.Length, x string, names []string) *chart {
	c := newChart(title, s, 48+rowHeight*vg.Length(len(names)), x, "")
	labels := make([]string, len(names))
	for k, name := range names {
		labels[k] = rowLabel(name)
	}
	c.nameRows(labels)
	// Long names, as of a policy for each gate, leave a narrow chart room for few numbers.
	const shortName = 12
	if s == third && slices.ContainsFunc(names, func(name string) bool { return len(name) > shortName }) {
		c.plot.X.Tick.Marker = roundTicks{most: 4}
	}
	y := &c.plot.Y
	y.Tick.Length, y.Width, y.Tick.Width, y.Tick.Label.Color = 0, 0, 0, ink
	y.Min, y.Max = 0.5-float64(len(names)), 0.5
	return c
}

func (c *chart) nameRows(labels []string) {
	ticks := make(plot.ConstantTicks, len(labels))
	for k, label := range labels {
		ticks[k] = plot.Tick{Value: -float64(k), Label: label}
	}
	c.plot.Y.Tick.Marker = ticks
}

// rowLabel sets a long name such as that of a rule for each gate in two lines, since such names often differ only at the end.
func rowLabel(name string) string {
	const room = 20
	if at := strings.LastIndexByte(name, '+'); at > 0 && len(name) > room {
		return clip(name[:at], room) + "\n" + clip(name[at:], room)
	}
	return clip(name, room)
}

func restyle(style *text.Style, colour color.Color) {
	style.Font.Variant, style.Font.Size, style.Color = "Sans", 12, colour
}

// include widens an axis to show the values.
func include(axis *plot.Axis, values ...float64) {
	for _, value := range values {
		axis.Min, axis.Max = min(axis.Min, value), max(axis.Max, value)
	}
}

// loosen keeps marks off the ends of an axis.
func loosen(axis *plot.Axis) {
	room := 0.06 * (axis.Max - axis.Min)
	if axis.Min != 0 {
		axis.Min -= room
	}
	axis.Max += room
}

var (
	styleAttribute = regexp.MustCompile(`style="[^"]*"`)
	declaration    = regexp.MustCompile(`([a-z-]+):([^;"]*)`)
)

// SVG returns the chart as markup. The library escapes all text, quotes too, so a name cannot pass for an attribute.
func (c *chart) SVG() (template.HTML, error) {
	const row, gap = 1040, 24
	width := vg.Length((row+gap)/c.Span - gap)
	canvas := &measuredCanvas{Canvas: vgsvg.New(width, c.height)}
	c.plot.Draw(draw.Crop(draw.New(canvas), 2, -8, 2, -6))
	var out strings.Builder
	if _, err := canvas.WriteTo(&out); err != nil {
		return "", err
	}
	_, body, _ := strings.Cut(out.String(), "<g ")
	// The security policy forbids style attributes. Fonts are left to the style sheet.
	body = styleAttribute.ReplaceAllStringFunc(body, func(style string) string {
		var attributes []string
		for _, d := range declaration.FindAllStringSubmatch(style, -1) {
			if !strings.HasPrefix(d[1], "font") {
				attributes = append(attributes, d[1]+`="`+d[2]+`"`)
			}
		}
		return strings.Join(attributes, " ")
	})
	// A font wider than the one that was measured must not push a label into a line.
	parts := strings.Split(body, "<text ")
	for k, width := range canvas.widths {
		parts[k+1] = fmt.Sprintf(`textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, width, parts[k+1])
	}
	body = strings.Join(parts, "<text ")
	label := template.HTMLEscapeString(clip(c.Title, 2*nameRoom))
	return template.HTML(fmt.Sprintf(`<svg role="img" aria-label="%s" viewBox="0 0 %.0f %.0f"><g %s`, label, width, c.height, body)), nil
}

// measuredCanvas notes the width of each text that is drawn.
type measuredCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

// FillString implements [vg.Canvas].
func (c *measuredCanvas) FillString(face font.Face, at vg.Point, words string) {
	c.widths = append(c.widths, face.Width(words))
	c.Canvas.FillString(face, at, words)
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct {
	most  float64
	whole bool
}

// Ticks implements [plot.Ticker].
func (r roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	least := (high - low) / r.most
	if r.whole {
		least = max(least, 1)
	}
	power := math.Floor(math.Log10(least))
	step := math.Pow(10, power)
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= least {
			step *= factor
			break
		}
	}
	first := math.Ceil(low / step)
	for k := 0.0; k <= r.most && (first+k)*step <= high+step/1e6; k++ {
		value := (first + k) * step
		label := report.Money(value)
		if step < 1 {
			label = strconv.FormatFloat(value, 'f', int(-math.Floor(math.Log10(step)+1e-9)), 64)
		}
		ticks = append(ticks, plot.Tick{Value: min(value, high), Label: label})
	}
	return ticks
}
