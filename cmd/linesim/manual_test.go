package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	// A block becomes a file if the sentence before it ends in "as `NAME`:".
	fencedBlock    = regexp.MustCompile("(?s)(?:as `([\\w.-]+)`:\n\n)?```(\\w*)\n(.*?)```")
	commandInTable = regexp.MustCompile("(?m)^\\| [^|`]+ \\| `(linesim \\w+ example:[^`]+)`")
	localLink      = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	heading        = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor    = regexp.MustCompile(`[^\pL\pN -]`)
)

func manualPages(t *testing.T) map[string]string {
	t.Helper()
	names, err := filepath.Glob("../../docs/*.md")
	pages := map[string]string{}
	for _, name := range append(names, "../../README.md") {
		text, failure := os.ReadFile(name)
		if err != nil || failure != nil {
			t.Fatal(err, failure)
		}
		pages[filepath.ToSlash(name)] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return pages
}

// asScript runs the linesim commands of a page's sh blocks and tables. The lines of a text block must be in the last command's output.
// That holds on amd64 only: other processors round differently, which can send a search another way.
// A block that no text block follows shows only that its commands work, which takes little search.
func asScript(page string) (script string) {
	var files string
	ran := false
	blocks := fencedBlock.FindAllStringSubmatch(page, -1)
	for k, match := range blocks {
		name, kind, body := match[1], match[2], match[3]
		if name != "" {
			files += fmt.Sprintf("-- %s --\n%s", name, body)
			continue
		}
		if kind == "sh" && k+1 < len(blocks) && blocks[k+1][2] == "text" {
			script += "env LINESIM_EFFORT=\n"
		} else if kind == "sh" {
			script += "env LINESIM_EFFORT=200\n"
		}
		for row := range strings.Lines(body) {
			if row = strings.TrimSpace(row); kind == "sh" && strings.HasPrefix(row, "linesim ") {
				script, ran = script+"exec "+row+"\n", true
			} else if kind == "text" && ran && row != "" && row != "…" {
				// The output may break its lines elsewhere.
				pattern := strings.Join(strings.Fields(regexp.QuoteMeta(row)), `\s+`)
				script += "[amd64] stdout '" + strings.ReplaceAll(pattern, "'", "''") + "'\n"
			}
		}
	}
	for _, match := range commandInTable.FindAllStringSubmatch(page, -1) {
		script, ran = script+"env LINESIM_EFFORT=200\nexec "+match[1]+"\n", true
	}
	if !ran {
		return ""
	}
	return script + files
}

func TestCommandsOfTheManual(t *testing.T) {
	if testing.Short() {
		t.Skip("the searches whose output the manual shows take their default effort")
	}
	orders, err := os.ReadFile("../../docs/orders.csv")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for name, page := range manualPages(t) {
		if script := asScript(page); script != "" {
			if strings.Contains(page, "](orders.csv)") {
				script += "-- orders.csv --\n" + string(orders)
			}
			if err := os.WriteFile(filepath.Join(folder, filepath.Base(name)+".txtar"), []byte(script), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	runScripts(t, folder)
}

func TestLinksOfTheManual(t *testing.T) {
	pages := manualPages(t)
	for name, page := range pages {
		for _, link := range localLink.FindAllStringSubmatch(page, -1) {
			target := name
			if link[1] != "" {
				target = filepath.ToSlash(filepath.Join(filepath.Dir(name), link[1]))
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", name, err)
			}
			if link[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(pages[target], -1), func(h []string) bool {
				return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == link[2]
			}) {
				t.Errorf("%s: %s has no heading for #%s", name, target, link[2])
			}
		}
	}
}
