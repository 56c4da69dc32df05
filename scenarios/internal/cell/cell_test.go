package cell

import (
	"strings"
	"testing"
	"time"

	"github.com/linesim/linesim/line"
)

func FuzzCells(f *testing.F) {
	for k, text := range []string{"1.200,5", "1 200", "1h 30min", "1:30", "4.5.2026 06:30", "May 4, 2026 6:30 PM", "5/14/26 6:30+01:00", "2026-05-04T06:30:15Z", "46146.25",
		"20260514T060000Z", "1778738400", "Do., 14. Mai 2026 um 6:00 Uhr MESZ", "26-05-14", "2026-W20-4", "14.05."} {
		f.Add(text, uint8(7*k))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		r := Reader{Note: func(string, ...any) {}, Settings: Settings{
			Unit: time.Minute, Decimal: []string{"", "point", "comma"}[choice%3],
			Dates: []string{"", "day-first", "month-first", "excel", "year-first", "unix"}[choice/3%6], Durations: []string{"", "h:mm", "m:ss"}[choice/18%3],
		}}
		x, amountErr := r.Amount(text)
		d, durationErr := r.Duration(text)
		m, momentErr := r.Moment(text, false)
		for _, err := range []error{amountErr, durationErr, momentErr} {
			if err != nil && !strings.Contains(err.Error(), "; ") {
				t.Errorf("no mend in %q", err)
			}
		}
		if !(x >= 0) || min(d, m.After) < 0 || max(d, m.After) > line.MaxTime {
			t.Errorf("out of range: %v, %v, %v", x, d, m)
		}
		// The second time, the reader has learnt from the cell and takes its quick ways.
		if again, err := r.Moment(text, false); momentErr == nil && (err != nil || again.After != m.After || !again.Clock.Equal(m.Clock)) {
			t.Errorf("first %v, then %v (%v)", m, again, err)
		}
	})
}
