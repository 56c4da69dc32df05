package scenarios

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/input"
)

func TestLimits(t *testing.T) {
	list := func(item string, count int) string { return "[" + strings.Repeat(item+",", count) + "]" }
	for want, text := range map[string]string{
		"1001 stations":         "stations: " + list("{}", 1001),
		"1001 buffers":          twoStations + "buffers: " + list("{places: 1000}", 1001),
		"10001 models":          twoStations + "models: " + list("{}", 10001),
		"201 offers":            twoStations + "invest: {offers: " + list("{}", 201) + "}",
		"2000 buffers in all":   twoStations + "invest: {offers: [{buffers: " + list("{}", 2001) + "}]}",
		"1001 places":           twoStations + "buffers: [{places: " + list("1", 1001) + "}]",
		"1001 values":           "stations: [{setup: {values: " + list("v", 1001) + "}}]",
		"limit of 5000000 jobs": twoStations + fmt.Sprintf("demand: {file: %q}", write(t, t.TempDir(), "j.csv", "quantity\n"+strings.Repeat("1000000\n", 6))),
	} {
		_, err := Parse("s.yaml", []byte(text))
		refused(t, err, want)
	}
	large := write(t, t.TempDir(), "large.yaml", "")
	if err := os.Truncate(large, input.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	_, err := Load(large)
	refused(t, err, "limit of 32 MB")
	_, _, err = parsed(t, twoStations+"demand: {generate: {count: 5000001}}").Draw(1)
	refused(t, err, "s.yaml:2: demand.generate.count", "dynamic mode")
}
