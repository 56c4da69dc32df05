package cell

import (
	"testing"
	"time"
)

func TestFormsOfOneMoment(t *testing.T) {
	want := time.Date(2026, time.April, 16, 6, 30, 0, 0, time.UTC)
	for _, text := range []string{
		"2026-04-16 08:30:00 CEST", "2026-04-16 02:30 EDT", "2026-04-16 08:30:00 +0200 CEST", "2026-04-16 08:30 Europe/Berlin", "2026-04-16T08:30+02:00[Europe/Berlin]",
		"20260416 063000", "20260416T063000Z", "202604160630", "20260416063000", "20260416_0630", "16042026 0630", "2026-W16-4 06:30",
		"1776321000", "1776321000000", "1776321000.0", "1.776321E+09", "2026. 04. 16. 6:30", "2026年4月16日 6:30", "2026-04-16-06.30.00.000000",
		"Do., 16. April 2026 um 6:30 Uhr", "jeudi 16 avr. 2026 à 6h30", "16 de abril de 2026, 6:30", "16 kwietnia 2026 06:30", "16 апреля 2026 г. 6:30", "2026. ápr. 16. 6:30",
		"Thursday, April 16th, 2026 at 6:30 AM", "Thu Apr 16 08:30:00 CEST 2026", "Thu, 16 Apr 2026 06:30:00 GMT", "16APR2026:06:30:00", "16-APR-26 06.30.00.000000 AM",
		"4/16/2026, 6:30:00\u202fAM", "16.04.2026\u00a006:30", "4/16/2026 06:30 a.\u00a0m.", "06:30 16.04.2026", "Thu Apr 16 2026 08:30:00 GMT+0200 (Central European Summer Time)",
	} {
		r := Reader{Note: func(string, ...any) {}, Settings: Settings{Unit: time.Minute}}
		if m, err := r.Moment(text, true); err != nil || !m.Clock.Equal(want) {
			t.Errorf("%q gives %v (%v)", text, m.Clock, err)
		}
	}
}
