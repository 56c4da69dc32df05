package tree

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// YAML returns the document with short maps and lists on one line each.
func (n *Node) YAML() ([]byte, error) {
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	root := n.toYAML(0)
	root.Style = 0
	if err := encoder.Encode(root); err != nil {
		return nil, err
	}
	err := encoder.Close()
	return out.Bytes(), err
}

func (n *Node) toYAML(depth int) *yaml.Node {
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: n.Raw}
	switch n.Kind {
	case Missing:
		y.Value = "null"
	case Quoted:
		y.Tag = "!!str"
	case List, Map:
		if y.Kind = yaml.SequenceNode; n.Kind == Map {
			y.Kind = yaml.MappingNode
		}
		if n.height() == 1 || n.height() == 2 && n.Kind == Map && depth > 1 {
			y.Style = yaml.FlowStyle
		}
		for _, item := range n.Items {
			if n.Kind == Map {
				y.Content = append(y.Content, &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: item.Key})
			}
			y.Content = append(y.Content, item.toYAML(depth+1))
		}
	case Bare:
	}
	return y
}

func (n *Node) height() (height int) {
	if n.Kind != List && n.Kind != Map {
		return 0
	}
	for _, item := range n.Items {
		height = max(height, item.height())
	}
	return height + 1
}

// JSON returns the document with lists of scalars on one line each.
func (n *Node) JSON() []byte { return append(n.appendJSON(nil, "\n"), '\n') }

func quote(out []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // A string always encodes.
	return append(out, quoted...)
}

func (n *Node) appendJSON(out []byte, indent string) []byte {
	switch n.Kind {
	case Missing:
		return append(out, "null"...)
	case Bare, Quoted:
		return n.appendScalar(out)
	case List, Map:
	}
	brackets, inner := "[]", indent+"  "
	if n.Kind == Map {
		brackets = "{}"
	}
	if n.height() == 1 {
		indent, inner = "", " "
	}
	out = append(out, brackets[0])
	for k, item := range n.Items {
		if k > 0 {
			out = append(out, ',')
		}
		if k > 0 || indent != "" {
			out = append(out, inner...)
		}
		if n.Kind == Map {
			out = append(quote(out, item.Key), ": "...)
		}
		out = item.appendJSON(out, inner)
	}
	return append(append(out, indent...), brackets[1])
}

func (n *Node) appendScalar(out []byte) []byte {
	if n.Kind == Quoted {
		return quote(out, n.Raw)
	}
	if json.Valid([]byte(n.Raw)) {
		return append(out, n.Raw...)
	}
	// YAML allows numbers such as .5 and 05, which JSON spells differently.
	number := n.read == asNumber || n.read == unread && strings.ContainsAny(n.Raw, ".+")
	if x, err := strconv.ParseFloat(n.Raw, 64); number && err == nil && x-x == 0 {
		return strconv.AppendFloat(out, x, 'f', -1, 64)
	}
	return quote(out, n.Raw)
}
