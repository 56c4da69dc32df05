package scenarios

import (
	"math"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
)

// Buffer reports whether the knob is a [BufferKnob], and returns the name that follows it, if any.
func (k Knob) Buffer() (name string, ok bool) {
	kind, name, _ := strings.Cut(string(k), ":")
	return name, Knob(kind) == BufferKnob
}

// resized returns a copy of the scenario in which a buffer holds so many jobs.
func (s *Scenario) resized(name string, size float64) (*Scenario, error) {
	at, err := s.findBuffer(name)
	if err != nil {
		return nil, err
	}
	changed, buffers := *s, slices.Clone(s.Problem.Line.Buffers)
	// Validate knows the true limits. This one only keeps a slip of the hand from filling the memory.
	const most = 1_000_000
	switch b := &buffers[at]; {
	case !(size >= 0 && size <= most) || size != math.Trunc(size):
		return nil, input.Errorf("%v is no size for the buffer %q; write how many jobs it holds, as a whole number such as %d", size, b.Name, 2*b.Capacity())
	case size == 0 && b.Inline:
		return nil, input.Errorf("every job passes through the buffer %q, so it cannot have a size of 0; begin with 1", b.Name)
	case size == 0:
		buffers = slices.Delete(buffers, at, at+1)
	case int(size) == b.Capacity():
	case len(b.Lanes) > 0:
		b.Lanes = evenLanes(len(b.Lanes), int(size))
	default:
		b.Places = likePlaces(b.Places, int(size))
	}
	changed.Problem.Line.Buffers = buffers
	if err := changed.Problem.Validate(); err != nil {
		return nil, input.Errorf("the buffer %q cannot have a size of %v; use another\n%v", s.Problem.Line.Buffers[at].Name, size, err)
	}
	return &changed, nil
}

func (s *Scenario) findBuffer(name string) (int, error) {
	var names []string
	for _, b := range s.Problem.Line.Buffers {
		names = append(names, b.Name)
	}
	switch at := slices.Index(names, name); {
	case names == nil:
		return 0, input.Errorf("%s has no buffer to resize; add one under buffers, or with --buffer", s.Name)
	case name == "" && len(names) == 1:
		return 0, nil
	case name == "":
		return 0, input.Errorf("%s has %d buffers; name the one to resize, as in %s:%s", s.Name, len(names), BufferKnob, names[0])
	case at < 0:
		return 0, input.Errorf("%s has no buffer named %q; %s", s.Name, name, spell.Hint(name, names))
	default:
		return at, nil
	}
}

// evenLanes keeps the number of lanes, as long as each gets a job.
func evenLanes(count, jobs int) []int {
	lanes := make([]int, min(count, jobs))
	for k := range lanes {
		lanes[k] = (jobs + len(lanes) - 1 - k) / len(lanes)
	}
	return lanes
}

// likePlaces keeps the shares of the sizes, and always one of the largest, so that every job that had a place still has one.
func likePlaces(given []float64, count int) []float64 {
	sorted, places := slices.Sorted(slices.Values(given)), make([]float64, count)
	for k := range places {
		places[count-1-k] = sorted[len(sorted)-1-k*len(sorted)/count]
	}
	return places
}
