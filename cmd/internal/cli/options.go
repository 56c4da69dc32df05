package cli

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
)

// options are the flags that run, replay, stress and invest share.
type options struct {
	// gatesMayBeNew lets a policy name gates that the line does not have yet.
	gatesMayBeNew bool
	*app
	layout   layoutFlags
	policies []string
	search   optimizer.Options
	set      []string
	html     string
	display
}

func (o *options) register(command *cobra.Command, policies ...string) {
	flags := command.Flags()
	flags.StringSliceVar(&o.policies, "policy", policies, "`NAMES` from "+strings.Join(policy.Names(), ", ")+"; or a rule for each gate, as in fifo+weld=least-setup+paint=restore")
	flags.BoolVar(&o.search.Strict, "strict", false, "let optimizers use only plans in which no job waits for a place")
	flags.Int64Var(&o.search.Effort, "effort", 0, "search budget of `N` plan evaluations, per policy or per online decision; results repeat")
	flags.DurationVar(&o.search.TimeLimit, "time-limit", 0, "search budget as a `TIME` such as 5s; results do not repeat")
	flags.StringArrayVar(&o.set, "set", nil, "set a policy parameter as `KEY=VALUE`, such as hold.positions=10; repeatable")
	flags.Uint64Var(&o.search.Seed, "seed", 1, "seed `N` of all random draws")
	flags.IntVar(&o.search.Workers, "workers", 0, "use `N` cores (default all)")
	o.display.register(command, cmp.Or(map[string]string{
		"stress": "every figure with its spread, and each rule and conveyor", "invest": "more layouts, every case of the sensitivity, and the method",
	}[command.Name()], "each station, place, lane and rule, and the search's effort"))
	flags.StringVar(&o.html, "html", "", "write the report page to `FILE`")
	o.layout.register(flags)
	_ = command.RegisterFlagCompletionFunc("policy", cobra.FixedCompletions(policy.Names(), cobra.ShellCompDirectiveNoFileComp))
}

func checkFormat(format string) error {
	if slices.Contains(report.Formats(), format) {
		return nil
	}
	return input.Errorf("--format: %q is no format; %s", format, spell.Hint(format, report.Formats()))
}

func (o *options) check() error {
	const mostWorkers = 1024
	var faults input.Error
	if err := checkFormat(o.format); err != nil {
		faults.Take(err)
	}
	if len(o.policies) == 0 {
		faults.Add("--policy names no policy; use any of %s", strings.Join(policy.Names(), ", "))
	}
	for k := range o.policies {
		name := policyName(o.policies[k])
		o.policies[k] = name
		if err := policy.Check(name, nil); err != nil {
			faults.Add("--policy: %v", err)
		} else if slices.Contains(o.policies[:k], name) {
			faults.Add("--policy: %s is listed twice; remove one", name)
		}
	}
	if o.search.Effort < 0 || o.search.TimeLimit < 0 {
		faults.Add("--effort and --time-limit cannot be negative; leave them out for the default budget")
	}
	if o.search.Workers < 0 || o.search.Workers > mostWorkers {
		faults.Add("--workers: %d is out of range; write 1 to %d, or leave it out for all cores", o.search.Workers, mostWorkers)
	}
	return faults.OrNil()
}

// load reads the scenario and applies the flags. With a stream, it leaves the scenario's own jobs alone.
func (a *app) load(name string, layout *layoutFlags, stream bool) (*scenarios.Scenario, error) {
	read, usual := scenarios.Load, line.Mode("")
	if stream {
		read, usual = scenarios.LoadLine, line.Dynamic
	}
	s, err := unlessInterrupted(a.interrupted, func() (*scenarios.Scenario, error) { return read(name) })
	if err != nil {
		return nil, err
	}
	for _, text := range s.Notes {
		a.note(text)
	}
	a.inputs = append(a.inputs, s.Files...)
	if err := layout.apply(s, usual); err != nil {
		return nil, err
	}
	for _, text := range slices.Concat(layout.modeNotes(&s.Problem.Demand, stream), limitNotes(&s.Problem), layout.conveyorNotes(&s.Problem.Line)) {
		a.note(text)
	}
	return s, nil
}

// scenario is load with the flags for the policies.
func (o *options) scenario(name string, stream bool) (*scenarios.Scenario, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	s, err := o.load(name, &o.layout, stream)
	if err != nil {
		return nil, err
	}
	// The nearer to the case, the stronger: the settings file, then the scenario, then --set.
	own := s.Policies.Changed()
	o.parameters = slices.DeleteFunc(o.parameters, func(pair string) bool { return own[strings.Split(pair, "=")[0]] != "" })
	var faults input.Error
	for _, name := range o.policies {
		if err := policy.Check(name, &s.Problem.Line); err != nil && !o.gatesMayBeNew {
			faults.Add("--policy: %v", err)
		}
	}
	for _, pair := range slices.Concat(o.parameters, o.set) {
		key, value, _ := strings.Cut(pair, "=")
		if err := s.SetPolicyParameter(key, value); err != nil {
			faults.Add("--set %s: %v", pair, err)
		}
	}
	if err := s.Policies.Validate(); err != nil && faults.OrNil() == nil {
		faults.Add("--set or the settings file: %v", err)
	}
	o.forOptimizers("strict", "start-plan")
	s.Policies.Search = o.search
	s.Policies.Search.Seed = 0
	return s, faults.OrNil()
}

func (o *options) about(ctx context.Context, s *scenarios.Scenario) report.About {
	return report.NewAbout(version(), s, o.search.Seed, ctx.Err() != nil)
}

// repeat spells out a call with the flags that affect its figures, wherever they were set, but for those to omit.
func (o *options) repeat(verb string, args []string, flags *pflag.FlagSet, omit ...string) string {
	omit = append(omit, "html", "format", "details", "trace", "events", "speed", "save-plan", "save-scenario", "journal", "workers", "quiet", "config")
	words := append([]string{"linesim", verb}, args...)
	for _, pair := range o.parameters {
		words = append(words, "--set", pair)
	}
	flags.VisitAll(func(f *pflag.Flag) {
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		switch {
		case !f.Changed || slices.Contains(omit, f.Name):
		case f.Value.Type() == "bool":
			words = append(words, strings.TrimSuffix("--"+f.Name+"="+values[0], "=true"))
		case f.Value.Type() == "stringSlice":
			words = append(words, "--"+f.Name, strings.Join(values, ","))
		default:
			for _, value := range values {
				words = append(words, "--"+f.Name, value)
			}
		}
	})
	for k, word := range words {
		words[k] = report.ShellWord(word)
	}
	return strings.Join(words, " ")
}
