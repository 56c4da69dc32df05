package table

import (
	"encoding/json"
	"maps"
	"strings"
	"testing"
	"unicode/utf8"
)

func FuzzObjectParts(f *testing.F) {
	for _, text := range []string{`{}`, `{"a" : [1, {"b": "]"}], "c\"": "\\", "": null }`} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var want map[string]json.RawMessage
		if !utf8.ValidString(text) || json.Unmarshal([]byte(text), &want) != nil || want == nil {
			return
		}
		got, parts := map[string]string{}, appendParts(nil, strings.TrimSpace(text))
		for k := 0; k < len(parts); k += 2 {
			got[unquote(parts[k])] = parts[k+1]
		}
		if !maps.EqualFunc(got, want, func(a string, b json.RawMessage) bool { return a == string(b) }) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
