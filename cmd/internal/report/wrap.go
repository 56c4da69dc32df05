package report

import (
	"regexp"
	"strings"

	"github.com/mattn/go-runewidth"
)

// unbroken matches a word with the spaces before it. A time with its units counts as one word,
// and so do a figure with its margin and a name with its count in a list.
var unbroken = regexp.MustCompile(` *(?:[^ ]*\d (?:h \d+ min|min \d+ s|h|min|s)\b[^ ]*|[^ ]*\d%? [±×] [^ ]+|[^ ]+: \d+[,)][^ ]*|[^ ]+)`)

func columns(text string) int { return runewidth.StringWidth(text) }

// Wrap breaks one line of text into lines of at most width columns. All but the first begin with indent.
func Wrap(text string, width int, indent string) (lines []string) {
	if columns(text) <= width {
		return []string{text}
	}
	if 2*columns(indent) > width {
		indent = ""
	}
	row, empty := "", true
	for _, word := range unbroken.FindAllString(text, -1) {
		if !empty && columns(row+word) > width {
			lines, row, word = append(lines, row), indent, strings.TrimLeft(word, " ")
		}
		for columns(row+word) > width {
			head := headOf(word, width-columns(row))
			lines, row, word = append(lines, strings.TrimRight(row+head, " ")), indent, word[len(head):]
		}
		row, empty = row+word, false
	}
	return append(lines, row)
}

// headOf returns the start of a word that is longer than a line, where possible up to a sign that joins its parts. It is never empty.
func headOf(word string, width int) string {
	head := runewidth.Truncate(word, width, "")
	for _, signs := range []string{" +", "/,=:-_"} {
		if at := strings.LastIndexAny(head, signs); at >= len(head)/3 && at > 0 {
			return head[:at+1]
		}
	}
	if head == "" {
		return string([]rune(word)[:1])
	}
	return head
}

// shellWords matches the words of a command that were quoted by [ShellWord].
var shellWords = regexp.MustCompile(`(?:'[^']*'|\\.|[^ '\\])+`)

// WrapCommand indents a command and breaks it with backslashes, so that a shell reads the lines as the same command.
func WrapCommand(command string, width int) (lines []string) {
	const first, further, goesOn = "  ", "    ", ` \`
	if columns(first+command) <= width {
		return []string{first + command}
	}
	row := first
	words := shellWords.FindAllString(command, -1)
	for k, word := range words {
		needed := columns(word)
		// A flag stays with its value.
		if strings.HasPrefix(word, "--") && k+1 < len(words) && !strings.HasPrefix(words[k+1], "--") {
			needed += 1 + columns(words[k+1])
		}
		if k > 0 && columns(row+" "+goesOn)+needed > width {
			lines, row = append(lines, row+goesOn), further
		} else if k > 0 {
			row += " "
		}
		quoted, escaped := false, false
		for _, letter := range word {
			// Within a word, the next line cannot be indented, and a backslash counts only outside quotes.
			if !escaped && columns(row+string(letter)+goesOn) > width {
				quote := map[bool]string{true: "'"}[quoted]
				lines, row = append(lines, row+quote+`\`), quote
			}
			if letter == '\'' && !escaped {
				quoted = !quoted
			}
			row, escaped = row+string(letter), letter == '\\' && !quoted && !escaped
			if escaped && columns(row+"'"+goesOn) > width {
				lines, row = append(lines, row), `\`
			}
		}
	}
	return append(lines, row)
}
