package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/page"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// runCall is a call of run or replay.
type runCall struct {
	options
	plan, start, savePlan string
	trace, events         string
	speed                 float64
	warmUp                int
	hindsight             bool
	// together reports that the runs share one pass over a stream.
	together bool
}

const runHelp = `Simulate the line once under each policy, and show the figures side by side.

A policy decides which job goes next:
  fifo         keeps the order
  overflow     keeps it too, but parks a job that blocks its station
  least-setup  gathers jobs with the same setup, such as one colour
  level        spreads out the options that have spacing rules
  restore      brings back the listed order
  edd, spt     take the earliest due date, or the least work
  auto         searches for the lowest objective
  exact        proves the best plan for about a dozen jobs
ga, cascade and multistart are searches from the research literature.

The demand mode says in which order jobs enter, and what a policy knows:
  static          any order; all jobs are known
  semi-dynamic    the listed order; all jobs are known
  dynamic         the listed order; --lookahead jobs are known ahead
  nearly-dynamic  the same, with a choice among the first --window jobs

A gate is the access to a buffer, and goes by the station in front of it.`

func (a *app) runCommand() *cobra.Command {
	m := &runCall{options: options{app: a}}
	command := &cobra.Command{
		Use: "run SCENARIO", Short: "Simulate under one or more policies, side by side", Args: arguments, RunE: m.run,
		Long: runHelp,
		Example: `  linesim run example:paint-shop
  linesim run line.yaml --policy fifo,least-setup,auto --html report.html
  linesim run line.yaml --policy exact --time-limit 30s --save-plan plan.json
  linesim run taillard:ta001 --buffer 2:3 --strict`,
	}
	m.register(command)
	return command
}

func (a *app) replayCommand() *cobra.Command {
	m := &runCall{options: options{app: a}}
	command := &cobra.Command{
		Use: "replay SCENARIO STREAM", Short: "Feed a recorded or live stream of jobs through the line", Args: arguments, RunE: m.run,
		Long: "Feed a table of jobs through the scenario's line. " +
			"STREAM is a CSV, TSV, xlsx, ods, Excel XML, HTML or JSON Lines file, also packed with gzip, or - for standard input.\n" +
			"Policies know only what the demand mode shows them; it is dynamic unless the scenario or --mode says otherwise.",
		Example: `  linesim replay line.yaml orders.csv --lookahead 10 --hindsight
  linesim replay line.yaml orders.xlsx --policy least-setup --speed 60
  tail -n +1 -f orders.csv | linesim replay line.yaml - --policy auto --events -`,
	}
	m.register(command)
	return command
}

func (m *runCall) register(command *cobra.Command) {
	m.options.register(command, "fifo", "auto")
	flags := command.Flags()
	flags.StringVar(&m.plan, "plan", "", "follow the plan in `FILE`, after any --policy")
	flags.StringVar(&m.start, "start-plan", "", "let optimizers start from the plan in `FILE`")
	flags.StringVar(&m.savePlan, "save-plan", "", "write the orders of the last run to `FILE`")
	flags.StringVar(&m.trace, "trace", "", "write the visits of the last run to `FILE` as CSV")
	flags.StringVar(&m.events, "events", "", "write the moves and decisions of the last run to `FILE` as JSON lines; - replaces the result")
	flags.Float64Var(&m.speed, "speed", 0, "pace the run at `N` times real time, with a live view on a terminal")
	flags.BoolVar(&m.hindsight, "hindsight", false, "in the dynamic modes, add the result for the same jobs known in advance")
	warmUpFlag(command, &m.warmUp)
}

func warmUpFlag(command *cobra.Command, jobs *int) {
	command.Flags().IntVar(jobs, "warm-up", 0, "leave the first `JOBS` out of throughput, mean flow time and work in progress")
}

func (m *runCall) checkAgainst(s *scenarios.Scenario, stream bool) error {
	var faults input.Error
	online := s.Problem.Demand.Mode.Online()
	if m.hindsight && !online {
		faults.Add("--hindsight: in this demand mode the policies know all jobs already; remove the flag, or use --mode dynamic")
	}
	if m.plan != "" && online && stream || m.start != "" && online {
		faults.Add("--plan and --start-plan need all jobs in advance; use --mode semi-dynamic or static")
	}
	if m.plan != "" && online && !stream && s.OpenEnded() {
		faults.Add("--plan needs all jobs in advance, and these come until the run ends; give demand.generate.count, or use --mode semi-dynamic or static")
	}
	if online && s.Problem.Demand.Until > 0 && (m.hindsight || m.savePlan != "") {
		faults.Add("--hindsight and --save-plan need every job to be run, and until ends the run sooner; remove it, or write --until none")
	}
	if m.warmUp < 0 || !stream && !s.OpenEnded() && m.warmUp >= s.Jobs() {
		faults.Add("--warm-up: %d is out of range; write 0 or more, and fewer than there are jobs", m.warmUp)
	}
	if !(m.speed >= 0) || math.IsInf(m.speed, 0) {
		faults.Add("--speed: %v is no speed; write how many times faster than the real line to run, such as 60", m.speed)
	} else if m.speed > 0 && s.TimeUnit == 0 {
		faults.Add("--speed needs to know how long a unit of time is; add time_unit: s, min or h to the scenario")
	}
	return faults.OrNil()
}

func (m *runCall) run(command *cobra.Command, args []string) error {
	streamed := len(args) > 1
	if streamed && isTableName(args[0]) {
		return input.Errorf("%s looks like a job table, but the scenario comes first; write linesim replay %s %[1]s", args[0], args[1])
	}
	s, err := m.scenario(args[0], streamed)
	if err != nil {
		return err
	}
	if err := m.checkAgainst(s, streamed); err != nil {
		return err
	}
	if m.plan != "" && !command.Flags().Changed("policy") {
		m.policies = nil
	}
	m.inputs = append(append(m.inputs, m.plan, m.start), args[1:]...)
	names := map[string]string{"--save-plan": m.savePlan, "--trace": m.trace, "--html": m.html, eventsFlag: m.events}
	files, err := m.openOutputs(names)
	if err != nil {
		return err
	}
	defer files.discard()
	ctx, stop := context.WithCancel(command.Context())
	defer stop()
	request := &compare.Request{
		Scenario: s, Policies: m.policies, Plan: m.plan, Start: m.start, Seed: m.search.Seed, WarmUp: m.warmUp,
		Record: m.hindsight || m.savePlan != "", Timed: streamed, Progress: m.progress, Note: m.note,
	}
	summary := report.NewDemandSummary(&s.Problem.Line)
	if streamed {
		stream, err := m.openStream(s, args[1])
		if err != nil {
			return err
		}
		defer func() { _ = stream.Close() }()
		// The end of the run may be known only now.
		if err := m.checkAgainst(stream.scenario, streamed); err != nil {
			return err
		}
		request.Scenario, request.Stream, request.Piped, request.Read = stream.scenario, stream.Stream, stream.piped, summary.Add
	}
	request.Drawn = func(p *line.Problem, source sim.Source) sim.Source { return summary.Follow(p, source, demandSample) }
	m.together = streamed && s.Problem.Demand.Mode.Online()
	watchers, err := m.newObservers(stop, s, files)
	if err != nil {
		return err
	}
	request.Watch = watchers.watch
	outcome, err := request.Run(ctx)
	if err = errors.Join(watchers.close(), err); err != nil {
		return err
	}
	if m.hindsight && ctx.Err() == nil {
		if err := request.AddHindsight(ctx, outcome); err != nil {
			return err
		}
	}
	about := m.about(ctx, s)
	r := report.Runs(about, request.Scenario, outcome)
	if !slices.ContainsFunc(outcome.Runs, func(run *compare.Run) bool { return run.Cut }) {
		m.warn(r, slices.Concat(summary.Warnings(s, len(m.policies) > 1), m.warmUpWarnings(outcome), holdWarnings(outcome)), m.events != "-")
	}
	// The trace may go to standard output too, where the result must not land within one of its rows.
	err = files.finish("--trace", func(io.Writer) error { return watchers.trace.Flush() })
	if m.events != "-" {
		err = errors.Join(err, m.show(r))
	}
	sheet := page.Page{Report: r, About: about, Scenario: s, Command: m.repeat(command.Name(), args, command.Flags())}
	return errors.Join(err, files.finish("--save-plan", func(w io.Writer) error { return m.writePlan(w, request, outcome) }),
		files.finish("--html", func(w io.Writer) error { return sheet.WriteRuns(w, outcome, watchers.recordings) }))
}

// warmUpWarnings finds what cannot be refused beforehand: a stream, scrap or an early end that leaves no job to measure.
func (m *runCall) warmUpWarnings(outcome *compare.Outcome) (warnings []string) {
	after := ""
	if m.warmUp > 0 {
		after = fmt.Sprint(" after a warm-up of ", m.warmUp)
	}
	for _, run := range outcome.Runs {
		if run.Jobs <= m.warmUp {
			warnings = append(warnings, fmt.Sprintf("under %s no job left the line%s, so throughput and the mean times are given as 0", run.Policy, after))
		}
	}
	return warnings
}

func (m *runCall) writePlan(w io.Writer, request *compare.Request, outcome *compare.Outcome) error {
	file, again, err := request.SavedPlan(outcome)
	if err != nil {
		return err
	}
	last := outcome.Runs[len(outcome.Runs)-1]
	if slices.ContainsFunc(outcome.Runs, func(run *compare.Run) bool { return run.Objective < last.Objective }) {
		m.note("the saved plan is that of " + last.Policy + ", the last run; to save a better one, name its policy last")
	}
	if change := firstChange(last, again); change != "" {
		cause := "a plan settles turns earlier than " + last.Policy + " did, and parks only the jobs that are overtaken"
		if slices.ContainsFunc(request.Scenario.Problem.Line.Stations, func(s line.Station) bool { return s.Rework.Share > 0 || s.Rework.Scrap > 0 }) {
			cause = "a plan cannot say how " + last.Policy + " answered rework and scrap"
		}
		m.log.Warnf("the saved orders give %s, because %s", change, cause)
	}
	_, err = w.Write(file)
	return err
}

// firstChange names the figure that matters most among those that differ between two runs, or returns "".
func firstChange(was, is *compare.Run) string {
	for _, f := range []struct {
		words   string
		was, is float64
	}{
		{"an objective of", was.Objective, is.Objective}, {"a makespan of", was.Makespan, is.Makespan},
		{"a setup cost of", was.SetupCost, is.SetupCost}, {"violations of", was.Violations, is.Violations},
		{"parkings of", float64(was.JobChanges), float64(is.JobChanges)},
	} {
		if f.was != f.is {
			return fmt.Sprintf("%s %s, not %s", f.words, report.Number(f.is), report.Number(f.was))
		}
	}
	return ""
}
