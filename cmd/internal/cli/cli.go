// Package cli is the linesim command: its flags, its messages and its exit status.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/sirupsen/logrus"
	"github.com/spf13/cobra"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
)

// release is set by the linker in release archives.
var release string

var errInterrupted = errors.New("interrupted")

// app is the state of one call.
type app struct {
	log    *logrus.Logger
	config string
	quiet  bool
	// begun tells the errors of a command from those of its usage.
	begun bool
	// parameters come from the settings file, in the form that --set takes.
	parameters []string
	// presets names the flags that were set by that file or the environment.
	presets []string
	// inputs must not be overwritten.
	inputs      []string
	interrupted <-chan struct{}
}

// Main runs the command line of the process, and returns its exit status.
func Main() int {
	// A stream keeps so little alive that the collector would otherwise run all the time. These pages are never touched.
	ballast := make([]byte, 4<<20)
	defer runtime.KeepAlive(ballast)
	ctx := watchSignals()

	a := &app{log: logrus.New(), interrupted: ctx.Done()}
	a.log.SetFormatter(plainLog{})
	command, err := a.root().ExecuteContextC(ctx)
	if err == nil && ctx.Err() != nil || errors.Is(err, context.Canceled) {
		err = errInterrupted
	}
	var bad *input.Error
	var faults line.Faults
	switch {
	case err == nil:
		return 0
	case !a.begun:
		a.log.Errorf("%s\nSee %s --help.", strings.TrimSpace(err.Error()), command.CommandPath())
		return 2
	case errors.As(err, &bad), errors.As(err, &faults):
		a.log.Error(err)
		return 2
	}
	a.log.Error(err)
	return 1
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "linesim",
		Short: "Simulate a production line in which buffers change the order of the jobs",
		Long: "linesim simulates a production line that makes many models, and in which buffers let jobs overtake each other. " +
			"A policy decides which job goes next; linesim run --help explains the choices.\n\n" +
			"A SCENARIO describes the line, its jobs and what a run costs. It is a YAML or JSON file, a benchmark file, taillard:ta001 to ta120, or one of\n  example:" + strings.Join(scenarios.Examples(), ", example:"),
		Example: "  linesim run example:paint-shop\n  linesim init line.yaml\n  linesim stress example:stress\n  linesim invest example:invest --html invest.html",
		Version: version(), SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(command *cobra.Command, _ []string) error {
			a.begun = true
			return a.readSettings(command)
		},
	}
	root.PersistentFlags().StringVar(&a.config, "config", "", "settings `FILE` (default: linesim/config.yaml in the user's configuration folder)")
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "show no notes and no progress")
	root.SetFlagErrorFunc(mendFlag)
	fitHelp(root)
	root.AddCommand(a.runCommand(), a.replayCommand(), a.stressCommand(), a.investCommand(), a.checkCommand(), a.initCommand(), a.generateCommand())
	for _, command := range root.Commands() {
		command.Flags().SortFlags = false
		takeAsTyped(command.Flags())
	}
	takeAsTyped(root.PersistentFlags())
	return root
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); release == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return release
}

// arguments checks the number of arguments against those in the command's usage line.
func arguments(command *cobra.Command, args []string) error {
	names := strings.Fields(command.Use)[1:]
	if len(args) > len(names) {
		return fmt.Errorf("%q is one argument too many; %s", args[len(names)], mendSurplus(command, args[0], args[len(names)]))
	}
	if len(args) < len(names) && !strings.HasPrefix(names[len(args)], "[") {
		return fmt.Errorf("%s is missing; write linesim %s", names[len(args)], command.Use)
	}
	return nil
}

// mendSurplus says where an argument that is too many may belong.
func mendSurplus(command *cobra.Command, first, surplus string) string {
	switch {
	case command.Flags().Changed("policy") && policy.Check(policyName(surplus), nil) == nil:
		return "join policies with commas and no spaces, as in --policy fifo,least-setup"
	case isTableName(surplus) && command.Name() == "run":
		return fmt.Sprintf("write linesim replay %s %s, or name the table under demand.file", first, surplus)
	case isTableName(surplus) && command.Use == command.Name()+" SCENARIO":
		return "name the table in the scenario, under demand.file"
	}
	return "write linesim " + command.Use
}

// unlessInterrupted gives up on a read, because a file may be huge and a pipe may never deliver.
func unlessInterrupted[T any](interrupted <-chan struct{}, read func() (*T, error)) (*T, error) {
	var value *T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-interrupted:
		return nil, context.Canceled
	}
}

func (a *app) note(text string) { a.log.Info(text) }

// plainLog writes messages for people, without time stamps or control characters.
type plainLog struct{}

func (plainLog) Format(e *logrus.Entry) ([]byte, error) {
	prefix := map[logrus.Level]string{logrus.ErrorLevel: "error: ", logrus.WarnLevel: "warning: ", logrus.InfoLevel: "note: "}[e.Level]
	text := prefix + plain.Lines(e.Message)
	// In a log, a message stays on its line, where a search finds all of it.
	if width := knownWidth(os.Stderr); width > 0 {
		text = fitted(text, width, "  ")
	}
	return []byte(text + "\n"), nil
}
