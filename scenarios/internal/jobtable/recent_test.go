package jobtable

import (
	"strconv"
	"testing"
)

func TestRecentIDs(t *testing.T) {
	var recent recentIDs
	for k := range 3 * idGeneration {
		if recent.add(strconv.Itoa(k)) {
			t.Fatalf("%d is taken for a repeat", k)
		}
	}
	if !recent.add(strconv.Itoa(2 * idGeneration)) {
		t.Error("a recent id is not found again")
	}
}
