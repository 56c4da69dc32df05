package tree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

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
	read := p.yaml
	if strings.HasSuffix(strings.ToLower(name), ".json") || json.Valid(text) {
		read = p.json
	}
	root, err := read(text)
	if err != nil {
		return nil, err
	}
	root.Named(name).findTwins()
	return root, nil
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
			item.Fail("the key stands already on line %d; remove one of the two", first)
		} else if seen != nil {
			seen[item.Key] = item.Line
		}
		item.findTwins()
	}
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

var yamlLine = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

func (p *parser) yaml(text []byte) (*Node, error) {
	var first, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	err := decoder.Decode(&first)
	if errors.Is(err, io.EOF) {
		return nil, input.Errorf("%s: the file has only comments; check that it is the right one, and was saved", p.name)
	}
	if err == nil {
		err = decoder.Decode(&second)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		where := p.name
		if match := yamlLine.FindStringSubmatch(err.Error()); match != nil && match[1] != "" {
			where += ":" + match[1]
		}
		return nil, input.Errorf("%s: not valid YAML (%s); check the indentation (spaces, not tabs), brackets and quotes near there", where, yamlLine.ReplaceAllString(err.Error(), ""))
	}
	if err == nil && second.Content[0].Tag != "!!null" {
		return nil, input.Errorf("%s:%d: a second document begins here; keep one per file", p.name, second.Line)
	}
	return p.fromYAML(first.Content[0], 0, false)
}

func (p *parser) fromYAML(y *yaml.Node, depth int, aliased bool) (*Node, error) {
	const maxAliased = 1_000_000
	if y.Kind == yaml.AliasNode {
		return p.fromYAML(y.Alias, depth+1, true)
	}
	if aliased {
		// A long text costs its readers as much as many values.
		if p.aliased += 1 + len(y.Value)/64; p.aliased > maxAliased {
			return nil, input.Errorf("%s:%d: aliases expand to more than the limit of %d values; use fewer of them", p.name, y.Line, maxAliased)
		}
	}
	n, err := p.node(y.Line, depth)
	switch {
	case err != nil:
		return nil, err
	case y.Kind == yaml.MappingNode:
		return n, p.fillMap(n, y, depth, aliased)
	case y.Kind == yaml.SequenceNode:
		n.Kind = List
		for _, item := range y.Content {
			child, err := p.fromYAML(item, depth+1, aliased)
			if err != nil {
				return nil, err
			}
			n.Add(child)
		}
	case y.Tag == "!!null":
		n.blank = y.Value == ""
	case y.Style == 0:
		n.Kind, n.Raw = Bare, y.Value
	default:
		n.Kind, n.Raw = Quoted, y.Value
	}
	return n, nil
}

func (p *parser) fillMap(n *Node, y *yaml.Node, depth int, aliased bool) error {
	n.Kind = Map
	var merged []*Node
	for k := 0; k+1 < len(y.Content); k += 2 {
		key := y.Content[k]
		child, err := p.fromYAML(y.Content[k+1], depth+1, aliased)
		if err == nil {
			err = p.checkKey(key.Value, len(n.Items)+len(merged), key.Line)
		}
		switch {
		case err != nil:
			return err
		case key.Kind != yaml.ScalarNode:
			return input.Errorf("%s:%d: a key must be plain text; check the brackets and colons", p.name, key.Line)
		case key.Tag == "!!merge" && child.Kind == Map:
			merged = append(merged, child.Items...)
		case key.Tag == "!!merge" && child.Kind == List:
			for _, part := range child.Items {
				merged = append(merged, part.Items...)
			}
		default:
			child.Key, child.Line = key.Value, int32(key.Line)
			n.Add(child)
		}
	}
	if merged == nil {
		return nil
	}
	own := map[string]bool{}
	for _, item := range n.Items {
		own[item.Key] = true
	}
	for _, item := range merged {
		if !own[item.Key] {
			own[item.Key] = true
			n.Add(item)
		}
	}
	return nil
}

type jsonParser struct {
	*parser
	*json.Decoder
	text         []byte
	offset, line int
}

func (p *parser) json(text []byte) (*Node, error) {
	j := &jsonParser{parser: p, Decoder: json.NewDecoder(bytes.NewReader(text)), text: text, line: 1}
	// Only a whole decode knows where a syntax error is.
	var syntax *json.SyntaxError
	if err := json.Unmarshal(text, &struct{}{}); errors.As(err, &syntax) {
		return nil, input.Errorf("%s:%d: not valid JSON (%v); check the commas, brackets and quotes near there", p.name, j.lineAt(max(0, int(syntax.Offset)-1)), err)
	}
	j.UseNumber()
	return j.value(0)
}

func (j *jsonParser) lineAt(offset int) int {
	j.line += bytes.Count(j.text[j.offset:offset], []byte("\n"))
	j.offset = offset
	return j.line
}

func (j *jsonParser) value(depth int) (*Node, error) {
	token, err := j.Token()
	if err != nil {
		return nil, input.Errorf("%s:%d: not valid JSON (%v); check it near there", j.name, j.line, err)
	}
	n, err := j.node(j.lineAt(int(j.InputOffset())), depth)
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case string:
		n.Kind, n.Raw = Quoted, token
	case json.Number:
		n.Kind, n.Raw = Bare, string(token)
	case bool:
		n.Kind, n.Raw = Bare, fmt.Sprint(token)
	case json.Delim:
		if n.Kind = List; token == '{' {
			n.Kind = Map
		}
		return n, j.fill(n, depth)
	}
	return n, nil
}

func (j *jsonParser) fill(n *Node, depth int) error {
	for j.More() {
		var key string
		if n.Kind == Map {
			token, _ := j.Token() // The syntax has been checked.
			key, _ = token.(string)
			if err := j.checkKey(key, len(n.Items), j.line); err != nil {
				return err
			}
		}
		child, err := j.value(depth + 1)
		if err != nil {
			return err
		}
		child.Key = key
		n.Add(child)
	}
	_, err := j.Token()
	return err
}
