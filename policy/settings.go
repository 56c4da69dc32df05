package policy

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/ga"
	"github.com/linesim/linesim/optimizer/hybrid"
)

// Settings holds the parameters of all policies. The zero value gives the defaults.
type Settings struct {
	// Search is passed to the optimizers. In the online modes its budget is per decision.
	Search optimizer.Options
	// Horizon is the most jobs in front of the line, or beyond a buffer's reach, that an online plan takes in; 60 if 0.
	Horizon    int
	Hold       Hold
	GA         ga.Method
	Cascade    hybrid.Cascade
	Multistart hybrid.Multistart
}

// Validate reports parameters that are out of range or do not go together.
func (s *Settings) Validate() error {
	if s.Horizon < 0 || s.Hold.Positions < 0 || s.Hold.Duration < 0 {
		return errors.New("horizon and hold cannot be negative; use 0 for the default")
	}
	return errors.Join(s.GA.Validate(), s.Cascade.Validate(), s.Multistart.Validate())
}

// Set changes a parameter by its name in a scenario's policies block, such as "ga.free.population".
func (s *Settings) Set(key, value string) error {
	if s.GA == (ga.Method{}) {
		s.GA = ga.Default()
	}
	fields, before := s.fields(), *s
	var err error
	wanted := "a number of 0 or more"
	switch field := fields[key].(type) {
	case *int:
		wanted = "a whole number of 0 or more"
		if *field, err = strconv.Atoi(value); *field < 0 {
			err = strconv.ErrRange
		}
	case *float64:
		if *field, err = strconv.ParseFloat(value, 64); !(*field >= 0 && *field < math.Inf(1)) {
			err = strconv.ErrRange
		}
	case *line.Time:
		*field, err = line.ParseTime(value)
	case *bool:
		wanted = "true or false"
		*field, err = strconv.ParseBool(value)
	case *hybrid.Feedback:
		*field = hybrid.Feedback(value)
	default:
		return fmt.Errorf("%q is no policy parameter; %s", key, spell.Hint(key, slices.Sorted(maps.Keys(fields))))
	}
	if err != nil {
		// A refused value left in place would be reported again by Validate.
		*s = before
		return fmt.Errorf("%q is no value for %s; write %s", value, key, wanted)
	}
	return nil
}

// Changed returns the parameters that differ from their defaults, as [Settings.Set] takes them.
func (s *Settings) Changed() map[string]string {
	filled := *s
	if s.GA == (ga.Method{}) {
		filled.GA = ga.Default()
	}
	changed, defaults := map[string]string{}, (&Settings{GA: ga.Default()}).fields()
	for key, field := range filled.fields() {
		if value := reflect.ValueOf(field).Elem(); !value.Equal(reflect.ValueOf(defaults[key]).Elem()) {
			changed[key] = fmt.Sprint(value)
		}
	}
	return changed
}

func (s *Settings) fields() map[string]any {
	fields := map[string]any{
		"horizon": &s.Horizon, "hold.positions": &s.Hold.Positions, "hold.duration": &s.Hold.Duration, "cascade.share": &s.Cascade.Share,
		"multistart.rounds": &s.Multistart.Rounds, "multistart.orders": &s.Multistart.Orders, "multistart.feedback": &s.Multistart.Feedback,
	}
	for prefix, g := range map[string]*ga.Stage{"ga.permutation.": &s.GA.Permutation, "ga.free.": &s.GA.Free} {
		for name, field := range map[string]any{
			"population": &g.Population, "generations": &g.Generations, "idle": &g.Idle, "elite": &g.Elite, "elite_removal": &g.EliteRemoval,
			"one_point": &g.OnePoint, "two_point": &g.TwoPoint, "degression": &g.Degression, "forward": &g.Forward, "backward": &g.Backward,
			"swap": &g.Swap, "penalty": &g.Penalty, "overwrite_random": &g.OverwriteRandom,
		} {
			fields[prefix+name] = field
		}
	}
	return fields
}
