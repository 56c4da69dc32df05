package document

import (
	"maps"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/policy"
)

// decodePolicies hands the keys on unseen, since package policy defines them.
func (s *Scenario) decodePolicies(policies *tree.Node) {
	settings := &s.Policies
	var set func(n *tree.Node, prefix string)
	set = func(n *tree.Node, prefix string) {
		for _, item := range n.Entries() {
			switch key := prefix + item.Key; {
			case item.Kind == tree.Map:
				set(item, key+".")
			case key == "hold.duration" && isDuration(item.Raw):
				// Package policy knows no time unit.
				item.FailWith(settings.Set(key, s.decodeTime(item).String()))
			default:
				item.FailWith(settings.Set(key, item.String()))
			}
		}
	}
	set(policies, "")
	policies.FailWith(settings.Validate())
}

func encodePolicies(settings *policy.Settings) *tree.Node {
	n, changed := tree.NewMap(), settings.Changed()
	for _, key := range slices.Sorted(maps.Keys(changed)) {
		setNested(n, key, &tree.Node{Kind: tree.Bare, Raw: changed[key]})
	}
	return orNothing(n)
}

func setNested(n *tree.Node, path string, value *tree.Node) *tree.Node {
	key, rest, nested := strings.Cut(path, ".")
	if nested {
		value = setNested(n.Get(key), rest, value)
	}
	return n.Set(key, value)
}
