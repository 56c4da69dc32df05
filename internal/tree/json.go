package tree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"

	"github.com/tidwall/jsonc"

	"github.com/linesim/linesim/internal/input"
)

// foreign finds what people bring to JSON from YAML, Python and web pages. It matches strings and comments only to pass over them.
var foreign = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|//.*|/\*(?s:.*?)(?:\*/|$)|#.*|\b(?i:true|false|null)\b|[^\P{Zs} ]`)

// asJSON returns the text without comments and trailing commas, on the same lines, and whether it is meant as JSON.
func asJSON(text []byte) (strict []byte, isJSON bool) {
	if json.Valid(text) {
		return text, true
	}
	// This spares YAML the work below.
	if !jsonOpening.Match(text) {
		return text, false
	}
	if strict = jsonc.ToJSON(text); json.Valid(strict) {
		return strict, true
	}
	strict = jsonc.ToJSON(foreign.ReplaceAllFunc(text, func(part []byte) []byte {
		switch c := part[0]; {
		case c == '"' || c == '/':
			return part
		case c == '#' || c > '~':
			return []byte(" ")
		}
		return bytes.ToLower(part)
	}))
	// What begins with a brace may be YAML, where True is a name like any other, but what begins with a slash cannot.
	return strict, bytes.TrimSpace(text)[0] == '/'
}

var jsonOpening = regexp.MustCompile(`^(?:[\s\p{Zs}]|#.*\n)*(?:[{\[]|/[/*])`)

type jsonParser struct {
	*parser
	*json.Decoder
	text         []byte
	offset, line int
}

func (p *parser) json(text []byte) (*Node, error) {
	j := &jsonParser{parser: p, Decoder: json.NewDecoder(bytes.NewReader(text)), text: text, line: 1}
	// Only a whole decode knows where a syntax error is.
	var syntax *json.SyntaxError
	if err := json.Unmarshal(text, &struct{}{}); errors.As(err, &syntax) {
		return nil, jsonFault(text, syntax).in(p.name, "JSON")
	}
	j.UseNumber()
	return j.value(0)
}

func (j *jsonParser) lineAt(offset int) int {
	j.line += bytes.Count(j.text[j.offset:offset], []byte("\n"))
	j.offset = offset
	return j.line
}

func (j *jsonParser) value(depth int) (*Node, error) {
	token, err := j.Token()
	if err != nil {
		return nil, input.Errorf("%s:%d: not valid JSON (%v); check it near there", j.name, j.line, err)
	}
	n, err := j.node(j.lineAt(int(j.InputOffset())), depth)
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case string:
		n.Kind, n.Raw = Quoted, token
	case json.Number:
		n.Kind, n.Raw = Bare, string(token)
	case bool:
		n.Kind, n.Raw = Bare, fmt.Sprint(token)
	case json.Delim:
		if n.Kind = List; token == '{' {
			n.Kind = Map
		}
		return n, j.fill(n, depth)
	}
	return n, nil
}

func (j *jsonParser) fill(n *Node, depth int) error {
	for j.More() {
		var key string
		if n.Kind == Map {
			token, _ := j.Token() // The syntax has been checked.
			key, _ = token.(string)
			if err := j.checkKey(key, len(n.Items), j.line); err != nil {
				return err
			}
		}
		child, err := j.value(depth + 1)
		if err != nil {
			return err
		}
		child.Key = key
		n.Add(child)
	}
	_, err := j.Token()
	return err
}
