package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// layoutFlags change a scenario without editing its file.
type layoutFlags struct {
	flags             *pflag.FlagSet
	buffers           []string
	noBuffers         bool
	capacity, mode    string
	until             string
	window, lookahead int
	limits            line.Limits
}

func (f *layoutFlags) register(flags *pflag.FlagSet) {
	f.flags = flags
	flags.StringArrayVar(&f.buffers, "buffer", nil, "add a buffer as `GATES:PLACES`, such as weld:3, entry:2, 2,3:sizes=1,2,3, weld:lanes=5x6 or weld:lanes=6,4,inline; repeatable")
	flags.BoolVar(&f.noBuffers, "no-buffers", false, "remove the scenario's own buffers")
	flags.StringVar(&f.capacity, "capacity", "", "give every conveyor room for `N` jobs, or unlimited")
	flags.StringVar(&f.mode, "mode", "", "demand `MODE`: static, semi-dynamic, nearly-dynamic or dynamic")
	flags.IntVar(&f.window, "window", 0, "let any of the first `N` waiting jobs enter; implies --mode nearly-dynamic")
	flags.IntVar(&f.lookahead, "lookahead", 0, "let policies see only `N` further jobs; implies --mode dynamic, unless the mode is nearly-dynamic")
	flags.StringVar(&f.until, "until", "", "end the run at this `TIME`, such as 480 or 8h; none lifts the scenario's own end")
	flags.IntVar(&f.limits.Up, "limit-up", 0, "let a job gain at most `N` positions at a gate; 0 is no limit")
	flags.IntVar(&f.limits.Down, "limit-down", 0, "let a job lose at most `N` positions at a gate; 0 is no limit")
}

// apply changes the scenario. Usual is the demand mode where neither the scenario nor a flag names one.
func (f *layoutFlags) apply(s *scenarios.Scenario, usual line.Mode) error {
	var faults input.Error
	p := &s.Problem
	if f.noBuffers {
		p.Line.Buffers = nil
	}
	own := len(p.Line.Buffers)
	for _, spec := range f.buffers {
		if err := addBuffer(&p.Line, spec); err != nil {
			faults.Add("--buffer %s: %v", spec, err)
		}
	}
	if n, err := strconv.Atoi(f.capacity); err == nil && n >= 0 || f.capacity == "unlimited" {
		for i := range p.Line.Stations[1:] {
			c := &p.Line.Stations[i].Conveyor
			c.Limited, c.Capacity = err == nil, n
		}
	} else if f.capacity != "" {
		faults.Add("--capacity: %q is no capacity; write 0 or more, or unlimited", f.capacity)
	}
	d := &p.Demand
	if strings.EqualFold(f.until, "none") {
		d.Until = 0
	} else if f.flags.Changed("until") {
		if err := s.SetUntil(f.until); err != nil {
			faults.Add("--until: %v", err)
		}
	}
	d.Mode = cmp.Or(f.askedMode(d.Mode), d.Mode, usual)
	if f.mode != "" && d.Mode != line.NearlyDynamic {
		d.Window = 0
	}
	if f.mode != "" && !d.Mode.Online() {
		d.Lookahead = 0
	}
	for name, field := range map[string][2]*int{
		"window": {&d.Window, &f.window}, "lookahead": {&d.Lookahead, &f.lookahead}, "limit-up": {&p.Limits.Up, &f.limits.Up}, "limit-down": {&p.Limits.Down, &f.limits.Down},
	} {
		if f.flags.Changed(name) {
			*field[0] = *field[1]
		}
	}
	var found line.Faults
	if faults.OrNil() == nil && errors.As(p.Validate(), &found) {
		var messages []string
		for _, fault := range found {
			messages = append(messages, f.faultOrigin(s, fault.Path, own)+": "+fault.Message)
		}
		// One flag can make many like lanes or places.
		for _, message := range slices.Compact(messages) {
			faults.Add("%s", message)
		}
	}
	return faults.OrNil()
}

// askedMode is the mode that the flags name or need, if any.
func (f *layoutFlags) askedMode(own line.Mode) line.Mode {
	switch {
	case f.mode != "":
		return line.Mode(f.mode)
	case f.window > 0:
		return line.NearlyDynamic
	case f.flags.Changed("lookahead") && !own.Online():
		return line.Dynamic
	}
	return ""
}

// modeNotes says where the demand mode shows policies more, or leaves them less choice, than the user may think.
func (f *layoutFlags) modeNotes(d *line.Demand, stream bool) (notes []string) {
	mode := cmp.Or(d.Mode, line.Static)
	if !mode.Online() && (d.Lookahead > 0 || stream && f.mode == "") {
		regardless := ""
		if d.Lookahead > 0 {
			regardless = ", whatever the lookahead"
		}
		notes = append(notes, fmt.Sprintf("in %s mode the policies know all jobs in advance%s; --mode dynamic limits what they see", mode, regardless))
	}
	if mode != line.NearlyDynamic && d.Window > 1 {
		notes = append(notes, fmt.Sprintf("the window has no effect in %s mode; --mode nearly-dynamic uses it", mode))
	}
	return notes
}

// limitNotes says where the limits on moves do not hold although the user may think so.
func limitNotes(p *line.Problem) []string {
	const atEntry = "to limit moves at the entry, use mode semi-dynamic or dynamic, and give the line a buffer with after: [entry]"
	switch {
	case p.Limits == line.Limits{}:
		return nil
	case len(p.Line.Buffers) == 0:
		return []string{"the limits have no effect, since they apply at gates and the line has none; " + atEntry}
	case !p.Demand.Mode.FixedEntry():
		return []string{"the limits apply at gates, and not to the entry order, which this demand mode leaves to the policy; " + atEntry}
	}
	return nil
}

// conveyorNotes names the conveyors that the inline buffers of --buffer put out of use.
func (f *layoutFlags) conveyorNotes(l *line.Line) (notes []string) {
	own := len(l.Buffers) - len(f.buffers)
	for _, stop := range l.Route() {
		if stop.Buffer >= own && l.Buffers[stop.Buffer].Inline && stop.Column >= 0 && stop.Conveyor != (line.Conveyor{}) {
			notes = append(notes, fmt.Sprintf("the conveyor after %q is not used, since every job passes through the inline buffer there", stop.Name))
		}
	}
	return notes
}

// faultOrigin names the flag behind a fault, since the scenario was sound without flags.
func (f *layoutFlags) faultOrigin(s *scenarios.Scenario, path string, own int) string {
	var at int
	if _, err := fmt.Sscanf(path, "buffers[%d]", &at); err == nil && at >= own {
		return "--buffer " + f.buffers[at-own]
	}
	if strings.Contains(path, ".conveyor") {
		return "--capacity against " + s.Where(path)
	}
	flags := map[string]string{"demand.mode": "--mode", "demand.until": "--until", "demand.window": "--window", "demand.lookahead": "--lookahead", "limits.up": "--limit-up", "limits.down": "--limit-down"}
	return cmp.Or(flags[path], "with these flags, "+s.Where(path))
}
