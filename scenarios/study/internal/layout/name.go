package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/line"
)

// Name describes the layout in words.
func (s *Space) Name(l Layout) string {
	if l.offer != nil {
		return l.offer.Name
	}
	var parts []string
	for rest := l.places; len(rest) > 0; {
		at, count := rest[0].site, 1
		for count < len(rest) && rest[count].site == at {
			count++
		}
		where := strings.Replace("after "+join(s.gateNames(l, at)), "after "+line.Entry+" and", "at the entry and after", 1)
		switch {
		case at == shared:
			where = "shared " + where
		case s.sites[at].buffer >= 0:
			where = "added to the buffer " + s.base.Buffers[s.sites[at].buffer].Name
		case s.sites[at].after == line.Entry:
			where = "at the entry"
		}
		parts, rest = append(parts, plural(count, "place")+s.sizes(rest[:count])+" "+where), rest[count:]
	}
	parts = slices.Concat(parts, s.bankNames(l), s.slotNames(l))
	for _, r := range streaks(l.machines) {
		parts = append(parts, plural(r.count, "further machine")+" at "+s.base.Stations[r.value].Name)
	}
	return cmp.Or(strings.Join(parts, " + "), "the line as it is")
}

func (s *Space) slotNames(l Layout) (parts []string) {
	// Beyond so many conveyors, a phrase for each makes the name too long for a table.
	const mostPhrases = 3
	var brief []string
	for _, r := range streaks(l.slots) {
		station := s.base.Stations[r.value].Name
		parts, brief = append(parts, plural(r.count, "conveyor slot")+" after "+station), append(brief, fmt.Sprint(station, ": ", r.count))
	}
	if len(parts) > mostPhrases && !s.LongNames {
		return []string{plural(len(l.slots), "conveyor slot") + " (after " + strings.Join(brief, ", ") + ")"}
	}
	return parts
}

func (s *Space) bankNames(l Layout) (parts []string) {
	for _, at := range l.bankSites() {
		lanes, bank := s.lanesAt(l, at), s.banks[at]
		shape := fmt.Sprint(plural(len(lanes), "lane"), " of ", slices.Min(lanes))
		if slices.Min(lanes) < slices.Max(lanes) {
			shape += fmt.Sprint(" to ", slices.Max(lanes))
		}
		switch {
		case bank.buffer >= 0:
			parts = append(parts, "the buffer "+s.base.Buffers[bank.buffer].Name+" grown to "+shape)
		case bank.after == line.Entry:
			parts = append(parts, shape+" at the entry")
		default:
			parts = append(parts, shape+" after "+bank.after)
		}
	}
	return parts
}

func (s *Space) sizes(places []place) string {
	var sizes []string
	for _, p := range places {
		if size := s.terms.Places[p.kind].Size; size == line.AnySize {
			sizes = append(sizes, "any")
		} else {
			sizes = append(sizes, fmt.Sprint(size))
		}
	}
	switch alike := places[0].kind == places[len(places)-1].kind; {
	case alike && sizes[0] == "any":
		return ""
	case alike:
		return " of size " + sizes[0]
	}
	return " of sizes " + strings.Join(sizes, ", ")
}

func join(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return words[0]
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
