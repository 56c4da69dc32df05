package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/line"
)

// Drawing shows the line from top to bottom.
func Drawing(l *line.Line, unit string) (rows []string) {
	route := l.Route()
	for i, stop := range route {
		rows = append(rows, strings.TrimSpace("[ "+stop.Name+" ]  "+strings.Join(stationTraits(&stop.Station), ", ")))
		if stop.Rework.Share > 0 {
			rows = append(rows, "  ├─↺ "+reworkText(&stop.Rework, unit))
		}
		if i == len(route)-1 {
			break
		}
		if stop.Buffer >= 0 {
			b := &l.Buffers[stop.Buffer]
			if b.Inline {
				rows = append(rows, "  ▼   inline buffer "+bufferText(b, unit))
				continue
			}
			rows = append(rows, "  ├─⇄ "+bufferText(b, unit))
		}
		row := "  ▼   " + Conveyor(stop.Conveyor)
		if stop.Conveyor.Travel > 0 {
			row += ", travel " + Span(stop.Conveyor.Travel.Units(), unit)
		}
		rows = append(rows, row)
	}
	return rows
}

func stationTraits(s *line.Station) (traits []string) {
	note := func(holds bool, trait string) {
		if holds {
			traits = append(traits, trait)
		}
	}
	note(s.Machines > 1, count(s.Machines, "machine"))
	note(!s.Setup.IsZero(), "setup by "+s.Setup.Attribute())
	note(s.Setup.Purge.Every > 0, "purge after "+count(s.Setup.Purge.Every, "like job"))
	note(s.Variability.Shape != "", "varying times ("+string(s.Variability.Shape)+")")
	note(s.Failures.Between.Shape != "" && !s.Failures.ByClock, "failures")
	note(s.Failures.Between.Shape != "" && s.Failures.ByClock, "failures by the clock")
	note(s.Rework.Scrap > 0, Number(100*s.Rework.Scrap)+"% scrap")
	note(len(s.Spacing) > 0, count(len(s.Spacing), "spacing rule"))
	return traits
}

func reworkText(r *line.Rework, unit string) string {
	text := "rework: " + Number(100*r.Share) + "% of the passes"
	if r.Time.Expected() > 0 {
		text += ", mean time " + Span(r.Time.Expected(), unit)
	}
	if r.Bays > 0 {
		text += ", " + count(r.Bays, "bay")
	}
	if r.BackTo != "" {
		text += ", back to " + r.BackTo
	}
	return text
}

func bufferText(b *line.Buffer, unit string) string {
	text := b.Name + ": " + Places(b)
	if len(b.After) > 1 {
		text += ", shared by " + count(len(b.After), "gate")
	}
	if b.Handling > 0 {
		text += ", handling " + Span(b.Handling.Units(), unit)
	}
	return text
}

// Places describes the places or lanes of a buffer.
func Places(b *line.Buffer) string {
	if len(b.Lanes) > 0 {
		lengths := b.Lanes
		if slices.Min(lengths) == slices.Max(lengths) {
			lengths = lengths[:1]
		}
		if len(lengths) > longestList {
			return count(len(b.Lanes), "lane") + " for " + count(b.Capacity(), "job") + " in all"
		}
		return count(len(b.Lanes), "lane") + " of " + list(mapped(lengths, func(length int) string { return fmt.Sprint(length) }))
	}
	text := count(len(b.Places), "place")
	if slices.Min(b.Places) == line.AnySize {
		return text
	}
	return text + " of size " + list(mapped(b.Places, func(size float64) string {
		if size == line.AnySize {
			return "any"
		}
		return Number(size)
	}))
}

// Conveyor describes its capacity.
func Conveyor(c line.Conveyor) string {
	switch {
	case !c.Limited:
		return "unlimited conveyor"
	case c.Capacity == 0:
		return "direct hand-over"
	}
	return fmt.Sprint("conveyor for ", c.Capacity)
}
