package cli

import (
	"cmp"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/linesim/linesim/cmd/internal/report"
)

// narrowest is the width below which text is no longer fitted, since a table would have a letter or two in each column.
const narrowest = 40

// knownWidth returns the columns of the terminal behind a file, or else COLUMNS, or else 0.
func knownWidth(file *os.File) int {
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil || width <= 0 {
		if width, err = strconv.Atoi(os.Getenv("COLUMNS")); err != nil || width <= 0 {
			return 0
		}
	}
	return max(narrowest, width)
}

func outputWidth() int { return cmp.Or(knownWidth(os.Stdout), report.UsualWidth) }

// fitted wraps each line of a text. What is carried over is indented as its line is, and by indent more.
func fitted(text string, width int, indent string) string {
	var lines []string
	for row := range strings.SplitSeq(text, "\n") {
		lines = append(lines, report.Wrap(row, width, row[:len(row)-len(strings.TrimLeft(row, " "))]+indent)...)
	}
	return strings.Join(lines, "\n")
}

// fitHelp makes the help of all commands keep to the width of the terminal.
func fitHelp(root *cobra.Command) {
	cobra.AddTemplateFuncs(map[string]any{
		"fitted": func(text string) string { return fitted(text, outputWidth(), "") },
		"examples": func(text string) string {
			var lines []string
			for row := range strings.SplitSeq(text, "\n") {
				lines = append(lines, report.WrapCommand(strings.TrimSpace(row), outputWidth())...)
			}
			return strings.Join(lines, "\n")
		},
		"flags": func(usages string) string { return fittedFlags(usages, outputWidth()) },
	})
	root.SetHelpTemplate(strings.Replace(root.HelpTemplate(), "{{. | trimTrailingWhitespaces}}", "{{. | trimTrailingWhitespaces | fitted}}", 1))
	root.SetUsageTemplate(strings.NewReplacer("{{.Example}}", "{{examples .Example}}", ".FlagUsages |", ".FlagUsages | flags |").Replace(root.UsageTemplate()))
}

// flagAndUsage splits a row of pflag's list where the description begins.
var flagAndUsage = regexp.MustCompile(`^( +(?:-\w, )?--\S+(?: \S+)?  +)(.*)`)

// fittedFlags wraps the descriptions. Unlike pflag's own wrapping, it does so as the reports do, and at any width.
func fittedFlags(usages string, width int) string {
	var lines []string
	for row := range strings.SplitSeq(usages, "\n") {
		indent := ""
		if match := flagAndUsage.FindStringSubmatch(row); match != nil {
			indent = strings.Repeat(" ", min(len(match[1]), width/2))
		}
		lines = append(lines, report.Wrap(row, width, indent)...)
	}
	return strings.Join(lines, "\n")
}
