package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"regexp"
	"strings"

	"github.com/linesim/linesim/internal/plain"
)

//go:embed assets/*.html assets/*.css assets/js/*.js
var embedded embed.FS

// scripts lists each module after those that it imports.
var scripts = []string{"dom", "clock", "timeline", "eventlog", "rows", "colours", "canvas", "legend", "tables", "floorplan", "floor", "gantt", "zoom", "opening", "order", "transport", "main"}

// moduleSyntax is what has to go for the modules to run as one script.
var moduleSyntax = regexp.MustCompile(`(?m)^import .*;\n|^export `)

// assets are the parts of a page that do not depend on the result.
type assets struct {
	layout *template.Template
	Style  template.CSS
	Script template.JS
	// Policy lets exactly this style and this script run, and lets nothing load.
	Policy string
}

func loadAssets(scripted bool) (a assets, err error) {
	a.layout, err = template.New("page.html").Funcs(template.FuncMap{"plain": plain.Line, "policy": rowLabel}).ParseFS(embedded, "assets/*.html")
	if err != nil {
		return a, err
	}
	style, err := readAsset("page.css")
	if err != nil {
		return a, err
	}
	a.Style, a.Policy = template.CSS(style), "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src "+digest(style)
	if !scripted {
		return a, nil
	}
	var joined strings.Builder
	for _, name := range scripts {
		module, err := readAsset("js/" + name + ".js")
		if err != nil {
			return a, err
		}
		joined.WriteString(moduleSyntax.ReplaceAllString(module, ""))
	}
	a.Script = template.JS(joined.String())
	a.Policy += "; script-src " + digest(joined.String())
	return a, nil
}

// readAsset drops the carriage returns of a Windows checkout, as a browser does before it compares digests.
func readAsset(name string) (string, error) {
	text, err := embedded.ReadFile("assets/" + name)
	return strings.ReplaceAll(string(text), "\r", ""), err
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
