package table

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// jsonLines reads an object per line. The keys are its header, and may differ from row to row.
type jsonLines struct {
	*lines
	req    *Request
	first  string
	header []string
	layout *layout
	// keys and values are those of the last row, the values as JSON.
	keys, values []string
	parts        []string
	bytes        []byte
	long         bool
}

func openJSONLines(l *lines, req *Request, first string) Reader {
	j := &jsonLines{lines: l, req: req, first: first}
	// What is wrong with the first row is told when it is read.
	if j.split(strings.TrimSpace(first)) != nil {
		return j
	}
	keys := req.match(j.keys)
	if at := keys.at[len(keys.at)-2]; keys.long && (keys.needsSteps() || j.values[at][0] == '"' && keys.stationNamed(unquote(j.values[at])) >= 0) {
		j.long = true
		return newSteps(j, keys)
	}
	return j
}

// IsNumber reports whether the last row had the column's value without quotes.
func (j *jsonLines) IsNumber(column int) bool {
	at := j.layout.at[column]
	return at >= 0 && j.values[at][0] != '"'
}

func (j *jsonLines) Units() []cell.Unit { return j.layout.units }

func (j *jsonLines) Close() error { return nil }

func (j *jsonLines) Next() ([]string, int, error) {
	text := j.first
	if j.first = ""; text == "" {
		var err error
		if text, err = j.next(); err != nil {
			return nil, 0, err
		}
	}
	if err := j.split(strings.TrimSpace(text)); err != nil {
		return nil, j.row, err
	}
	if err := j.adopt(); err != nil {
		return nil, j.row, err
	}
	l := j.layout
	for k, at := range l.at {
		if l.cells[k] = ""; at < 0 {
			continue
		}
		switch raw := j.values[at]; raw[0] {
		case '"':
			l.cells[k] = strings.TrimSpace(unquote(raw))
		case '[', '{':
			return nil, j.row, input.Errorf("%s:%d: %q holds several values; write a single one", j.name, j.row, j.keys[at])
		case 'n':
		default:
			l.cells[k] = raw
		}
	}
	l.joinDates(func(at int) string {
		if raw := j.values[at]; raw[0] == '"' {
			return strings.TrimSpace(unquote(raw))
		} else if raw != "null" {
			return raw
		}
		return ""
	})
	return l.cells, j.row, nil
}

func (j *jsonLines) split(text string) error {
	if j.bytes = append(j.bytes[:0], text...); text[0] != '{' || !json.Valid(j.bytes) {
		return input.Errorf(`%s:%d: the line is not one JSON object; write one per line, such as {"id": "A1", "model": "low"}`, j.name, j.row)
	}
	j.keys, j.values, j.parts = j.keys[:0], j.values[:0], appendParts(j.parts[:0], text)
	for k := 0; k < len(j.parts); k += 2 {
		if key, value := unquote(j.parts[k]), j.parts[k+1]; key != "times" || value[0] != '[' {
			j.keys, j.values = append(j.keys, key), append(j.values, value)
		} else if err := j.spreadTimes(value); err != nil {
			return err
		}
	}
	return nil
}

func (j *jsonLines) spreadTimes(list string) error {
	before := len(j.keys)
	j.values = appendParts(j.values, list)
	for _, c := range j.req.Columns {
		if c.Listed {
			j.keys = append(j.keys, c.Header)
		}
	}
	if len(j.keys) != len(j.values) {
		return input.Errorf("%s:%d: times has %d numbers for %d stations; give one per station", j.name, j.row, len(j.values)-before, len(j.keys)-before)
	}
	return nil
}

func (j *jsonLines) adopt() error {
	if j.layout != nil && slices.Equal(j.keys, j.header) {
		return nil
	}
	l := j.req.match(j.keys)
	if l.perRow = true; l.long && !j.long {
		l.dropSteps()
	}
	if l.found == 0 || j.layout == nil && !l.complete() {
		return j.req.noHeader(l, j.row)
	}
	if err := l.accept(j.row); err != nil {
		return err
	}
	j.header, j.layout = slices.Clone(j.keys), l
	return nil
}

// appendParts appends the items of a valid list, or the keys and values of a valid object in turn.
// Decoding into a map is several times slower, and hides a key that stands twice.
func appendParts(parts []string, text string) []string {
	depth, from := 0, 1
	for k := 1; k < len(text); k++ {
		switch c := text[k]; {
		case c == '"':
			for k++; text[k] != '"'; k++ {
				if text[k] == '\\' {
					k++
				}
			}
		case c == '[' || c == '{':
			depth++
		case depth > 0 && (c == ']' || c == '}'):
			depth--
		case depth == 0 && (c == ',' || c == ':' || k == len(text)-1):
			if part := strings.TrimSpace(text[from:k]); part != "" {
				parts = append(parts, part)
			}
			from = k + 1
		}
	}
	return parts
}

func unquote(quoted string) string {
	if strings.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(quoted), &text) // The whole line is valid.
	return text
}
