// Package tree is a YAML or JSON document that remembers where each value stood, and
// collects everything that is wrong with it.
package tree

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Kind says what a node holds.
type Kind uint8

// The kinds of node.
const (
	// Missing stands for a key that is absent or null, so that readers need no nil checks.
	Missing Kind = iota
	// Bare is a scalar without quotes, which may be a number. Quoted is always text.
	Bare
	Quoted
	List
	Map
)

// reading is what a reader took a bare scalar for. JSON has to tell the id 007 from the time 007.
type reading uint8

const (
	unread reading = iota
	asText
	asNumber
)

// Node is one value.
type Node struct {
	Kind   Kind
	blank  bool // nothing at all follows the key
	read   reading
	Line   int32
	index  int32
	Key    string
	Raw    string
	Items  []*Node
	parent *Node
	doc    *document // set at the root
}

// Has reports whether the value is there.
func (n *Node) Has() bool { return n.Kind != Missing }

// Get returns the value under a key.
func (n *Node) Get(key string) *Node {
	if n.Kind == Map {
		for _, item := range n.Items {
			if item.Key == key {
				return item
			}
		}
	}
	return &Node{Key: key, Line: n.Line, parent: n}
}

// Path returns the keys that lead to the node, as in "stations[1].setup.time".
func (n *Node) Path() string {
	switch {
	case n.parent == nil:
		return ""
	case n.parent.Kind == List && n.Key == "":
		return fmt.Sprintf("%s[%d]", n.parent.Path(), n.index)
	}
	return strings.TrimPrefix(n.parent.Path()+"."+n.Key, ".")
}

// Find follows a path as far as the document goes.
func (n *Node) Find(path string) *Node {
	for _, step := range strings.FieldsFunc(path, func(r rune) bool { return r == '.' || r == '[' }) {
		k, err := strconv.Atoi(strings.TrimSuffix(step, "]"))
		switch indexed := err == nil && strings.HasSuffix(step, "]"); {
		case !indexed:
			n = n.Get(step)
		case n.Kind == List && k >= 0 && k < len(n.Items):
			n = n.Items[k]
		default:
			return n
		}
	}
	return n
}

// Walk visits n and all values under it, in the order of the document.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, item := range n.Items {
		item.Walk(visit)
	}
}

// Add appends items to a list, and returns the list.
func (n *Node) Add(items ...*Node) *Node {
	for _, item := range items {
		item.parent, item.index = n, int32(len(n.Items))
		n.Items = append(n.Items, item)
	}
	return n
}

// Set puts a value under a key, and returns the map. A nil value removes the key.
func (n *Node) Set(key string, value *Node) *Node {
	n.Kind = Map
	at := slices.IndexFunc(n.Items, func(item *Node) bool { return item.Key == key })
	switch {
	case value == nil && at >= 0:
		n.Items = slices.Delete(n.Items, at, at+1)
	case value == nil:
	case at >= 0:
		value.Key, value.parent, n.Items[at] = key, n, value
	default:
		n.Append(key, value)
	}
	return n
}

// Append is [Node.Set] for a key that the map does not have, which it need not search for.
func (n *Node) Append(key string, value *Node) *Node {
	value.Key = key
	return n.Add(value)
}

// Clone returns a copy that shares no node with n.
func (n *Node) Clone() *Node {
	clone := *n
	clone.Items, clone.parent = nil, nil
	for _, item := range n.Items {
		clone.Add(item.Clone())
	}
	return &clone
}

// NewMap returns an empty map.
func NewMap() *Node { return &Node{Kind: Map} }

// NewList returns an empty list.
func NewList() *Node { return &Node{Kind: List} }

// Text returns a scalar that is text.
func Text(text string) *Node { return &Node{Kind: Quoted, Raw: text} }

// Number returns a scalar that is a number.
func Number[T int | float64](x T) *Node {
	return &Node{Kind: Bare, Raw: strconv.FormatFloat(float64(x), 'f', -1, 64)}
}

// ListOf returns the list of the converted values.
func ListOf[T any](values []T, convert func(T) *Node) *Node {
	list := NewList()
	for _, v := range values {
		list.Add(convert(v))
	}
	return list
}
