// Package spell helps with mistyped names.
package spell

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known name closest to the given one, and whether it is close enough to be a slip.
func Nearest(name string, known []string) (nearest string, near bool) {
	const longest = 80
	name = strings.ToLower(name[:min(len(name), longest)])
	least := 2 * longest
	for _, candidate := range known {
		if d := levenshtein.ComputeDistance(name, strings.ToLower(candidate[:min(len(candidate), longest)])); d < least {
			nearest, least = candidate, d
		}
	}
	// Names with no letter in common are not alike, however short.
	return nearest, least <= min(3, (len(name)+2)/3) && least < max(len(name), len(nearest))
}

// Hint is the mend for an unknown name.
func Hint(name string, known []string) string {
	const mostListed = 14
	nearest, near := Nearest(name, known)
	switch {
	case near:
		return fmt.Sprintf("did you mean %q?", nearest)
	case len(known) == 0:
		return "there are none to choose from"
	case len(known) > mostListed:
		return fmt.Sprintf("the nearest is %q", nearest)
	}
	return fmt.Sprintf("the nearest is %q, of %s", nearest, strings.Join(known, ", "))
}
