package tree

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
)

type document struct {
	name   string
	errors input.Error
	failed map[string]bool
	asked  map[*Node][]string
	advice func(*Node) string
}

// Named makes n the root of a document, whose messages carry the name.
func (n *Node) Named(name string) *Node {
	n.doc = &document{name: name, failed: map[string]bool{}}
	return n
}

func (n *Node) document() *document {
	for n.parent != nil {
		n = n.parent
	}
	return n.doc
}

// Where returns the file, the line and the key, for the front of a message.
func (n *Node) Where() string {
	where := n.document().name
	if n.Line > 0 {
		where += fmt.Sprint(":", n.Line)
	}
	if path := n.Path(); path != "" {
		where += ": " + path
	}
	return where
}

// Fail records a fault. Within a value that has failed already, more reports would only echo the first.
func (n *Node) Fail(format string, args ...any) {
	const mostTracked = 1000
	doc := n.document()
	if len(doc.failed) >= mostTracked {
		// No more messages are shown by now, and a path for each fault would take much memory.
		doc.errors.Add("")
		return
	}
	for up := n; up != nil; up = up.parent {
		if doc.failed[up.Path()] {
			return
		}
	}
	doc.failed[n.Path()] = true
	if HasCurlyQuotes(n.Raw) || HasCurlyQuotes(n.Key) {
		format += " (curly quotes count as letters, so write straight ones or none)"
	}
	doc.errors.Add("%s: %s", n.Where(), fmt.Sprintf(format, args...))
}

// FailWith records an error. [line.Faults] go to the values that their paths lead to from n.
func (n *Node) FailWith(err error) {
	var faults line.Faults
	var bad *input.Error
	switch {
	case errors.As(err, &faults):
		for _, f := range faults {
			n.Find(f.Path).Fail("%s", f.Message)
		}
	case errors.As(err, &bad):
		n.document().errors.Take(bad)
	case err != nil:
		n.Fail("%v", err)
	}
}

// Err returns all faults of the document, or nil.
func (n *Node) Err() error { return n.document().errors.OrNil() }

func (n *Node) describe() string {
	switch n.Kind {
	case List:
		return "a list"
	case Map:
		return "a set of keys"
	case Missing, Bare, Quoted:
	}
	return strconv.Quote(n.Raw)
}

// Entries returns the values of a map with any keys.
func (n *Node) Entries() []*Node {
	if n.Has() && n.Kind != Map {
		n.Fail("%s stands where keys are expected; write key: value pairs", n.describe())
		return nil
	}
	for k, item := range n.Items {
		if k > 0 && item.blank && isDigits(item.Key) {
			before := n.Items[k-1]
			item.Fail("a comma ends a value here, which cuts %s,%s in two; write numbers with a decimal point and without thousands separators", before.Raw, item.Key)
		}
	}
	return n.Items
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789.") == "" }

// Watch returns a record, filled from now on, of the keys that [Node.Only] allows in each map. It lets a schema be held to a reader.
func (n *Node) Watch() map[*Node][]string {
	doc := n.document()
	doc.asked = map[*Node][]string{}
	return doc.asked
}

// Advise makes [Node.Only] ask for the mend of an unknown key. Where the answer is empty, it looks for a slip of spelling.
func (n *Node) Advise(advice func(unknown *Node) string) { n.document().advice = advice }

// Only checks that n is a map without keys other than these, in any spelling that [Node.Respell] knows, and returns it.
func (n *Node) Only(keys ...string) *Node {
	if asked := n.document().asked; asked != nil {
		asked[n] = append(asked[n], keys...)
	}
	if n.Has() && n.Kind != Map && n.parent != nil {
		n.Fail("%s stands where keys are expected; write key: value pairs, with keys from %s", n.describe(), strings.Join(keys, ", "))
	}
	for _, item := range n.Respell(keys...).Entries() {
		if slices.Contains(keys, item.Key) {
			continue
		}
		mend := spell.Hint(item.Key, keys)
		if advice := n.document().advice; advice != nil {
			mend = cmp.Or(advice(item), mend)
		}
		item.Fail("unknown key; %s", mend)
	}
	return n
}

// Elements returns the values of a list.
func (n *Node) Elements() []*Node {
	if n.Has() && n.Kind != List {
		n.Fail("%s stands where a list is expected; write [a, b], or lines that begin with a dash", n.describe())
		return nil
	}
	for _, item := range n.Items {
		if !item.Has() {
			item.Fail("the item is empty; fill it in or remove it")
		}
	}
	return n.Items
}

// Need fails if the value is missing, and returns it.
func (n *Node) Need(mend string) *Node {
	if !n.Has() {
		n.Fail("is missing; %s", mend)
	}
	return n
}

func (n *Node) scalar(wanted string) bool {
	switch {
	case n.blank:
		n.Fail("has no value; write %s, or remove the key", wanted)
	case n.Kind == List || n.Kind == Map:
		n.Fail("%s stands where %s is expected; write a single value", n.describe(), wanted)
	}
	return n.Kind == Bare || n.Kind == Quoted
}

// String returns any scalar as it was written, so that 007 stays 007.
func (n *Node) String() string {
	if !n.scalar("text") {
		return ""
	}
	n.read = max(n.read, asText)
	return n.Raw
}

// Strings returns a list of scalars. A single one counts as a list of one.
func (n *Node) Strings() (texts []string) {
	if n.Kind == Bare || n.Kind == Quoted {
		return []string{n.String()}
	}
	for _, item := range n.Elements() {
		texts = append(texts, item.String())
	}
	return texts
}

// OneOf returns the choice that a scalar names, in any letter case, or "".
func (n *Node) OneOf(choices ...string) string {
	if text := spell.Keyword(n.String(), choices...); !n.Has() || slices.Contains(choices, text) {
		n.Raw = text
		return text
	}
	n.Fail("%s is not possible here; use %s", n.describe(), strings.Join(choices, ", "))
	return ""
}

// Bool returns true or false.
func (n *Node) Bool() bool {
	if truth := spell.Truth(n.Raw); truth != n.Raw {
		n.Kind, n.Raw = Bare, truth
	}
	return n.OneOf("true", "false") == "true"
}

// Newer fails for a format version above the newest, whose other keys cannot be judged. A file without one is of the first.
func (n *Node) Newer(newest int) bool {
	version := n.Respell("version").Get("version")
	newer := version.Count(1, math.MaxInt32, 1) > newest
	if newer {
		version.Fail("the file has format version %s and this linesim reads up to %d; use a newer linesim", version.Raw, newest)
	}
	return newer
}
