package tree

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/linesim/linesim/line"
)

// numeric takes any quotes off a scalar that stands where a number is due.
func (n *Node) numeric() bool {
	if n.read = asNumber; n.scalar("a number") {
		n.Kind, n.Raw = Bare, Unadorned(n.Raw)
	}
	return n.Kind == Bare
}

// Amount returns a finite number of 0 or more, or otherwise if there is none.
func (n *Node) Amount(otherwise float64) float64 {
	const largest = 1e15
	if !n.numeric() {
		return otherwise
	}
	switch x, err := strconv.ParseFloat(n.Raw, 64); {
	case strings.HasSuffix(n.Raw, "%"):
		n.Fail("%s is a percentage; write it as a number, such as 0.07 for 7%%", n.describe())
	case strings.Contains(n.Raw, ","):
		n.failComma()
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0) || strings.ContainsAny(n.Raw, "xX_"):
		n.Fail("%s is not a finite number; write one such as 4 or 2.5", n.describe())
	case x < 0:
		n.Fail("%s is negative; write 0 or more", n.Raw)
	case x > largest:
		n.Fail("%s is too large; stay at or below 1e15", n.Raw)
	default:
		return math.Abs(x) // turns -0 into 0
	}
	return otherwise
}

func (n *Node) failComma() {
	n.Fail("%s has a comma; write numbers with a decimal point and without thousands separators", n.describe())
}

// Share is [Node.Amount] where 7% may stand for 0.07.
func (n *Node) Share(otherwise float64) float64 {
	if digits, percent := strings.CutSuffix(Unadorned(n.Raw), "%"); percent {
		// A division by 100 could miss the last digit of the number as it would be written.
		if x, err := strconv.ParseFloat(strings.TrimSpace(digits)+"e-2", 64); err == nil {
			n.Raw = strconv.FormatFloat(x, 'f', -1, 64)
		} else if strings.Contains(digits, ",") {
			n.failComma()
		}
	}
	return n.Amount(otherwise)
}

// Count returns a whole number from least to most, or otherwise if there is none.
func (n *Node) Count(least, most, otherwise int) int {
	refuse := func() int {
		mend := ""
		if _, group, _ := strings.Cut(n.Raw, "."); len(group) >= 3 || strings.ContainsAny(n.Raw, " '_") && isDigits(n.Raw[:1]) {
			mend = ", without thousands separators"
		}
		n.Fail("%s is not possible here; write a whole number from %d to %d%s", cmp.Or(n.Raw, `""`), least, most, mend)
		return otherwise
	}
	if !n.numeric() {
		return otherwise
	}
	// Amount would suggest 0 or a fraction. It has the better mend for a comma.
	if x, err := strconv.ParseFloat(n.Raw, 64); !strings.Contains(n.Raw, ",") && (err != nil || x < 0) {
		return refuse()
	}
	x := n.Amount(float64(otherwise))
	if x != math.Trunc(x) || x < float64(least) || x > float64(most) {
		return refuse()
	}
	return int(x)
}

// Time returns a time in the scenario's unit, or 0.
func (n *Node) Time() line.Time {
	if !n.numeric() {
		return 0
	}
	t, err := line.ParseTime(n.Raw)
	if strings.Contains(n.Raw, ",") {
		n.failComma()
	} else if err != nil {
		n.Fail("%s %v", n.describe(), err)
	}
	return t
}

// IsNumber reports whether a reader has taken the value for a number.
func (n *Node) IsNumber() bool { return n.Kind == Bare && n.read == asNumber }
