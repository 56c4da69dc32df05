package tree

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestSyntaxErrorsNameLineAndCause(t *testing.T) {
	for _, c := range []struct {
		name, text string
		line       int
		cause      string
	}{
		{"f", "name: Hall 2: seats\nb: 1", 1, "value has a colon"},
		{"f", "a: 1\nfile: \"D:\\Users\\x.csv\"", 2, "backslash"},
		{"f", "a: 1\nfile: \"D:\\plant\\x.csv\"", 2, "backslash"},
		{"f", "a: 1\nb:\n  c:\n    - 1\n    - 2\n    d: 3", 6, "no dash"},
		{"f", "a:\n  b: 1\n  - c", 3, "list item stands among"},
		{"f", "a:\n  b: 1\n   c: 2", 3, "indented further than the key on line 2"},
		{"f", "a:\n    b: 1\n  c: 2", 3, "indentation"},
		{"f", "a:\n  b: 1\n\tc: 2", 3, "tab"},
		{"f", "a: 1\nb:2\nc: 3", 2, "space is missing after the colon"},
		{"f", "a:1\nb: 2", 1, "space is missing after the colon"},
		{"f", "a: 1\nb = 2\nc: 3", 2, "has ="},
		{"f", "a: 1\n// why\nc: 3", 2, "comment begins with #"},
		{"f", "a:\n  - 1\n  -b: 2\n", 3, "dash"},
		{"f", "a:\n  -b: 2\n  -c: 3\n     d: 1", 3, "dash"},
		{"f", "a: 1\nb: 'Tom's line'\n", 2, "follows after the closing '"},
		{"f", "a: 1\nb: \"x\" 3\n", 2, "follows after the closing"},
		{"f", "a:\n  - {b: 1},\n  - {b: 2}\n", 2, "comma follows"},
		{"f", "a: 1\nb: @home", 2, "cannot begin with @"},
		{"f", "a: 1\nb: *new\n", 2, "anchor"},
		{"f", "a: 1\nb: > 5 jobs\n", 2, "first sign"},
		{"f", "a: 1\nb: - x\n", 2, "list cannot begin"},
		{"f", "a: 1\nb: {c: 1 d: 2}\n", 2, "comma"},
		{"f", "a: 1\nb: {c: 1,, d: 2}\n", 2, "comma stands"},
		{"f", "a: 1\nb: {c:{d: 2}}\n", 2, "space is missing"},
		{"f", "a: [\n  {b: 1}\n  {b: 2}]\n", 2, "comma is missing"},
		{"f", "a: {\n  b: 1\n  c: 2}\n", 2, "comma is missing"},
		{"f", "a: 1\nb: [1, 2}\n", 2, "does not match"},
		{"f", "a: 1\nb: [1, 2]]\n", 2, "closes nothing"},
		{"f", "a: 1\nb: {c: A[1]}\n", 2, "cannot hold ["},
		{"f", "a: 1\nb: x\x1b\n", 2, "U+001B"},
		{"f", "a: 1\n<<<<<<< ours\nb: 1\n=======\nb: 2\n>>>>>>> theirs\n", 2, "merge conflict"},
		{"f", "%YAML 1.2\na: 1\n", 2, "---"},
		{"f", "%YAML 2.0\n---\na: 1\n", 1, "1.1 or 1.2"},
		{"f", "a: 19\" rack [old\nb: \"two\n  lines\"\nc: d: e\n", 4, "value has a colon"},
		{"f.json", "{\n\"a\": \"D:\\Users\"}", 2, "backslash"},
		{"f.json", "/* one\ntwo */ {\n\"a\": 'b'}", 3, "single quotes"},
		{"f.json", "{\n“a”: 1}", 2, "curly"},
		{"f.json", "{\na: 1}", 2, "key has no quotes"},
		{"f.json", "{\n\"a\": 2 min}", 2, "double quotes"},
		{"f.json", "{\n\"a\": fifo}", 2, "fifo is neither"},
		{"f.json", "{\n\"a\": 1,5}", 2, "decimal point"},
		{"f.json", "{\n\"a\": 007}", 2, "begins with 0"},
		{"f.json", "{\n\"a\": }", 2, "value is missing"},
		{"f.json", "{\"a\": 1}\n{\"a\": 2}", 2, "more follows"},
		{"f.json", "{\"a\": 1\n/* open\n}", 2, "comment that opens"},
		{"f.json", "a: 1", 1, ".yaml"},
		{"f", "// note\n{\"a\" 1}", 2, "JSON: a colon is missing"},
	} {
		_, err := Parse(c.name, []byte(c.text))
		if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("%s:%d: ", c.name, c.line)) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q: got %v, want line %d and %q", c.text, err, c.line, c.cause)
		}
	}
}

const soundYAML = `name: "Seat line"
time_unit: min
stations:
  - name: 'sew'
    time: 2
    setup: {by: "cloth", time: [[0, 1], [2, 0]]}
    conveyor:
      capacity: 2
      travel: 1

  # The last station
  - {name: "fit", time: 1}
  - {name: 'pack', time: 1}
demand:
  mode: dynamic
  window: [1, 2]
  jobs: [
    {id: "a", times: [1, 2]},
    {id: "b", times: [1, 2]},
    {id: "c"}
  ]
objective: {makespan: 1}
`

const soundJSON = `{
  "name": "Seat line",
  "stations": [
    {
      "name": "sew",
      "setup": {"by": "cloth", "time": [[0, 1], [2, 0]]},
      "time": 2
    },
    {"name": "fit", "time": 1},
    {"name": "pack", "time": 1}
  ],
  "demand": {"jobs": [{"id": "a"}]},
  "objective": {"makespan": 1}
}
`

// Each slip is made at every place where it can be. If that breaks the syntax, the message must name its line.
func TestEverySlipIsFoundOnItsLine(t *testing.T) {
	for name, sound := range map[string]string{"f.yaml": soundYAML, "f.json": soundJSON} {
		for _, slip := range [][2]string{{`["']`, ""}, {`,`, ""}, {`:`, ""}, {`: `, ":"}, {`: `, " = "}, {`- `, "-"}, {`[\]}]`, ""}, {`(?m)^ +`, "\t"}, {`,`, ",,"}} {
			for _, at := range regexp.MustCompile(slip[0]).FindAllStringIndex(sound, -1) {
				text, line := sound[:at[0]]+slip[1]+sound[at[1]:], lineOf([]byte(sound), at[0])
				_, err := Parse(name, []byte(text))
				// A bracket that should close on a line of its own is reported where it opens.
				closer := strings.ContainsAny(sound[at[0]:at[1]], "]}") && strings.TrimSpace(stop{[]byte(sound), at[0]}.before()) == ""
				if closer && err != nil && strings.Contains(err.Error(), "is not closed") {
					continue
				}
				if err != nil && !strings.HasPrefix(err.Error(), fmt.Sprintf("%s:%d: ", name, line)) {
					t.Errorf("line %d as %q: %v", line, strings.Split(text, "\n")[line-1], err)
				}
			}
		}
	}
}

func TestTypedSyntaxReadsLikeItsCleanTwin(t *testing.T) {
	clean, err := Parse("f", []byte(`{"a": {"b": [1, true], "c": "x//y,]"}}`))
	if err != nil {
		t.Fatal(err)
	}
	const yaml = "a:\n  b: [1, true]\n  c: 'x//y,]'\n"
	for _, c := range [][2]string{
		{"f", "# made by a tool\n%YAML 1.2\n---\n" + yaml + "...\n"},
		{"f", "a: {b: &x [1, true], c: \"x\\/\\/y,]\"}"},
		{"f", "```yaml\n" + yaml + "```\n"},
		{"f", strings.Replace(strings.ReplaceAll(yaml, "  ", "\u00a0\u00a0"), "b: ", "b:\u00a0", 1)},
		{"f", "a:\n\t\n  b: [1, true]\n\t# why\n  c: 'x//y,]'\n"},
		{"f.json", "// top\n{\"a\": {\"b\": [1, true,], /* in\nside */ \"c\": \"x//y,]\", // end\n},}"},
		{"f.jsonc", "{\n\t\"a\": {\"b\": [1, true], // it's\n\"c\": \"x//y,]\"}}"},
		{"F.JSON", "# top\n{\"a\":\u00a0{\"b\": [1, True], # it's\n\"c\": \"x//y,]\"}}"},
	} {
		if doc, err := Parse(c[0], []byte(c[1])); err != nil || !same(doc, clean) {
			t.Errorf("%q differs (%v)", c[1], err)
		}
	}
}
