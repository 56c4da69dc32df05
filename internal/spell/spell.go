// Package spell helps with mistyped names.
package spell

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known name closest to the given one, and whether it is close enough to be a slip.
func Nearest(name string, known []string) (nearest string, near bool) {
	// With more than one slip in about four letters, or more than two in all, other words come
	// within reach: "name" of "lane", and "variability" of "availability".
	const longest, lettersPerSlip, mostSlips = 80, 4, 2
	name = strings.ToLower(name[:min(len(name), longest)])
	least := 2 * longest
	for _, candidate := range known {
		if d := slips(name, strings.ToLower(candidate[:min(len(candidate), longest)])); d < least {
			nearest, least = candidate, d
		}
	}
	letters := max(len(name), len(nearest))
	return nearest, least <= min(mostSlips, (letters+1)/lettersPerSlip)
}

// slips is the edit distance, except that one swap of neighbouring letters counts once.
func slips(a, b string) int {
	k := 0
	for k < min(len(a), len(b)) && a[k] == b[k] {
		k++
	}
	distance := levenshtein.ComputeDistance(a, b)
	if k+1 < min(len(a), len(b)) && a[k] == b[k+1] && a[k+1] == b[k] {
		return min(distance, 1+levenshtein.ComputeDistance(a[k+2:], b[k+2:]))
	}
	return distance
}

// Hint is the mend for an unknown name. It singles out a known name only if that is near.
func Hint(name string, known []string) string {
	const mostListed = 40
	nearest, near := Nearest(name, known)
	switch {
	case near:
		return fmt.Sprintf("did you mean %q?", nearest)
	case len(known) == 0:
		return "there are none to choose from"
	case len(known) > mostListed:
		return fmt.Sprintf("the choices are %s and %d more", strings.Join(known[:mostListed], ", "), len(known)-mostListed)
	}
	return "the choices are " + strings.Join(known, ", ")
}
