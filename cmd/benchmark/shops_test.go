package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestShopTablesReadTheirFolder(t *testing.T) {
	data := t.TempDir()
	write := func(name, text string) {
		path := filepath.Join(data, "hybrid", name)
		if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(text), 0o600) != nil {
			t.Fatal("cannot write", path)
		}
	}
	write("tiny.txt", "3\n2\n2 2\n4 4\n4 4\n4 4\n")
	write("bounds.csv", "instance,best_known\ntiny.txt,10\n")
	args := []string{"hybrid", "buffered", "--every", "100", "--time-scale", "0.001", "--data", data}
	var out strings.Builder
	if err := run(t.Context(), args, &out, io.Discard); err != nil || !strings.Contains(out.String(), "+20.00%") || !strings.Contains(out.String(), "200 × 20") {
		t.Errorf("%v\n%s", err, &out)
	}
	write("bounds.csv", "instance,best_known\ntiny.txt,soon\n")
	if err := run(t.Context(), args, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), "bounds.csv:2") {
		t.Errorf("a bad value gives %v", err)
	}
}
