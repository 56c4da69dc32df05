// Package held tells where a hold limit, and not the policy, has decided which job goes next.
package held

import (
	"fmt"
	"strings"

	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/sim"
)

// Limit is a hold limit with the number of turns that it decided.
type Limit struct {
	Positions int     `json:"positions,omitempty"`
	Duration  float64 `json:"duration,omitempty"`
	Turns     int     `json:"turns"`
}

// Of returns the limit of a policy that has run, or nil if it decided nothing.
func Of(p sim.Policy) *Limit {
	limit, turns := policy.HoldReached(p)
	if turns == 0 {
		return nil
	}
	return &Limit{limit.Positions, limit.Duration.Units(), turns}
}

// Warning says that the figures under a policy depend on the limit. Where may name a layout or a replication.
func (l *Limit) Warning(policy, where string) string {
	var limits, keys []string
	if l.Positions > 0 {
		limits, keys = append(limits, fmt.Sprintf("%d positions", l.Positions)), append(keys, "hold.positions")
	}
	if l.Duration > 0 {
		limits, keys = append(limits, fmt.Sprintf("%v units of time", l.Duration)), append(keys, "hold.duration")
	}
	turns := fmt.Sprintf("%d turns", l.Turns)
	if l.Turns == 1 {
		turns = "1 turn"
	}
	return fmt.Sprintf("under %s%s, the hold limit of %s decided %s, so the figures depend on it; set %s to what the plant allows",
		policy, where, strings.Join(limits, " or "), turns, strings.Join(keys, " and "))
}
