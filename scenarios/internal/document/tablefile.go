package document

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/linesim/linesim/internal/safefile"
	"github.com/linesim/linesim/internal/tree"
)

// placesOf returns what a relative demand.file can mean in the scenario of this name: the file as seen from the folder
// as it is written, from that folder behind any links, and from the folder of the file that the name is a link to.
func placesOf(file, scenario string) []string {
	places := []string{filepath.Join(filepath.Dir(scenario), file)}
	written, _ := filepath.Split(scenario)
	if folder, err := safefile.RealFolder(written); err == nil {
		places = append(places, filepath.Join(folder, file))
	}
	if target, err := safefile.Target(scenario); err == nil {
		places = append(places, filepath.Join(filepath.Dir(target), file))
	}
	return places
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// decodeTableFile reads the table that demand.file names in the scenario of this name.
func (s *Scenario) decodeTableFile(n *tree.Node, scenario string) {
	file := n.String()
	places := []string{file}
	if !filepath.IsAbs(file) {
		// A scenario that was written on Windows should open elsewhere.
		places = slices.Concat(placesOf(file, scenario), placesOf(strings.ReplaceAll(file, `\`, "/"), scenario))
	}
	at := slices.IndexFunc(places, exists)
	if at < 0 && strings.ContainsFunc(file, func(r rune) bool { return unicode.IsControl(r) || r == '\u2028' || r == '\u2029' }) {
		n.Fail(`there is no file %q, since between double quotes a backslash begins an escape such as \n or \t; write / in its place`, file)
		return
	}
	if at < 0 && tree.HasCurlyQuotes(file) {
		n.Fail("there is no file %s; check the name", file)
		return
	}
	path := places[max(0, at)]
	if other := slices.IndexFunc(places, func(place string) bool { return exists(place) && !sameFile(place, path) }); other >= 0 {
		s.note("%s: %s is read, but by way of a link the name also fits %s; if that is meant, write its whole path", n.Where(), path, places[other])
	}
	n.FailWith(s.readTable(path))
}

// reach returns demand.file for a scenario of this name. It is relative if that finds the table by whichever name the scenario is opened.
func reach(table, scenario string) string {
	whole, _ := filepath.Abs(table)
	from, _ := filepath.Abs(filepath.Dir(scenario))
	tableFolder, base := filepath.Split(table)
	tableFolder, errTable := safefile.RealFolder(tableFolder)
	written, _ := filepath.Split(scenario)
	folder, errFolder := safefile.RealFolder(written)
	// What is not there yet has no links to follow.
	unknown := errTable != nil || errFolder != nil || !exists(table)
	resolved := filepath.Join(tableFolder, base)
	for _, way := range [][2]string{{from, whole}, {folder, resolved}} {
		path, err := filepath.Rel(way[0], way[1])
		if err != nil || safefile.IsStream(scenario) {
			continue
		}
		if unknown || !slices.ContainsFunc(placesOf(path, scenario), func(place string) bool { return !sameFile(place, table) }) {
			return filepath.ToSlash(path)
		}
	}
	if unknown {
		return whole
	}
	return resolved
}
