package document

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// timedParameter may be a duration, which is converted here, since package policy knows no time unit.
const timedParameter = "hold.duration"

var keyJoints = strings.NewReplacer("-", "_", " ", "_")

func parameterKey(typed string) string {
	return keyJoints.Replace(strings.ToLower(strings.TrimSpace(typed)))
}

// parameterValue tidies a number, a truth value or a keyword.
func parameterValue(typed string) string {
	return spell.Keyword(spell.Truth(strings.ToLower(tree.Unadorned(typed))), "shift-swap")
}

// SetPolicyParameter sets a parameter that was given outside the file.
func (a *AsRead) SetPolicyParameter(settings *policy.Settings, unit time.Duration, key, value string) error {
	key, value = parameterKey(key), parameterValue(value)
	if key == timedParameter && isDuration(value) {
		cells := a.table.CellReader(unit, &timeaxis.Timing{}, func(string, ...any) {})
		cells.Decimal = "point"
		duration, err := cells.Duration(value)
		if err != nil {
			return fmt.Errorf("%q %w", value, err)
		}
		value = duration.String()
	}
	return settings.Set(key, value)
}

// decodePolicies hands the keys on unseen, since package policy defines them.
func (s *Scenario) decodePolicies(policies *tree.Node) {
	settings := &s.Policies
	var set func(n *tree.Node, prefix string)
	set = func(n *tree.Node, prefix string) {
		for _, item := range n.Entries() {
			switch key := prefix + parameterKey(item.Key); {
			case item.Kind == tree.Map:
				set(item, key+".")
			case key == timedParameter && isDuration(item.Raw):
				item.FailWith(settings.Set(key, s.decodeTime(item).String()))
			default:
				item.FailWith(settings.Set(key, parameterValue(item.String())))
				s.notePoint(item)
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
