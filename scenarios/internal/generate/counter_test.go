package generate

import (
	"strconv"
	"testing"
)

func TestCounterGivesEachNumberInTurn(t *testing.T) {
	var c counter
	for want := 1; want <= 110_000; want++ {
		if got := c.next(); got != strconv.Itoa(want) {
			t.Fatalf("got %q, want %d", got, want)
		}
	}
}
