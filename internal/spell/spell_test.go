package spell

import (
	"slices"
	"testing"
)

func TestHint(t *testing.T) {
	known := []string{"travel", "capacity"}
	for _, c := range []struct{ got, want string }{
		{Hint("Capcity", known), `did you mean "capacity"?`},
		{Hint("level", known), `the nearest is "travel", of travel, capacity`},
		{Hint("level", slices.Repeat(known, 10)), `the nearest is "travel"`},
		{Hint("a", []string{"b"}), `the nearest is "b", of b`},
		{Hint("level", nil), "there are none to choose from"},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}
