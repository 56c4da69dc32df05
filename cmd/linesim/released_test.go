package main

import (
	"bytes"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var record = flag.String("record", "", "store what this released `binary` writes, in the archives of testdata/released that hold no outputs yet")

// storedPrefix marks the files of an archive that a released binary wrote, and that a call must write again.
const storedPrefix = "stored/"

// TestReleased holds the command to what released versions wrote. Each archive lists calls, one a line, after a word:
//
//	figures  standard output and each new file keep all their fields and values
//	fields   they keep their fields; this is for optimizers, whose results may improve
//	flags    the help text keeps its flags, with their kind of value and default
//	input    the released binary made the call, and its files are inputs of the later calls
func TestReleased(t *testing.T) {
	names, err := filepath.Glob("testdata/released/*/*.txtar")
	if err != nil || len(names) == 0 {
		t.Fatal("no stored outputs", err)
	}
	for _, name := range names {
		title := filepath.Base(filepath.Dir(name)) + "/" + filepath.Base(name)
		t.Run(title, func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(name)
			if err != nil {
				t.Fatal(err)
			}
			folder, stored := unpack(t, archive)
			switch {
			case len(stored) > 0:
				checkCalls(t, title, archive, folder, stored)
			case *record != "":
				recordCalls(t, archive, folder)
				if err := os.WriteFile(name, txtar.Format(archive), 0o600); err != nil {
					t.Fatal(err)
				}
			default:
				t.Fatal("the archive holds no outputs; run this test with -record")
			}
		})
	}
}

// agingLines have a machine that starts at a random age. The first release started it new, which gave too few failures.
var agingLines = []string{"02", "07", "09", "12", "14", "17", "19", "22", "24", "27", "29", "32", "37", "39"}

// loadValue matches a load in compact JSON.
var loadValue = regexp.MustCompile(`"load":[^,}]*`)

// holdsOrIsCorrected is holds, but for the values that the first release got wrong. Their fields must still be there.
func holdsOrIsCorrected(archive string, c call, old, now []byte) error {
	switch {
	case slices.ContainsFunc(agingLines, func(number string) bool { return archive == "69a3155/line-"+number+".txtar" }):
		return holds("fields", old, now)
	case archive == "69a3155/stress.txtar" && !slices.Contains(c.args, "--journal"):
		// It took the load from short runs, which fill and empty the line. Its journals still report that load.
		old, now = loadValue.ReplaceAll(old, []byte(`"load":0`)), loadValue.ReplaceAll(compact(now), []byte(`"load":0`))
	}
	return holds(c.kind, old, now)
}

func unpack(t *testing.T, archive *txtar.Archive) (folder string, stored map[string][]byte) {
	t.Helper()
	inputs, stored := &txtar.Archive{}, map[string][]byte{}
	for _, file := range archive.Files {
		if strings.HasPrefix(file.Name, storedPrefix) {
			stored[file.Name] = file.Data
		} else {
			inputs.Files = append(inputs.Files, file)
		}
	}
	folder = t.TempDir()
	if err := txtar.Write(inputs, folder); err != nil {
		t.Fatal(err)
	}
	return folder, stored
}

type call struct {
	kind, prefix string
	args         []string
}

func calls(archive *txtar.Archive) (all []call) {
	for row := range strings.Lines(string(archive.Comment)) {
		if words := strings.Fields(row); len(words) > 0 && words[0] != "#" {
			all = append(all, call{words[0], fmt.Sprint(storedPrefix, len(all)+1, "/"), words[1:]})
		}
	}
	return all
}

func checkCalls(t *testing.T, title string, archive *txtar.Archive, folder string, stored map[string][]byte) {
	t.Helper()
	for _, c := range calls(archive) {
		if c.kind == "input" {
			continue
		}
		for _, file := range c.run(t, "linesim", folder) {
			if want, ok := stored[c.prefix+file.Name]; !ok && strings.Contains(file.Name, "/records-") {
				// A journal may gain runs for parts of a result that the release did not have.
				continue
			} else if !ok {
				t.Errorf("linesim %s wrote %s, which the release did not", strings.Join(c.args, " "), file.Name)
			} else if err := holdsOrIsCorrected(title, c, want, file.Data); err != nil {
				t.Errorf("linesim %s: %s: %v", strings.Join(c.args, " "), file.Name, err)
			}
			delete(stored, c.prefix+file.Name)
		}
	}
	for name := range stored {
		t.Errorf("%s is no longer written", name)
	}
}

func recordCalls(t *testing.T, archive *txtar.Archive, folder string) {
	t.Helper()
	for _, c := range calls(archive) {
		for _, file := range c.run(t, *record, folder) {
			if c.kind != "input" {
				file.Name, file.Data = c.prefix+file.Name, compact(file.Data)
			} else if file.Name == "stdout" {
				continue
			}
			archive.Files = append(archive.Files, file)
		}
	}
}

// run returns standard output and the files that the call made or changed.
func (c call) run(t *testing.T, binary, folder string) []txtar.File {
	t.Helper()
	before := readFolder(t, folder)
	var stderr bytes.Buffer
	command := exec.Command(binary, c.args...)
	command.Dir, command.Stderr, command.Env = folder, &stderr, []string{"HOME=" + folder, "GORACE=" + os.Getenv("GORACE")}
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("linesim %s: %v\n%s", strings.Join(c.args, " "), err, &stderr)
	}
	files := []txtar.File{{Name: "stdout", Data: stdout}}
	for _, file := range readFolder(t, folder) {
		unchanged := false
		for _, old := range before {
			unchanged = unchanged || old.Name == file.Name && bytes.Equal(old.Data, file.Data)
		}
		if !unchanged {
			files = append(files, file)
		}
	}
	return files
}

func readFolder(t *testing.T, folder string) (files []txtar.File) {
	t.Helper()
	root := os.DirFS(folder)
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(root, name)
		files = append(files, txtar.File{Name: name, Data: data})
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
