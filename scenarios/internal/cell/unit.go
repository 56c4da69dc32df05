package cell

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// Unit is what a header says of the cells under it. The zero value says nothing.
type Unit struct {
	// Length is that of the time which a plain number counts.
	Length time.Duration
	// Colons is h:mm or m:ss.
	Colons string
	// UTC means that clock times without a zone are in it.
	UTC bool
}

var lengths = func() map[string]time.Duration {
	all := map[string]time.Duration{}
	for length, words := range map[time.Duration]string{
		time.Millisecond: "ms msec msecs millis millisecond milliseconds millisekunden мс",
		time.Second:      "s sec secs second seconds sek sekunde sekunden sekunder sekundy sekund seconde secondes secondi seconden seg segundos sn с сек 秒",
		time.Minute:      "m min mins minute minutes minuten minuti minuto minutos minuter minutter minuty minut mn dk perc мин 分 分钟",
		time.Hour:        "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur uren timer timmar godz hod saat ч час 小时 時間",
		24 * time.Hour:   "d day days tag tage tagen jour jours dia dias giorni dagen dagar dni",
		// The industrial minute, or centiminute, and the unit of methods-time measurement.
		600 * time.Millisecond: "cmin 1/100min",
		36 * time.Millisecond:  "tmu",
	} {
		for _, word := range strings.Fields(words) {
			all[word] = length
		}
	}
	return all
}()

var (
	pieces     = strings.Fields("pc pcs pce piece pieces unit units ea each part parts job jobs item items st stk stck stuck stuks pz pezzi pezzo pza pzas pieza piezas ud uds szt ks db adet шт 个 個")
	perPiece   = regexp.MustCompile(`^(.+?) ?(?:/| per | pro | je | par | por ) ?(\pL+)$`)
	dateFormat = regexp.MustCompile(`^(?:[dtjmya]{1,4}[-/]?){3}(?:t?hh:?m[mi](?::?ss)?)?$`)
)

// IsPieces reports a word such as pcs.
func IsPieces(text string) bool { return slices.Contains(pieces, Bare(text)) }

// ParseUnit reads what a header has in brackets: a unit of time, which may be per piece, or the form of its times.
func ParseUnit(text string) (Unit, bool) {
	// In capitals these are likelier the names of machines.
	if text == "D" || text == "M" {
		return Unit{}, false
	}
	text = strings.TrimPrefix(Bare(tidy(text)), "in ")
	if m := perPiece.FindStringSubmatch(text); m != nil && IsPieces(m[2]) {
		text = m[1]
	}
	switch text = strings.ReplaceAll(text, " ", ""); text {
	case "h:mm", "hh:mm", "h:min", "std:min":
		return Unit{Colons: "h:mm"}, true
	case "m:ss", "mm:ss", "min:s", "min:sec", "min:sek":
		return Unit{Colons: "m:ss"}, true
	case "utc", "gmt":
		return Unit{UTC: true}, true
	case "h:mm:ss", "hh:mm:ss", "local", "unix", "epoch":
		return Unit{}, true
	}
	length, known := lengths[text]
	return Unit{Length: length}, known || len(text) >= len("ddmmyy") && dateFormat.MatchString(text)
}
