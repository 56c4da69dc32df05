package taillard

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestFirstInstance(t *testing.T) {
	var first []int
	for _, times := range Times(1)[:5] {
		first = append(first, times[0])
	}
	if got := fmt.Sprint(first); got != "[54 83 15 71 77]" {
		t.Errorf("the first station of ta001 begins %s", got)
	}
}

func TestPublishedSeeds(t *testing.T) {
	list, err := os.ReadFile("../../../shared/data/taillard.csv")
	if err != nil {
		t.Skip("the published list is not beside the checkout")
	}
	for number := 1; number <= Count; number++ {
		jobs, stations := Size(number)
		if row := fmt.Sprintf("ta%03d,%d,%d,%d,", number, jobs, stations, seeds[number-1]); !strings.Contains(string(list), row) {
			t.Errorf("the list has no %s", row)
		}
	}
}
