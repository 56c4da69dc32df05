package tree

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/input"
)

func TestLimits(t *testing.T) {
	var keys []string
	for k := range maxKeys + 1 {
		keys = append(keys, fmt.Sprintf(`"%d": 1`, k))
	}
	laughs := "a0: &a0 " + strings.Repeat("x", 6400) + "\n"
	for k := range 9 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", k+1, strings.Repeat(fmt.Sprintf("*a%d,", k), 9))
	}
	for _, c := range []struct{ text, want string }{
		{"[" + strings.Repeat("1,", maxValues) + "1]", "limit of 2500000 values"},
		{strings.Repeat("[", 40) + strings.Repeat("]", 40), "nested deeper"},
		{strings.Repeat("- ", 40) + "x", "nested deeper"},
		{"a: &a [*a]", "nested deeper"},
		{laughs, "aliases expand"},
		{"{" + strings.Join(keys, ",") + "}", "limit of 10000 keys"},
		{strings.Join(keys, "\n"), "limit of 10000 keys"},
		{`{"` + strings.Repeat("k", maxKey+1) + `": 1}`, "a key is longer"},
	} {
		if _, err := Parse("f", []byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.30q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func same(a, b *Node) bool {
	return a.Key == b.Key && a.Raw == b.Raw && a.Has() == b.Has() && slices.EqualFunc(a.Items, b.Items, same)
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"a: &x {b: [1, '2', ~]}\nc: {<<: [*x], d: .5}\n", `{"a": [1e3, true, null, "\n"]}`, "- |\n  a\n- ? b\n", "a: 1\n---\n", `{"<<": {"a": "\ufeff\r"}, "b": "<<"}`,
		"%YAML 1.2\n---\na:\u00a0{b:1}\n\t\n", "// c\n{\"a\": [True,], /* d */} # e", "```yaml\na: 1\n```", "a: \"C:\\Users\"\n", "a: [{b: 'c}\n  - d: e: f", `{"a": “b” "c": 01`} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text := input.Decode(data)
		doc, err := Parse("f", text)
		if err != nil {
			if bad := new(input.Error); !errors.As(err, &bad) || !strings.HasPrefix(err.Error(), "f:") {
				t.Fatalf("%v is not bad input that names the file", err)
			}
			for _, name := range []string{"f", "f.json"} {
				_, err := Parse(name, text)
				if err == nil || !strings.Contains(err.Error(), "not valid") {
					continue
				}
				var line int
				if _, _ = fmt.Sscanf(err.Error(), name+":%d:", &line); line < 1 || line > lineOf(text, len(text)) || !strings.Contains(err.Error(), "; ") {
					t.Fatalf("%v names no line of the file, or no mend", err)
				}
			}
			return
		}
		if _, err := Parse("f.json", doc.JSON()); err != nil {
			t.Errorf("%v in %s", err, doc.JSON())
		}
		if doc.Kind != Map || doc.Err() != nil {
			return
		}
		text, err = doc.YAML()
		if err != nil {
			t.Fatal(err)
		}
		if again, err := Parse("f", input.Decode(text)); err != nil || !same(doc, again) {
			t.Errorf("the document comes back changed (%v) from %q", err, text)
		}
	})
}
