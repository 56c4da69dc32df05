package tree

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	yaml4 "go.yaml.in/yaml/v4"
)

var (
	unknownAlias = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
	// keyed matches a line that has a key, and bareKey one that has nothing else, so that a block may follow.
	keyed     = regexp.MustCompile(`^[^#]*?:(\s|$)`)
	bareKey   = regexp.MustCompile(`:\s*(&\S+\s*)?(#.*)?$`)
	dashes    = regexp.MustCompile(`^\s*(-\s+)*`)
	tightDash = regexp.MustCompile(`^\s*-[^\s-]`)
	tightKey  = regexp.MustCompile(`[A-Za-z_]:[^\s/\\]`)
)

// stopAt counts lines and characters from 1.
func stopAt(text []byte, line, column int) stop {
	at := 0
	for ; line > 1 && at < len(text); at++ {
		if text[at] == '\n' {
			line--
		}
	}
	for ; column > 1 && at < len(text) && text[at] != '\n'; column-- {
		_, size := utf8.DecodeRune(text[at:])
		at += size
	}
	return stop{text, at}
}

// yamlFault explains a syntax error.
func yamlFault(text []byte, err error) *fault {
	if f := conflict(text); f != nil {
		return f
	}
	control := func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) || r == '\v' || r == '\f' }
	if at := bytes.IndexFunc(text, control); at >= 0 {
		r, _ := utf8.DecodeRune(text[at:])
		return faultf(lineOf(text, at), "the line holds the control character %U; remove it, or check that this is a text file", r)
	}
	located := &yaml4.LoadError{Message: err.Error()}
	errors.As(err, &located)
	problem, s := located.Message, stopAt(text, located.Mark.Line, located.Mark.Column)
	begun := s
	if located.ContextMark.Line > 0 {
		begun = stopAt(text, located.ContextMark.Line, located.ContextMark.Column)
	}
	if alias := unknownAlias.FindStringSubmatch(problem); alias != nil {
		return faultf(s.line(), "*%s refers to an anchor, and no &%[1]s stands above; correct the name, or put the value in quotes", excerpt(alias[1]))
	}
	escape := strings.Contains(problem, "escape") || strings.Contains(problem, "hexadecimal")
	if escape && s.line() == begun.line() {
		return faultf(s.line(), `between double quotes a backslash begins an escape such as \n; for a path use single quotes, or write / in its place`)
	}
	for _, find := range []func() *fault{s.unpaired, s.badSign, func() *fault { return s.badStructure(problem, begun) }} {
		if f := find(); f != nil {
			return f
		}
	}
	return faultf(s.line(), "%s; check the indentation, brackets and quotes near there", problem)
}

// badSign finds a character that cannot stand where the parser stopped.
func (s stop) badSign() *fault {
	whole, front, rest := s.whole(), strings.TrimSpace(s.before()), s.after()
	switch {
	case strings.Contains(dashes.FindString(whole), "\t"):
		return faultf(s.line(), "the line is indented with a tab; use spaces")
	case strings.HasPrefix(rest, "```"):
		return faultf(s.line(), "the backticks of a code block are no part of the file; remove them, and any text outside them")
	case rest == "":
	case rest[0] == '%' && front == "":
		return faultf(s.line(), "a line that begins with %% can only be %%YAML 1.1 or 1.2, followed by a line with ---; for a comment write #")
	case strings.IndexByte("@`%", rest[0]) >= 0:
		return faultf(s.line(), "a value cannot begin with %c; put it in quotes", rest[0])
	}
	return nil
}

func (s stop) badStructure(problem string, begun stop) *fault {
	says := func(part string) bool { return strings.Contains(problem, part) }
	front, rest := strings.TrimSpace(s.before()), s.after()
	first := dashes.FindString(s.before()) == s.before()
	inBrackets := says("expected ',' or")
	switch {
	case says("document start") && bytes.Contains(s.text[:s.at], []byte("%YAML")), says("mapping values") && s.followsDirective():
		return faultf(s.line(), "a line with --- must stand between %%YAML and this one; add it")
	case says("could not find expected ':'"):
		return begun.noKey()
	case says("mapping values"):
		return s.strayColon()
	case says("sequence entries"):
		return faultf(s.line(), "a list cannot begin on the line of its key; move the dash to a line of its own, or put the value in quotes")
	case says("alphabetic or numeric"), says("comment or line break"), says("tag"):
		return faultf(begun.line(), "YAML gives the first sign of %s a meaning of its own; put the value in quotes", excerpt(begun.after()))
	case says("node content") && strings.HasPrefix(rest, ","):
		return faultf(s.line(), "a comma stands where a value is expected; remove it, or add the value")
	case says("node content") && strings.HasPrefix(rest, "-"):
		return faultf(s.line(), "a dash stands within brackets; write a list either as [a, b] or as lines that begin with a dash")
	case inBrackets && tightKey.MatchString(front[max(0, len(front)-2):]+excerpt(rest)[:min(1, len(excerpt(rest)))]):
		return faultf(s.line(), "a space is missing after the colon in front of %s; add one", excerpt(rest))
	case inBrackets && strings.HasPrefix(rest, ":"):
		if above, ok := s.above(); ok && s.line() > begun.line() && !strings.ContainsAny(front, ",{[") && !strings.HasSuffix(strings.TrimSpace(above.before()), ",") {
			return faultf(above.line(), "a comma is missing between this line and line %d; add one", s.line())
		}
		return faultf(s.line(), "a second colon follows without a comma between; add the comma in front of the key, or put a value that has a colon in quotes")
	case inBrackets && !first && strings.ContainsAny(rest[:min(1, len(rest))], "[{?") && !strings.ContainsAny(front[max(0, len(front)-1):], `]}"'`):
		return faultf(s.line(), "within brackets a value cannot hold %c; put the value in quotes, or add a missing colon or comma", rest[0])
	case inBrackets && (first || !strings.HasSuffix(s.before(), "'")):
		return s.missingComma()
	case !first && strings.HasPrefix(rest, ","):
		return faultf(s.line(), "a comma follows the value, and outside brackets none is needed; remove it")
	case !first && strings.ContainsAny(front[max(0, len(front)-1):], `]}"'`):
		return faultf(s.line(), "%s follows after the closing %s; put the whole value in double quotes, or remove what is too much", excerpt(rest), front[len(front)-1:])
	case says("expected key") && tightDash.MatchString(begun.whole()):
		return begun.noKey()
	case says("'-' indicator") && indentation(s.whole()) == indentation(begun.whole()):
		return faultf(s.line(), "the line stands in the list that begins on line %d, but has no dash and space in front; add them, or indent it under its item", begun.line())
	case says("expected key") && strings.HasPrefix(rest, "-") && indentation(s.whole()) == utf8.RuneCountInString(begun.before()):
		return faultf(s.line(), "a list item stands among the keys that begin on line %d; indent it like the other items of its list, or remove the dash", begun.line())
	case says("expected key"), says("'-' indicator"), says("document start"):
		return faultf(s.line(), "the indentation of this line fits none above it; line it up with the keys or dashes that it belongs with")
	}
	return nil
}

func (s stop) followsDirective() bool {
	above, _ := s.above()
	return strings.HasPrefix(above.before(), "%YAML")
}

// noKey explains a line that should have been a key with its value.
func (s stop) noKey() *fault {
	content := strings.TrimSpace(s.whole())
	switch item := strings.TrimSpace(content[len(dashes.FindString(content)):]); {
	case strings.HasPrefix(item, "//"), strings.HasPrefix(item, "/*"), strings.HasPrefix(item, ";"):
		return faultf(s.line(), "in YAML a comment begins with #; write that in front of it")
	case tightDash.MatchString(item):
		return faultf(s.line(), "a space is missing after the dash; add one")
	case strings.IndexAny(item, "–—•") == 0:
		return faultf(s.line(), "a list item begins with a long dash or a bullet; write - in its place")
	case tightKey.MatchString(item):
		return faultf(s.line(), "a space is missing after the colon in %s; add one", excerpt(item))
	case strings.Contains(item, "="):
		return faultf(s.line(), "%s has = where YAML has a colon; write key: value", excerpt(item))
	default:
		return faultf(s.line(), "%s has no colon; write key: value, or put # in front of a comment", excerpt(item))
	}
}

// strayColon explains a colon within a value. If it is the first on its line, the value began further up.
func (s stop) strayColon() *fault {
	own := strings.TrimSpace(s.before())
	switch {
	case tightDash.MatchString(own), strings.IndexAny(own, "–—•") == 0:
		return s.noKey()
	case keyed.MatchString(own):
		return faultf(s.line(), "the value has a colon, which would begin another key; put the value in quotes, or each key on a line of its own")
	}
	above, ok := s.above()
	if !ok {
		return nil
	}
	// Lines without a key run together into one value, and the first of them is to blame.
	for !keyed.MatchString(above.before()) {
		further, ok := above.above()
		if !ok || keyed.MatchString(further.before()) || strings.HasPrefix(strings.TrimSpace(above.before()), "- ") || strings.HasPrefix(further.before(), "---") {
			return above.noKey()
		}
		above = further
	}
	if tightDash.MatchString(above.before()) {
		return above.noKey()
	}
	if bareKey.MatchString(above.before()) {
		return nil
	}
	return faultf(s.line(), "the line is indented further than the key on line %d, which has a value already; line the two keys up, or remove that value", above.line())
}
