package journal

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
)

const digestMark = "sha256:"

// Digest returns a short stand-in for what write writes.
func Digest(write func(io.Writer)) string {
	hash := sha256.New()
	write(hash)
	return fmt.Sprintf("%s%x", digestMark, hash.Sum(nil)[:12])
}

// Flatten adds the values of a JSON document to facts, under paths such as "stations[1].name".
func Flatten(facts map[string]string, path string, document []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(document))
	decoder.UseNumber()
	var value any
	err := decoder.Decode(&value)
	flatten(facts, path, value)
	return err
}

func flatten(facts map[string]string, path string, value any) {
	switch value := value.(type) {
	case nil:
		return
	case map[string]any:
		if path != "" {
			path += "."
		}
		for key, item := range value {
			flatten(facts, path+key, item)
		}
		return
	case []any:
		if len(value) == 0 {
			return
		}
		if _, ofMaps := value[0].(map[string]any); ofMaps {
			for k, item := range value {
				flatten(facts, fmt.Sprintf("%s[%d]", path, k), item)
			}
			return
		}
	}
	facts[path] = Fact(value)
}

// Fact returns a value that came from JSON as its text, or as a digest where that is long.
func Fact(value any) string {
	const longest = 80
	text, _ := json.Marshal(value) // It came from JSON.
	if len(text) > longest {
		return Digest(func(w io.Writer) { _, _ = w.Write(text) })
	}
	return string(text)
}
