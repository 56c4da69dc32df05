package tree

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
	yaml4 "go.yaml.in/yaml/v4"

	"github.com/linesim/linesim/internal/input"
)

// The patterns find what the YAML library refuses, or takes for part of a key, although its meaning is plain.
var (
	// The library knows only version 1.1. The two differ in which words are numbers or truth values, and that is not left to it.
	laterVersion = regexp.MustCompile(`^((?:\s|#.*\n|%TAG.*\n)*%YAML[ \t]+1\.)[2-9]\b`)
	// lineFront is the indentation, any dashes and the first key of a line, where no-break spaces can only be meant as spaces.
	lineFront = regexp.MustCompile(`(?m)^\p{Zs}*(?:-\p{Zs}+)*(?:[\w.$-]+:\p{Zs}+)?`)
	anySpace  = regexp.MustCompile(`\p{Zs}`)
	// tabbedGap is a line without content whose tabs the library takes for indentation.
	tabbedGap = regexp.MustCompile(`(?m)^ *\t[ \t]*(#.*)?$`)
)

func tidyYAML(text []byte) []byte {
	if at := laterVersion.FindSubmatchIndex(text); at != nil {
		text = bytes.Clone(text)
		text[at[3]] = '1'
	}
	for _, space := range []string{"\u00a0", "\u2007", "\u202f", "\u3000"} {
		if bytes.Contains(text, []byte(space)) {
			return lineFront.ReplaceAllFunc(text, func(front []byte) []byte { return anySpace.ReplaceAll(front, []byte(" ")) })
		}
	}
	return text
}

// firstTwo reads up to two documents. One that is not there has no content.
func firstTwo[N any](decoder interface{ Decode(any) error }) (first, second N, err error) {
	if err = decoder.Decode(&first); err == nil {
		err = decoder.Decode(&second)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return first, second, err
}

// documents asks version 3 of the library first, since released scenarios were read by it. Version 4
// reads more of YAML 1.2, and tells both where it stopped and where the construct began that it was reading.
func documents(text []byte) (first, second *yaml.Node, err error) {
	if first, second, err := firstTwo[yaml.Node](yaml.NewDecoder(bytes.NewReader(text))); err == nil {
		return &first, &second, nil
	}
	first4, second4, err := firstTwo[yaml4.Node](yaml4.NewDecoder(bytes.NewReader(text)))
	if err != nil {
		return nil, nil, err
	}
	anchors := map[*yaml4.Node]*yaml.Node{}
	return asVersion3(&first4, anchors), asVersion3(&second4, anchors), nil
}

func asVersion3(n *yaml4.Node, anchors map[*yaml4.Node]*yaml.Node) *yaml.Node {
	y := &yaml.Node{Kind: yaml.Kind(n.Kind), Style: yaml.Style(n.Style), Tag: n.Tag, Value: n.Value, Line: n.Line, Alias: anchors[n.Alias]}
	if n.Anchor != "" {
		anchors[n] = y
	}
	for _, item := range n.Content {
		y.Content = append(y.Content, asVersion3(item, anchors))
	}
	return y
}

func (p *parser) yaml(text []byte) (*Node, error) {
	text = tidyYAML(text)
	first, second, err := documents(text)
	// Such a line could be part of a text of several lines, so it is changed only in a file that cannot be read as it is.
	if err != nil && bytes.IndexByte(text, '\t') >= 0 && tabbedGap.Match(text) {
		text = tabbedGap.ReplaceAll(text, []byte("$1"))
		first, second, err = documents(text)
	}
	switch {
	case err != nil:
		return nil, yamlFault(text, err).in(p.name, "YAML")
	case first.Content == nil:
		return nil, input.Errorf("%s: the file has only comments; check that it is the right one, and was saved", p.name)
	case second.Content != nil && second.Content[0].Tag != "!!null":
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
			if child.blank && key.Style == 0 && y.Style == yaml.FlowStyle {
				child.splitKey()
			}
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

// splitKey reads {due:5} as it was meant. To YAML, without a space after the colon, that is one key without a value.
func (n *Node) splitKey() {
	key, value, _ := strings.Cut(n.Key, ":")
	if value = strings.TrimSpace(value); key != "" && value != "" && !strings.ContainsAny(value, `"'`) {
		n.Key, n.Raw, n.Kind, n.blank = strings.TrimSpace(key), value, Bare, false
	}
}
