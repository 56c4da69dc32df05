package cli

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/safefile"
)

// eventsFlag names the one output that is written in place, so that another program can follow it as it grows.
const eventsFlag = "--events"

// outputs holds the unfinished output files by flag. Opening them first spares a long run that could not be saved.
type outputs map[string]*safefile.File

func (a *app) openOutputs(names map[string]string) (outputs, error) {
	files, flags := outputs{}, slices.Sorted(maps.Keys(names))
	flags = slices.DeleteFunc(flags, func(flag string) bool { return names[flag] == "" })
	for k, flag := range flags {
		name := names[flag]
		if name == "-" && flag == eventsFlag {
			continue
		}
		if name == "-" {
			return nil, input.Errorf("%s: standard output is for the result; name a file", flag)
		}
		if slices.ContainsFunc(a.inputs, func(in string) bool { return in != "" && sameFile(in, name) }) {
			return nil, input.Errorf("%s: %s is an input of this run and would be overwritten; choose another name", flag, name)
		}
		if at := slices.IndexFunc(flags[:k], func(other string) bool { return sameFile(names[other], name) }); at >= 0 {
			return nil, input.Errorf("%s and %s both name %s; choose two names", flags[at], flag, name)
		}
	}
	for _, flag := range flags {
		if flag == eventsFlag {
			continue
		}
		file, err := safefile.Create(names[flag])
		if err != nil {
			files.discard()
			return nil, input.Errorf("%s: %v", flag, err)
		}
		files[flag] = file
	}
	return files, nil
}

func sameFile(a, b string) bool {
	stat := func(name string) (os.FileInfo, error) {
		if name == "-" {
			return os.Stdin.Stat()
		}
		return os.Stat(name)
	}
	first, errA := stat(a)
	second, errB := stat(b)
	if errA == nil && errB == nil {
		return first.Mode().IsRegular() && os.SameFile(first, second)
	}
	// A link may lead to a file that is yet to be written.
	a, errA = safefile.Target(a)
	b, errB = safefile.Target(b)
	if errA != nil || errB != nil || filepath.Base(a) != filepath.Base(b) {
		return false
	}
	first, errA = os.Stat(filepath.Dir(a))
	second, errB = os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// finish fills the file of a flag, if it was given, and puts it in place.
func (files outputs) finish(flag string, fill func(io.Writer) error) error {
	file := files[flag]
	if file == nil {
		return nil
	}
	if err := fill(file); err != nil {
		// A failed write shows again in Commit, which names the file.
		if file.Flush() == nil {
			return err
		}
	}
	return file.Commit()
}

func (files outputs) discard() {
	for _, file := range files {
		file.Discard()
	}
}

// display holds the flags that say how a result is shown.
type display struct {
	format  string
	details bool
}

func (d *display) register(command *cobra.Command, details string) {
	command.Flags().StringVar(&d.format, "format", report.Formats()[0], "`FORMAT` of the result: "+strings.Join(report.Formats(), ", "))
	command.Flags().BoolVar(&d.details, "details", false, "also show "+details)
	_ = command.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(report.Formats(), cobra.ShellCompDirectiveNoFileComp))
}

func (d *display) show(r *report.Report) error {
	r.Width, r.Details = outputWidth(), d.details
	return stdoutError(r.Write(os.Stdout, d.format))
}

func stdoutError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("standard output did not take the result (%w); check the program or the disk behind it", err)
}
