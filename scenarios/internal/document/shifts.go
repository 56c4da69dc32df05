package document

import (
	"cmp"
	"strings"
	"time"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios/internal/calendar"
)

func decodeWeek(n *tree.Node) calendar.Week {
	n.Only("week", "breaks", "days_off")
	shifts := n.Get("week").Need("list the shifts, such as [{days: mon-fri, from: 06:00, to: 14:00}]")
	week := calendar.Week{Shifts: decodeSpans(shifts), Breaks: decodeSpans(n.Get("breaks")), DaysOff: map[string]bool{}}
	for _, day := range n.Get("days_off").Elements() {
		if _, err := time.Parse(time.DateOnly, day.String()); err != nil {
			day.Fail("%q is no date; write one such as 2026-12-25", day.Raw)
		}
		week.DaysOff[day.Raw] = true
	}
	if n.Err() == nil && !week.Works() {
		shifts.Fail("the week has no working time; add a shift, or shorten the breaks")
	}
	return week
}

func decodeSpans(list *tree.Node) (spans []calendar.Span) {
	const most = 100
	if len(list.Elements()) > most {
		list.Fail("more than the limit of %d entries; give each a list of days", most)
		return nil
	}
	for _, n := range list.Elements() {
		n.Only("days", "from", "to")
		spans = append(spans, calendar.Span{Days: decodeDays(n.Get("days")), From: decodeMinute(n.Get("from")), To: decodeMinute(n.Get("to"))})
	}
	return spans
}

func decodeDays(n *tree.Node) (days [7]bool) {
	number := func(name string) int {
		for day := range time.Weekday(7) {
			if full := strings.ToLower(day.String()); name == full || name == full[:3] {
				return int(day)
			}
		}
		return -1
	}
	var names []string
	for _, text := range n.Strings() {
		names = append(names, strings.Split(text, ",")...)
	}
	if !n.Has() {
		names = []string{"mon-sun"}
	}
	for _, text := range names {
		from, to, _ := strings.Cut(strings.ToLower(plainSigns(tree.Unadorned(text))), "-")
		first, last := number(strings.TrimSpace(from)), number(strings.TrimSpace(cmp.Or(to, from)))
		if first < 0 || last < 0 {
			n.Fail("%q is no day of the week; write days such as mon, [sat, sun] or mon-fri", text)
			continue
		}
		for days[last] = true; first != last; first = (first + 1) % 7 {
			days[first] = true
		}
	}
	return days
}

func decodeMinute(n *tree.Node) int {
	text := n.Need("write a time of day such as 06:00").String()
	typed := strings.ToLower(strings.ReplaceAll(tree.Unadorned(text), " ", ""))
	if typed == "24:00" || typed == "24:00:00" {
		return 0
	}
	for _, layout := range []string{"15:04", "15:04:05", "3:04pm", "3pm"} {
		if t, err := time.Parse(layout, typed); err == nil && t.Second() == 0 {
			return t.Hour()*60 + t.Minute()
		}
	}
	n.Fail("%q is no time of day; write one such as 06:00 or 22:30", text)
	return 0
}
