package table

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
)

// jsonLines reads an object per line. The keys are its header, and may differ from row to row.
type jsonLines struct {
	*lines
	req    *Request
	first  string
	keys   []string
	layout *layout
	object map[string]json.RawMessage
}

// IsNumber reports whether the last row had the column's value without quotes.
func (j *jsonLines) IsNumber(column int) bool {
	at := j.layout.at[column]
	return at >= 0 && j.object[j.keys[at]][0] != '"'
}

func (j *jsonLines) Close() error { return nil }

func (j *jsonLines) Next() ([]string, int, error) {
	text := j.first
	if j.first = ""; text == "" {
		var err error
		if text, err = j.next(); err != nil {
			return nil, 0, err
		}
	}
	var object map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &object); err != nil || object == nil {
		return nil, j.row, input.Errorf(`%s:%d: the line is not one JSON object; write one per line, such as {"id": "A1", "model": "low"}`, j.name, j.row)
	}
	if err := j.spreadTimes(object); err != nil {
		return nil, j.row, err
	}
	if err := j.adopt(object); err != nil {
		return nil, j.row, err
	}
	l := j.layout
	j.object = object
	for k, at := range l.at {
		if l.cells[k] = ""; at < 0 {
			continue
		}
		switch raw := object[j.keys[at]]; raw[0] {
		case '"':
			_ = json.Unmarshal(raw, &l.cells[k]) // The whole line has been decoded once.
			l.cells[k] = strings.TrimSpace(l.cells[k])
		case '[', '{':
			return nil, j.row, input.Errorf("%s:%d: %q holds several values; write a single one", j.name, j.row, j.keys[at])
		case 'n':
		default:
			l.cells[k] = string(raw)
		}
	}
	return l.cells, j.row, nil
}

func (j *jsonLines) spreadTimes(object map[string]json.RawMessage) error {
	var times []json.RawMessage
	if raw := object["times"]; raw == nil || raw[0] != '[' || json.Unmarshal(raw, &times) != nil {
		return nil //nolint:nilerr // Then it is a key like any other.
	}
	delete(object, "times")
	stations := 0
	for _, c := range j.req.Columns {
		if c.Listed {
			if stations < len(times) {
				object[c.Header] = times[stations]
			}
			stations++
		}
	}
	if stations != len(times) {
		return input.Errorf("%s:%d: times has %d numbers for %d stations; give one per station", j.name, j.row, len(times), stations)
	}
	return nil
}

func (j *jsonLines) adopt(object map[string]json.RawMessage) error {
	if j.layout != nil && len(object) == len(j.keys) && !slices.ContainsFunc(j.keys, func(key string) bool { return object[key] == nil }) {
		return nil
	}
	keys := slices.Sorted(maps.Keys(object))
	l := j.req.match(keys)
	if l.found == 0 || j.layout == nil && !l.complete() {
		return j.req.noHeader(l, j.row)
	}
	if err := l.accept(j.row); err != nil {
		return err
	}
	j.keys, j.layout = keys, l
	return nil
}
