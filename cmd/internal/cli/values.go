package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/linesim/linesim/cmd/internal/randomline"
)

// mendFlag puts a mend in place of the messages of Go's parsers, which name their own functions.
func mendFlag(_ *cobra.Command, err error) error {
	var bad *pflag.InvalidValueError
	if !errors.As(err, &bad) {
		return err
	}
	wanted := map[string]string{
		"int": "a whole number", "int64": "a whole number", "uint64": "a whole number of 0 or more", "intSlice": "whole numbers, such as 3,2,1",
		"float64": "a number, such as 2.5", "duration": "a time with its unit, such as 5s or 2m", "bool": "true or false",
	}[bad.GetFlag().Value.Type()]
	mend := bad.Unwrap().Error()
	if wanted != "" {
		mend = "write " + wanted
	}
	return fmt.Errorf("--%s: %q cannot be read; %s", bad.GetFlag().Name, bad.GetValue(), mend)
}

// shareFlag takes 0.2 and 20% alike.
type shareFlag float64

func (s *shareFlag) String() string { return strconv.FormatFloat(float64(*s), 'f', -1, 64) }
func (s *shareFlag) Type() string   { return "share" }

func (s *shareFlag) Set(text string) error {
	number, percent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return errors.New("write a share, such as 0.01 or 1%")
	}
	if *s = shareFlag(share); percent {
		*s /= 100
	}
	return nil
}

type rangeFlag randomline.Range

func (r *rangeFlag) String() string { return fmt.Sprintf("%d-%d", r.Low, r.High) }
func (r *rangeFlag) Type() string   { return "LOW-HIGH" }

func (r *rangeFlag) Set(text string) error {
	const most = 1_000_000
	first, last, ranged := strings.Cut(text, "-")
	if !ranged {
		last = first
	}
	low, errLow := strconv.Atoi(first)
	high, errHigh := strconv.Atoi(last)
	if errLow != nil || errHigh != nil || low > high || high > most {
		return fmt.Errorf("write two whole numbers from 0 to %d, the lower first, such as 1-20", most)
	}
	*r = rangeFlag{low, high}
	return nil
}
