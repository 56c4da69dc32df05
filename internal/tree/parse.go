package tree

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/linesim/linesim/internal/input"
)

// The limits count values after aliases are expanded.
const (
	maxValues = 2_500_000
	maxDepth  = 32
	maxKey    = 1000
	// maxKeys is for one map, in which a key is found by a scan.
	maxKeys = 10_000
)

type parser struct {
	name     string
	values   int
	aliased  int
	mostKeys int
}

// Parse reads decoded text as JSON or YAML.
func Parse(name string, text []byte) (*Node, error) { return parse(name, text, maxKeys) }

// ParseWide is [Parse] without the limit on the keys of one map, for readers that go through a map and do not search it.
func ParseWide(name string, text []byte) (*Node, error) { return parse(name, text, maxValues) }

func parse(name string, text []byte, mostKeys int) (*Node, error) {
	p := &parser{name: name, mostKeys: mostKeys}
	// A YAML parser holds the whole document before anything can be counted.
	if line := estimateValues(text); line > 0 {
		return nil, p.tooMany(line)
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, input.Errorf("%s: the file is empty; check that it is the right one, and was saved", name)
	}
	text = unfenced(text)
	read := p.yaml
	if strict, isJSON := asJSON(text); isJSON || strings.HasSuffix(strings.ToLower(name), ".json") {
		text, read = strict, p.json
	}
	root, err := read(text)
	if err != nil {
		return nil, err
	}
	root.Named(name).findTwins()
	return root, nil
}

var (
	onlyComments = regexp.MustCompile(`^(?:\s|#.*|---)*$`)
	openingFence = regexp.MustCompile("^(\\s*)```\\w*[ \t]*\n")
)

// IsEmpty reports whether the text has nothing but comments.
func IsEmpty(text []byte) bool { return onlyComments.Match(text) }

// unfenced drops the lines of backticks around text that was copied from a chat or a README. Lines keep their numbers.
func unfenced(text []byte) []byte {
	if body, closed := bytes.CutSuffix(bytes.TrimRight(text, " \t\n"), []byte("\n```")); closed && openingFence.Match(body) {
		return append(openingFence.ReplaceAll(body, []byte("$1\n")), '\n')
	}
	return text
}

// estimateValues counts the signs that begin a value, and returns the line at which they pass the limit, or 0.
func estimateValues(text []byte) (line int) {
	values, pending := 0, false
	for k, c := range text {
		spaced := k+1 == len(text) || text[k+1] <= ' ' || text[k+1] > '~'
		switch {
		case c == ',', c == '[', c == '{', spaced && (c == '-' || c == '?'):
			values++
			pending = c == ',' || c == '{' || c == '-'
		case c == '\n':
			pending = false
		case c == ':' && spaced:
			// The first value after a comma, a brace or a dash has been counted there.
			if !pending {
				values++
			}
			pending = false
		}
		if values > maxValues {
			return 1 + bytes.Count(text[:k], []byte("\n"))
		}
	}
	return 0
}

// checkKey takes the number of keys that the map has before this one.
func (p *parser) checkKey(key string, before, line int) error {
	if before >= p.mostKeys {
		return input.Errorf("%s:%d: more than the limit of %d keys stand side by side; check the indentation, or use fewer", p.name, line, p.mostKeys)
	}
	if len(key) > maxKey {
		return input.Errorf("%s:%d: a key is longer than the limit of %d bytes; check the quotes and colons", p.name, line, maxKey)
	}
	return nil
}

func (n *Node) findTwins() {
	var seen map[string]int32
	if n.Kind == Map {
		seen = make(map[string]int32, len(n.Items))
	}
	for _, item := range n.Items {
		if first, twice := seen[item.Key]; twice {
			item.failTwin(first)
		} else if seen != nil {
			seen[item.Key] = item.Line
		}
		item.findTwins()
	}
}

func (n *Node) failTwin(first int32) {
	n.Fail("the key stands already on line %d; remove one of the two", first)
}

func (p *parser) tooMany(line int) error {
	return input.Errorf("%s:%d: the file has more than the limit of %d values; use fewer jobs, or in a scenario move them into a table under demand.file", p.name, line, maxValues)
}

func (p *parser) node(line, depth int) (*Node, error) {
	if p.values++; p.values > maxValues {
		return nil, p.tooMany(line)
	}
	if depth > maxDepth {
		return nil, input.Errorf("%s:%d: values are nested deeper than the limit of %d; check the brackets, and that no alias contains itself", p.name, line, maxDepth)
	}
	return &Node{Line: int32(line)}, nil
}
