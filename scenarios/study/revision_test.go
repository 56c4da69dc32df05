package study_test

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/study"
	"github.com/linesim/linesim/scenarios/study/internal/journal"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

var (
	firstRevision = journal.Revision{Simulation: 1, Search: 1}
	// laterRevisions go by what an error or a warning says of a journal of the first.
	laterRevisions = map[string]journal.Revision{
		"an earlier revision (revision 1 of the simulation, where this linesim has 2)": {Simulation: 2, Search: 1},
		"an earlier revision (revision 1 of the searches, where this linesim has 2)":   {Simulation: 1, Search: 2},
	}
)

func setRevision(t *testing.T, r journal.Revision) {
	t.Helper()
	before := runs.CurrentRevision
	runs.CurrentRevision = r
	t.Cleanup(func() { runs.CurrentRevision = before })
}

// released returns a copy of a journal that the first release wrote.
func released(t *testing.T, name string) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("testdata", "journal-v1", name))); err != nil {
		t.Fatal(err)
	}
	return folder
}

func readFolder(t *testing.T, folder string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, e := range entries {
		text, err := os.ReadFile(filepath.Join(folder, e.Name()))
		if err != nil {
			t.Fatal(err)
		}
		files[e.Name()] = string(text)
	}
	return files
}

// editFiles changes the files whose names begin with prefix.
func editFiles(t *testing.T, folder, prefix string, edit func(string) string) {
	t.Helper()
	for name, text := range readFolder(t, folder) {
		if strings.HasPrefix(name, prefix) {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(edit(text)), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func dropLastLine(text string) string {
	return text[:strings.LastIndex(strings.TrimSpace(text), "\n")+1]
}

func TestAFinishedJournalOfAnEarlierRevisionIsReportedFromItsRecords(t *testing.T) {
	eachStudy(t, func(t *testing.T, name string, run func(context.Context, study.Options) (any, error)) {
		folder := released(t, name)
		setRevision(t, firstRevision)
		want, _ := finish(t, run, study.Options{Journal: folder})
		// A stress study warns that the first release measured fewer metrics, whatever the revision.
		if figures, _, warned := strings.Cut(want, `,"warnings":`); warned {
			want = figures + "}"
		}
		for cause, later := range laterRevisions {
			setRevision(t, later)
			notes := ""
			got, done := finish(t, run, study.Options{Journal: folder, Note: func(text string) { notes += text }})
			figures, warnings, _ := strings.Cut(got, `,"warnings":`)
			if figures+"}" != want || done != 0 || !strings.Contains(warnings, cause) || !strings.Contains(notes, cause) {
				t.Errorf("%+v: %d runs, the warnings %s and the notes %q; same figures: %v", later, done, warnings, notes, figures+"}" == want)
			}
		}
	})
}

func TestAnUnfinishedJournalOfAnEarlierRevisionIsReportedButNotContinued(t *testing.T) {
	eachStudy(t, func(t *testing.T, name string, run func(context.Context, study.Options) (any, error)) {
		folder := released(t, name)
		editFiles(t, folder, "records-", dropLastLine)
		before := readFolder(t, folder)
		for cause, later := range laterRevisions {
			setRevision(t, later)
			for _, o := range []study.Options{{Journal: folder}, {Journal: folder, Shard: 1, Shards: 2}, {Journal: folder, Shard: 2, Shards: 2}} {
				r, err := run(t.Context(), o)
				var bad *input.Error
				if !errors.Is(err, study.ErrOtherRevision) || !errors.As(err, &bad) {
					t.Fatalf("%+v: got %v", later, err)
				}
				for _, want := range []string{folder, cause, "name another folder"} {
					if !strings.Contains(err.Error(), want) {
						t.Errorf("want %q in %q", want, err)
					}
				}
				if got := asJSON(t, r); !strings.Contains(got, `"replications":2,`) {
					t.Errorf("%+v: the result is %.80s", later, got)
				}
			}
		}
		if !maps.Equal(before, readFolder(t, folder)) {
			t.Error("the journal was changed")
		}
		setRevision(t, firstRevision)
		// A study may add runs that the first release did not make.
		_, added := finish(t, run, study.Options{Journal: released(t, name)})
		if _, done := finish(t, run, study.Options{Journal: folder}); done != added+1 {
			t.Errorf("its own revision needs %d runs to finish it", done)
		}
	})
}

func TestRulesGoOnUnderANewRevisionOfTheSearches(t *testing.T) {
	opts := study.StressOptions{Options: study.Options{Journal: t.TempDir()}, Policies: []string{"fifo", "least-setup"}}
	for k, search := range []int{2, 3, 1} {
		setRevision(t, journal.Revision{Simulation: 1, Search: search})
		done := 0
		opts.Replications, opts.Progress = 2+k, func(float64) { done++ }
		// Each replication has a run of each policy with arrivals, and one without.
		if r := stress(t, parse(t, coating), opts); strings.Contains(strings.Join(r.Warnings, " "), "journal") || k > 0 && done != 4 {
			t.Errorf("revision %d does %d runs, with the warnings %q", search, done, r.Warnings)
		}
	}
}

func TestShardsOfDifferentRevisionsAreNotMixed(t *testing.T) {
	eachQuickStudy(t, func(t *testing.T, name string, run func(context.Context, study.Options) (any, error)) {
		later, folder := journal.Revision{Simulation: 1, Search: 2}, t.TempDir()
		setRevision(t, later)
		if _, err := run(t.Context(), study.Options{Journal: folder, Shard: 1, Shards: 2}); !errors.Is(err, study.ErrShardDone) {
			t.Fatal(err)
		}
		before := readFolder(t, folder)
		if !strings.Contains(before["study.json"], `"version": 2`) {
			t.Errorf("the first release would add to %s", before["study.json"])
		}
		setRevision(t, firstRevision)
		_, err := run(t.Context(), study.Options{Journal: folder, Shard: 2, Shards: 2})
		if !errors.Is(err, study.ErrOtherRevision) || !strings.Contains(err.Error(), "a later revision") || !maps.Equal(before, readFolder(t, folder)) {
			t.Errorf("the other shard gives %v", err)
		}
		for file, text := range readFolder(t, released(t, name)) {
			if file != "study.json" {
				if err := os.WriteFile(filepath.Join(folder, file), []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		}
		setRevision(t, later)
		if _, done := finish(t, run, study.Options{Journal: folder}); done == 0 {
			t.Error("records that were copied from the first revision finish the study")
		}
	})
}
