package scenarios

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

func page(t testing.TB, name string) string {
	t.Helper()
	// A checkout on Windows may have other line ends.
	return strings.ReplaceAll(string(must(os.ReadFile("../docs/"+name))(t)), "\r", "")
}

func blocks(t testing.TB, name, language string) (found []string) {
	t.Helper()
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page(t, name), -1) {
		found = append(found, match[1])
	}
	if found == nil {
		t.Fatalf("%s has no %s block", name, language)
	}
	return found
}

// referenceScenarios lays each example of the reference over its first.
func referenceScenarios(t testing.TB) (texts []string) {
	t.Helper()
	all := blocks(t, "scenario.md", "yaml")
	for _, block := range all {
		doc := must(tree.Parse("first", []byte(all[0])))(t)
		for _, item := range must(tree.Parse("block", []byte(block)))(t).Items {
			doc.Set(item.Key, item)
		}
		texts = append(texts, string(must(doc.YAML())(t)))
	}
	return texts
}

func TestReferenceExamplesLoad(t *testing.T) {
	all := referenceScenarios(t)
	for _, text := range all {
		if s, err := Parse("s.yaml", []byte(text)); err != nil || s.Notes != nil {
			t.Errorf("an error (%v) or a note for:\n%s", err, text)
		}
	}
	for _, plan := range blocks(t, "files.md", "json") {
		must(ReadPlan(write(t, t.TempDir(), "plan.json", plan), &parsed(t, all[0]).Problem))(t)
	}
}

func TestJobTableExampleLoads(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "orders.csv", blocks(t, "job-tables.md", "csv")[0])
	for _, text := range blocks(t, "job-tables.md", "yaml") {
		jobs := must(Load(write(t, folder, "s.yaml", text)))(t).Problem.Demand.Jobs
		equal(t, each(jobs, id)+", "+each(jobs, arrival)+", "+each(jobs, times), "4711-1 4711-2 4712, 0 0 20, [2.5 4] [2.5 4] [1.5 4]")
	}
}

func TestDocumentedCellsAreRead(t *testing.T) {
	for heading, column := range map[string]int{"## Numbers and durations": 1, "## Dates and clock times": 2} {
		_, section, _ := strings.Cut(page(t, "job-tables.md"), heading)
		section, _, _ = strings.Cut(section, "\n## ")
		tried := 0
		for row := range strings.Lines(section) {
			if !strings.HasPrefix(row, "| ") {
				continue
			}
			for _, match := range regexp.MustCompile("`([0-9A-Z][^`]*)`").FindAllStringSubmatch(strings.Split(row, "|")[column], -1) {
				cells, text := &cell.Reader{Settings: cell.Settings{Unit: time.Minute}, Note: func(string, ...any) {}}, match[1]
				if tried++; strings.Contains(row, "dates: excel") {
					cells.Dates = "excel"
				}
				if column == 1 {
					must(cells.Duration(text))(t)
				} else if !must(cells.Moment(text, true))(t).IsClock {
					t.Errorf("%q is not read as a clock time", text)
				}
			}
		}
		if tried == 0 {
			t.Errorf("no examples under %q", heading)
		}
	}
}
