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
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// layoutFlags change a scenario without editing its file.
type layoutFlags struct {
	flags             *pflag.FlagSet
	buffers           []string
	noBuffers         bool
	capacity, mode    string
	window, lookahead int
	limits            line.Limits
}

func (f *layoutFlags) register(flags *pflag.FlagSet) {
	f.flags = flags
	flags.StringArrayVar(&f.buffers, "buffer", nil, "add a buffer as `GATES:PLACES`, such as weld:3, entry:2 or 2,3:sizes=1,2,3; repeatable")
	flags.BoolVar(&f.noBuffers, "no-buffers", false, "remove the scenario's own buffers")
	flags.StringVar(&f.capacity, "capacity", "", "give every conveyor room for `N` jobs, or unlimited")
	flags.StringVar(&f.mode, "mode", "", "demand `MODE`: static, semi-dynamic, nearly-dynamic or dynamic")
	flags.IntVar(&f.window, "window", 0, "let any of the first `N` waiting jobs enter; implies --mode nearly-dynamic")
	flags.IntVar(&f.lookahead, "lookahead", 0, "let policies see only `N` further jobs; implies --mode dynamic, unless the mode is nearly-dynamic")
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
		for _, fault := range found {
			faults.Add("%s: %s", f.faultOrigin(s, fault.Path, own), fault.Message)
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

// faultOrigin names the flag behind a fault, since the scenario was sound without flags.
func (f *layoutFlags) faultOrigin(s *scenarios.Scenario, path string, own int) string {
	var at int
	if _, err := fmt.Sscanf(path, "buffers[%d]", &at); err == nil && at >= own {
		return "--buffer " + f.buffers[at-own]
	}
	if strings.Contains(path, ".conveyor") {
		return "--capacity against " + s.Where(path)
	}
	flags := map[string]string{"demand.mode": "--mode", "demand.window": "--window", "demand.lookahead": "--lookahead", "limits.up": "--limit-up", "limits.down": "--limit-down"}
	return cmp.Or(flags[path], "with these flags, "+s.Where(path))
}

func addBuffer(l *line.Line, spec string) (err error) {
	at := strings.LastIndexByte(spec, ':')
	if at < 0 {
		return errors.New("the places are missing; write GATES:PLACES, such as 2:3 or weld,paint:sizes=1,2")
	}
	var b line.Buffer
	if b.Places, err = parsePlaces(spec[at+1:]); err != nil {
		return err
	}
	gates := []string{line.Entry}
	for _, station := range l.Stations {
		gates = append(gates, station.Name)
	}
	for gate := range strings.SplitSeq(spec[:at], ",") {
		if n, err := strconv.Atoi(gate); !slices.Contains(gates, gate) {
			if err != nil || n < 0 || n >= len(gates) {
				return fmt.Errorf("%q is neither the name nor the number of a station; %s", gate, spell.Hint(gate, gates[:len(gates)-1]))
			}
			gate = gates[n]
		}
		b.After = append(b.After, gate)
	}
	b.Name = "after " + strings.Join(b.After, "+")
	if b.After[0] == line.Entry {
		b.Name = "at " + strings.Join(b.After, "+")
	}
	l.Buffers = append(l.Buffers, b)
	return nil
}

func parsePlaces(text string) (places []float64, _ error) {
	const most = 1000
	sizes, sized := strings.CutPrefix(text, "sizes=")
	if !sized {
		n, err := strconv.Atoi(text)
		if err != nil || n < 1 || n > most {
			return nil, fmt.Errorf("%q is no number of places; write 1 to %d, or their sizes as sizes=1,2,3", text, most)
		}
		return slices.Repeat([]float64{line.AnySize}, n), nil
	}
	for word := range strings.SplitSeq(sizes, ",") {
		size, err := strconv.ParseFloat(word, 64)
		if word == "any" {
			size = line.AnySize
		} else if err != nil {
			return nil, fmt.Errorf("%q is no size; write a number or any", word)
		}
		places = append(places, size)
	}
	return places, nil
}
