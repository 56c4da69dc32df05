package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// holds reports how a new output breaks a script that was written against the old one. Additions are no break.
func holds(kind string, old, now []byte) error {
	switch values := kind == "figures"; {
	case kind == "flags":
		return flagsHold(string(old), string(now))
	case bytes.HasPrefix(old, []byte("{")):
		return jsonHolds("", decodeAll(old), decodeAll(now), values)
	default:
		return csvHolds(old, now, values)
	}
}

// compact keeps the archives small.
func compact(data []byte) []byte {
	var out bytes.Buffer
	if json.Compact(&out, data) != nil {
		return data
	}
	return out.Bytes()
}

// decodeAll reads one JSON value, or lines of them.
func decodeAll(data []byte) any {
	var all []any
	for decoder := json.NewDecoder(bytes.NewReader(data)); ; {
		var value any
		if decoder.Decode(&value) != nil {
			return all
		}
		all = append(all, value)
	}
}

// freeValues names the fields that differ from call to call, or that hold sentences for people.
var freeValues = []string{"linesim", "timing", "warnings"}

func jsonHolds(path string, old, now any, values bool) error {
	if reflect.TypeOf(old) != reflect.TypeOf(now) && (values || old != nil) {
		return fmt.Errorf("%s was %.60v and is %.60v", path, old, now)
	}
	switch old := old.(type) {
	case map[string]any:
		for key, value := range old {
			field, ok := now.(map[string]any)[key]
			if !ok {
				return fmt.Errorf("%s.%s is gone", path, key)
			}
			if err := jsonHolds(path+"."+key, value, field, values && !slices.Contains(freeValues, key)); err != nil {
				return err
			}
		}
	case []any:
		items := now.([]any)
		if values && len(items) != len(old) {
			return fmt.Errorf("%s had %d items and has %d", path, len(old), len(items))
		}
		for k := range min(len(old), len(items)) {
			if err := jsonHolds(fmt.Sprintf("%s[%d]", path, k), old[k], items[k], values); err != nil {
				return err
			}
		}
	default:
		if values && !sameValue(fmt.Sprint(old), fmt.Sprint(now)) {
			return fmt.Errorf("%s was %v and is %v", path, old, now)
		}
	}
	return nil
}

// sameValue allows for processors that round differently.
func sameValue(old, now string) bool {
	a, errA := strconv.ParseFloat(old, 64)
	b, errB := strconv.ParseFloat(now, 64)
	return old == now || errA == nil && errB == nil && math.Abs(a-b) <= 1e-9*max(1, math.Abs(a))
}

// csvHolds wants each column in its old position, since scripts cut by number too.
func csvHolds(old, now []byte, values bool) error {
	oldRows, err := csv.NewReader(bytes.NewReader(old)).ReadAll()
	if err != nil {
		return err
	}
	rows, err := csv.NewReader(bytes.NewReader(now)).ReadAll()
	if err != nil {
		return err
	}
	if !values {
		oldRows = oldRows[:1]
	}
	// New rows may stand between the old ones, as where a table has a row for each figure.
	for _, oldRow := range oldRows {
		at := slices.IndexFunc(rows, func(row []string) bool {
			return len(row) >= len(oldRow) && slices.EqualFunc(oldRow, row[:len(oldRow)], sameValue)
		})
		if at < 0 {
			return fmt.Errorf("the row %v is gone or has changed", oldRow)
		}
		rows = rows[at+1:]
	}
	return nil
}

var flagRow = regexp.MustCompile(`(?m)^ +((?:-\w, )?--[\w-]+(?: [^ ]+)?)  .*?( \(default [^:]*\))?$`)

// carriedOver matches the break in a description that was wrapped. Flags are indented less.
var carriedOver = regexp.MustCompile(`\n {8,}`)

func flagsHold(old, now string) error {
	list := func(help string) (flags []string) {
		for _, row := range flagRow.FindAllStringSubmatch(carriedOver.ReplaceAllString(help, " "), -1) {
			flags = append(flags, row[1]+row[2])
		}
		return flags
	}
	flags := list(now)
	if len(list(old)) == 0 {
		return fmt.Errorf("no flags were found in %q", old)
	}
	if gone := slices.DeleteFunc(list(old), func(flag string) bool { return slices.Contains(flags, flag) }); len(gone) > 0 {
		return fmt.Errorf("gone or changed: %s", strings.Join(gone, ", "))
	}
	return nil
}

func TestBreaksAreNoticed(t *testing.T) {
	for _, c := range []struct {
		kind, old, now string
		sound          bool
	}{
		{"figures", `{"a":[1],"timing":{"s":1}}`, `{"a":[1],"b":2,"timing":{"s":2}}`, true},
		{"figures", `{"a":[1]}`, `{"a":[1.001]}`, false},
		{"figures", `{"a":[1]}`, `{"a":[1,2]}`, false},
		{"figures", "{\"a\":1}\n{\"a\":2}", "{\"a\":1}\n{\"a\":3}", false},
		{"fields", `{"a":{"b":1}}`, `{"a":{"b":2}}`, true},
		{"fields", `{"a":{"b":1}}`, `{"a":{"c":1}}`, false},
		{"fields", `{"a":1}`, `{"a":"1"}`, false},
		{"figures", "a,b\n1,2\n", "a,b,c\n1,2,3\n", true},
		{"figures", "a,b\n1,2\n", "a,b\n1,3\n", false},
		{"fields", "a,b\n1,2\n", "a,c,b\n1,3,2\n", false},
		{"flags", "  --n N   count (default 3)", "  --n N   number (default 3)\n  --m   more", true},
		{"flags", "  --n N   count (default 3)", "  --n N   count (default 4)", false},
		{"flags", "  -q, --quiet   hush", "      --quiet   hush", false},
	} {
		if err := holds(c.kind, []byte(c.old), []byte(c.now)); (err == nil) != c.sound {
			t.Errorf("%s of %q against %q: %v", c.kind, c.now, c.old, err)
		}
	}
}
