package main

import (
	"io"
	"strings"
	"testing"
)

func TestGeneratedCasesAreThoseOfTheReferences(t *testing.T) {
	b := &bench{ctx: t.Context(), log: io.Discard}
	for k, listed := range []float64{534.5, 495.6, 491.3} {
		if got := b.strict(b.fiveStationCase(fiveStationCases[k]), "fifo", 0).Objective; got != listed {
			t.Errorf("five stations, case %d: the listed order gives %v, want %v (%v)", k, got, listed, b.err)
		}
	}
	c := tenStationCases[0]
	if got := b.strict(b.tenStationCase(c), "exact", 0); !got.Optimal || got.Objective != c.reference {
		t.Errorf("ten stations: got %v, want a proof of %v (%v)", got.Objective, c.reference, b.err)
	}
}

func TestAQuickLookSaysThatItIsOne(t *testing.T) {
	var out strings.Builder
	err := run(t.Context(), strings.Fields("thesis blocking studies files luck --every 100 --time-scale 0.002 --file taillard:ta001=1278"), &out, io.Discard)
	if err != nil || strings.Count(out.String(), "Not the full benchmark") != 5 || !strings.Contains(out.String(), "| I22 |") {
		t.Errorf("%v\n%s", err, &out)
	}
	if err := run(t.Context(), strings.Fields("files --file missing.txt"), io.Discard, io.Discard); err == nil {
		t.Error("a missing file went unnoticed")
	}
}
