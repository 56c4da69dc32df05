package cell

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// abbreviations gives offsets from UTC in hours. Package time knows only those of one zone, and takes the others for UTC.
var abbreviations = map[string]float64{
	"Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEZ": 0, "WEST": 1, "WESZ": 1, "BST": 1,
	"CET": 1, "MET": 1, "MEZ": 1, "CEST": 2, "CEDT": 2, "MEST": 2, "MESZ": 2,
	"EET": 2, "OEZ": 2, "EEST": 3, "OESZ": 3, "MSK": 3, "TRT": 3,
	"WAT": 1, "CAT": 2, "SAST": 2, "EAT": 3,
	"PKT": 5, "ICT": 7, "WIB": 7, "SGT": 8, "MYT": 8, "HKT": 8, "PHT": 8, "JST": 9, "KST": 9,
	"AWST": 8, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
	"NST": -3.5, "NDT": -2.5, "ADT": -3, "BRT": -3, "ART": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5,
	"MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10,
}

func (r *Reader) atOffset(wall time.Time, seconds int) time.Time {
	r.zoned = true
	return wall.Add(-time.Duration(seconds) * time.Second).In(time.FixedZone("", seconds))
}

// inNamedZone finds the moment of a time that is followed by an abbreviation, or by a name such as Europe/Berlin.
func (r *Reader) inNamedZone(wall time.Time, name string) (time.Time, error) {
	if strings.Contains(name, "/") {
		zone, err := r.loadZone(name)
		if err != nil {
			return wall, err
		}
		r.zoned = true
		return r.locateIn(zone, wall)
	}
	name = strings.ToUpper(name)
	if r.Zone != nil {
		for _, near := range [...]time.Duration{-24 * time.Hour, 24 * time.Hour} {
			if own, offset := wall.Add(near).In(r.Zone).Zone(); own == name {
				return r.atOffset(wall, offset), nil
			}
		}
	}
	hours, known := abbreviations[name]
	if !known {
		return wall, fmt.Errorf("ends in %s, which names no zone or several; set time_zone to the zone that uses it, or write an offset such as +01:00", name)
	}
	if name == "CST" {
		r.Note("CST is read as North America's Central Standard Time; for China's, set time_zone to Asia/Shanghai")
	}
	if hours != 0 {
		r.namedOffset = int(hours * 3600)
	}
	return r.atOffset(wall, int(hours*3600)), nil
}

func (r *Reader) loadZone(name string) (*time.Location, error) {
	if zone := r.zones[name]; zone != nil {
		return zone, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return nil, errors.New("names no known time zone; write one such as Europe/Berlin, or an offset such as +01:00")
	}
	const most = 100
	if r.zones == nil || len(r.zones) == most {
		r.zones = map[string]*time.Location{}
	}
	r.zones[strings.Clone(name)] = zone
	return zone, nil
}

// locate finds the moment at which the zone's clocks show a time.
func (r *Reader) locate(wall time.Time) (time.Time, error) {
	if r.Column.UTC {
		r.zoned = true
		return wall, nil
	}
	if r.Zone == nil && r.namedOffset != 0 {
		r.Note("clock times without a zone are read in the one that a cell above them names, such as CEST; time_zone sets another")
		return r.atOffset(wall, r.namedOffset), nil
	}
	r.local = true
	if r.Zone == nil {
		return wall, nil
	}
	return r.locateIn(r.Zone, wall)
}

func (r *Reader) locateIn(zone *time.Location, wall time.Time) (time.Time, error) {
	var found [2]time.Time
	count := 0
	for _, near := range [...]time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := wall.Add(near).In(zone).Zone()
		t := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if _, then := t.Zone(); then == offset && !t.Equal(found[0]) {
			found[count] = t
			count++
		}
	}
	switch count {
	case 0:
		return wall, errors.New("falls in the hour that the change to summer time skips; mend the cell, or check time_zone")
	case 2:
		r.Note("some clock times fall in the hour that the end of summer time repeats; the order of the rows decides which is meant, unless they carry an offset such as +01:00")
		if found[0].Before(r.previous) {
			return found[1], nil
		}
	}
	return found[0], nil
}
