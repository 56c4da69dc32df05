package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
)

// mostInFlag keeps a slip of the finger from filling the memory before the line is validated.
const mostInFlag = 1000

// addBuffer reads a value of --buffer.
func addBuffer(l *line.Line, spec string) (err error) {
	var b line.Buffer
	for _, suffix := range []string{",inline", ":inline"} {
		if at := len(spec) - len(suffix); at >= 0 && strings.EqualFold(spec[at:], suffix) {
			spec, b.Inline = spec[:at], true
		}
	}
	at := strings.LastIndexByte(spec, ':')
	if at < 0 {
		return errors.New("the places are missing; write GATES:PLACES, such as 2:3, weld,paint:sizes=1,2 or weld:lanes=5x6,inline")
	}
	room := strings.ToLower(spec[at+1:])
	if lanes, found := strings.CutPrefix(room, "lanes="); found {
		b.Lanes, err = parseLanes(lanes)
	} else {
		b.Places, err = parsePlaces(room)
	}
	if err != nil {
		return err
	}
	if b.After, err = parseGates(l, spec[:at]); err != nil {
		return err
	}
	for _, other := range l.Buffers {
		if at := slices.IndexFunc(b.After, func(gate string) bool { return slices.Contains(other.After, gate) }); at >= 0 {
			return fmt.Errorf("the gate after %q already leads to buffer %q, and a station has one gate; name another station, or add --no-buffers to replace the scenario's own", b.After[at], other.Name)
		}
	}
	b.Name = "after " + strings.Join(b.After, "+")
	if b.After[0] == line.Entry {
		b.Name = "at " + strings.Join(b.After, "+")
	}
	l.Buffers = append(l.Buffers, b)
	return nil
}

func parseGates(l *line.Line, text string) (named []string, _ error) {
	gates := []string{line.Entry}
	for _, station := range l.Stations {
		gates = append(gates, station.Name)
	}
	for gate := range strings.SplitSeq(text, ",") {
		if !slices.Contains(gates, gate) {
			gate = spell.Keyword(gate, line.Entry)
		}
		if n, err := strconv.Atoi(gate); !slices.Contains(gates, gate) {
			if err != nil || n < 0 || n >= len(gates) {
				return nil, fmt.Errorf("%q is neither the name nor the number of a station; %s", gate, spell.Hint(gate, gates[:len(gates)-1]))
			}
			gate = gates[n]
		}
		named = append(named, gate)
	}
	return named, nil
}

func parsePlaces(text string) (places []float64, _ error) {
	sizes, sized := strings.CutPrefix(text, "sizes=")
	if !sized {
		n, err := strconv.Atoi(text)
		if err != nil || n < 1 || n > mostInFlag {
			return nil, fmt.Errorf("%q is no number of places; write 1 to %d, their sizes as sizes=1,2,3, or lanes as lanes=5x6, and then ,inline if every job passes through", text, mostInFlag)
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

// parseLanes leaves the limits on the lengths to the line's validation.
func parseLanes(text string) (lanes []int, _ error) {
	for word := range strings.SplitSeq(strings.NewReplacer("×", "x").Replace(text), ",") {
		first, second, repeated := strings.Cut(word, "x")
		if !repeated {
			first, second = "1", first
		}
		count, errCount := strconv.Atoi(first)
		length, errLength := strconv.Atoi(second)
		switch {
		case errCount != nil || errLength != nil:
			return nil, fmt.Errorf("%q is no length for a lane; write lanes=5x6 for 5 lanes of 6 jobs, or each length as in lanes=6,6,4", word)
		case count < 1 || count > mostInFlag:
			return nil, fmt.Errorf("%d is no number of lanes; write how many there are in front of the x, such as lanes=5x6", count)
		}
		lanes = append(lanes, slices.Repeat([]int{length}, count)...)
	}
	return lanes, nil
}
