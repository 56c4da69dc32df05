package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	// A block becomes a file if the sentence before it ends in "as `NAME`:".
	fencedBlock = regexp.MustCompile("(?s)(?:as `([\\w.-]+)`:\n\n)?```(\\w*)\n(.*?)```")
	localLink   = regexp.MustCompile(`\]\(([^):#]+)[#)]`)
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
		pages[name] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return pages
}

// asScript runs the linesim commands of a page's sh blocks. The lines of a text block must be in the last command's output.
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
				script += "[amd64] stdout '" + strings.ReplaceAll(regexp.QuoteMeta(row), "'", "''") + "'\n"
			}
		}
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
	folder := t.TempDir()
	for name, page := range manualPages(t) {
		if script := asScript(page); script != "" {
			if err := os.WriteFile(filepath.Join(folder, filepath.Base(name)+".txtar"), []byte(script), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	runScripts(t, folder)
}

func TestLinksOfTheManual(t *testing.T) {
	for name, page := range manualPages(t) {
		for _, link := range localLink.FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(name), link[1])); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
