package spell

import (
	"slices"
	"strings"
	"testing"
)

func TestHint(t *testing.T) {
	known := []string{"travel", "capacity"}
	for _, c := range []struct{ got, want string }{
		{Hint("Capcity", known), `did you mean "capacity"?`},
		{Hint("level", known), "the choices are travel, capacity"},
		{Hint("level", slices.Repeat(known, 21)), "the choices are " + strings.Repeat("travel, capacity, ", 19) + "travel, capacity and 2 more"},
		{Hint("a", []string{"b"}), "the choices are b"},
		{Hint("level", nil), "there are none to choose from"},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}

func TestOnlySlipsAreNear(t *testing.T) {
	known := []string{"name", "time", "setup", "share", "machines", "colour", "variability"}
	for typed, want := range map[string]string{
		"nmae": "name", "tme": "time", "set-up": "setup", "mashine": "machines", "color": "colour", "varaibilty": "variability",
		"lane": "", "type": "", "takt": "", "speed": "", "store": "", "shape_x": "", "availability": "",
	} {
		if got, near := Nearest(typed, known); near != (want != "") || near && got != want {
			t.Errorf("%q: got %q (%v), want %q", typed, got, near, want)
		}
	}
}
