package cli

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/policy"
)

// tidied is a flag whose text is put into the form that its parser expects.
type tidied struct {
	pflag.Value
	tidy func(string) string
}

func (t tidied) Set(text string) error { return t.Value.Set(t.tidy(strings.TrimSpace(text))) }

// takeAsTyped makes flags take their values as people type them. Settings and variables go through the flags too.
func takeAsTyped(flags *pflag.FlagSet) {
	flags.VisitAll(func(f *pflag.Flag) {
		switch kind := f.Value.Type(); {
		case strings.HasPrefix(strings.TrimPrefix(kind, "u"), "int") && !strings.HasSuffix(kind, "Slice"):
			f.Value = tidied{f.Value, wholeNumber}
		case kind == "duration":
			f.Value = tidied{f.Value, goDuration}
			if f.DefValue == "0s" {
				// The help leaves out a default of 0, and knows 0s only in a flag of pflag's own.
				f.DefValue = "0"
			}
		case kind == "bool":
			f.Value = tidied{f.Value, spell.Truth}
		case f.Name == "format", f.Name == "mode", f.Name == "capacity", f.Name == "example":
			f.Value = tidied{f.Value, keyword}
		}
	})
}

var (
	leadingZeros = regexp.MustCompile(`^([+-]?)0[0_]*(\d[\d_]*)$`)
	// 1.000 is left out, since it may mean a thousand.
	wholeFloat = regexp.MustCompile(`^\d+(\.0{0,2}|(\.\d+)?[eE]\+?\d+)$`)
)

// wholeNumber writes 0100, which Go would take for octal, and 1e2 as 100. It leaves other text as it is.
func wholeNumber(text string) string {
	const exact = 1 << 53
	text = leadingZeros.ReplaceAllString(text, "$1$2")
	if x, err := strconv.ParseFloat(text, 64); err == nil && wholeFloat.MatchString(text) && x == math.Trunc(x) && x < exact {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	if n, err := strconv.ParseInt(text, 0, 64); err == nil {
		return strconv.FormatInt(n, 10)
	}
	return text
}

var unitWord = regexp.MustCompile(`\s*(?:(s)ec(?:ond)?s?|(m)in(?:ute)?s?|(h)(?:ou)?rs?|(ms|s|m|h))\s*`)

// goDuration writes 2 min as 2m.
func goDuration(text string) string {
	return unitWord.ReplaceAllString(strings.ToLower(text), "$1$2$3$4")
}

var keywordJoints = strings.NewReplacer("_", "-", " ", "-")

func keyword(text string) string { return keywordJoints.Replace(strings.ToLower(text)) }

// policyName respells the rules in a value of --policy, and leaves the names of gates alone.
func policyName(text string) string {
	parts := strings.Split(text, "+")
	for k, part := range parts {
		// Further on, a part without a rule is the beginning of a station's name.
		if at := strings.LastIndexByte(part, '=') + 1; at > 0 || k == 0 {
			parts[k] = part[:at] + spell.Keyword(part[at:], policy.Names()...)
		}
	}
	return strings.Join(parts, "+")
}
