package document

import (
	"maps"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/policy"
)

// decodePolicies hands the keys on unseen, since package policy defines them.
func decodePolicies(policies *tree.Node, settings *policy.Settings) {
	var set func(n *tree.Node, prefix string)
	set = func(n *tree.Node, prefix string) {
		for _, item := range n.Entries() {
			if item.Kind == tree.Map {
				set(item, prefix+item.Key+".")
			} else {
				item.FailWith(settings.Set(prefix+item.Key, item.String()))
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
