package tree

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strings"
)

var trailingWord = regexp.MustCompile(`[\w.+-]*$`)

// jsonFault explains a syntax error in text whose comments have been blanked.
func jsonFault(text []byte, err *json.SyntaxError) *fault {
	s, problem := stop{text, max(0, int(err.Offset)-1)}, err.Error()
	says := func(part string) bool { return strings.Contains(problem, part) }
	ended := says("unexpected end")
	if ended {
		s.at = len(bytes.TrimRight(text, " \t\n"))
	}
	rest, line := s.after(), s.line()
	begins := func(signs string) bool { return rest != "" && strings.IndexByte(signs, rest[0]) >= 0 }
	word := trailingWord.FindString(s.before())
	switch f := conflict(text); {
	case f != nil:
		return f
	case !jsonOpening.Match(text):
		return faultf(line, "the file does not begin with a brace; add it, or if the file is YAML, give it a name that ends in .yaml")
	case says("escape"):
		return faultf(line, `a backslash begins an escape such as \n; in a path write / or \\`)
	case says("in string") && rest != "":
		return faultf(line, `a text holds a tab or another control character; remove it, or write it as an escape such as \t`)
	case says("in string"), strings.Count(strings.NewReplacer(`\\`, "", `\"`, "").Replace(s.whole()), `"`)%2 == 1 && !HasCurlyQuotes(s.whole()):
		return faultf(line, `a quote on this line has no partner; add the missing one, or write \" for one within a text`)
	case strings.HasPrefix(rest, "/*"):
		return faultf(line, "the comment that opens here is not closed; add */")
	case rest != "" && rest[0] > '~' && HasCurlyQuotes(string([]rune(excerpt(rest) + " ")[0])):
		return faultf(line, `curly quotes stand where straight ones are needed; write "`)
	case begins("'"):
		return faultf(line, `JSON has no single quotes; write "`)
	case begins(",") && says("looking for"):
		return faultf(line, "a comma stands where a key or a value is expected; remove it, or add what is missing")
	case says("after object key") && !says("pair"):
		return faultf(line, `a colon is missing after a key; write "key": value, with a comma between two pairs`)
	case begins("0123456789") && strings.TrimLeft(word, "-") == "0":
		return faultf(line, "a number begins with 0; remove the zero, or put the value in quotes")
	case begins("0123456789") && says("object key") && strings.HasSuffix(s.before(), ","):
		return faultf(line, "a comma cuts a number in two; write numbers with a decimal point and without thousands separators")
	}
	if f := s.unpaired(); f != nil {
		return f
	}
	switch {
	case ended:
		return faultf(line, "the file ends before its value does; check that it is the right one, and was saved whole")
	case says("after top-level"):
		return faultf(line, "more follows after the outermost bracket has closed; check the brackets above, and keep one document per file")
	case says("after ") && (begins(`"{[`) || word == "" && begins("-0123456789")):
		return s.missingComma()
	case says("object key string") && !begins("{["):
		return faultf(line, `a key has no quotes; write "key": value`)
	case says("object key string"):
		return faultf(line, `a key is missing in front of %s; write "key": value`, excerpt(rest))
	case begins("]}"):
		return faultf(line, "a value is missing in front of %s; add it, or remove its key", excerpt(rest))
	}
	if end := strings.IndexAny(rest, ",]}"); end >= 0 {
		rest = rest[:end]
	}
	return faultf(line, "%s is neither a number such as 0.5 nor a text in quotes; put the whole value in double quotes, or add a missing comma", excerpt(word+rest))
}
