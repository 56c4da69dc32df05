package workbook

import (
	"cmp"
	"path"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// xlsx holds what the sheets of a workbook share.
type xlsx struct {
	archive
	budget
	texts   []string
	formats []*format // by style
	epoch   time.Time
	// recalculates means that the workbook asks for its formulas to be calculated when it is opened.
	recalculates bool
}

// relation leads from one part to another.
type relation struct{ kind, target string }

// relations returns those of a part by their ids.
func (a archive) relations(from string) (map[string]relation, error) {
	folder, file := path.Split(from)
	found := map[string]relation{}
	return found, a.read(folder+"_rels/"+file+".rels", "Relationships", func(s *scanner) {
		for range s.inside {
			target := strings.ReplaceAll(s.attribute("Target"), `\`, "/")
			if !strings.HasPrefix(target, "/") {
				target = path.Join(folder, target)
			}
			if found[s.attribute("Id")] = (relation{path.Base(s.attribute("Type")), strings.TrimPrefix(target, "/")}); len(found) > maxStyles {
				s.fail(errStyles)
			}
		}
	})
}

// part returns the name of the part of that kind, or "". Some writers leave out relations to parts in their usual places.
func (a archive) part(relations map[string]relation, kind, usual string) string {
	var first string
	for _, r := range relations {
		if r.kind == kind && a[partKey(r.target)] != nil && (first == "" || r.target < first) {
			first = r.target
		}
	}
	if first == "" && a[partKey(usual)] != nil {
		return usual
	}
	return first
}

func (a archive) openXLSX() ([]Sheet, error) {
	x := &xlsx{archive: a, epoch: epoch1900}
	outer, _ := a.relations("") // The usual place will do.
	main := cmp.Or(a.part(outer, "officeDocument", "xl/workbook.xml"), "xl/workbook.xml")
	relations, err := a.relations(main)
	if err != nil {
		return nil, err
	}
	var sheets []Sheet
	err = a.read(main, "workbook", func(s *scanner) { sheets = x.readSheets(s, relations) })
	if name := a.part(relations, "styles", "xl/styles.xml"); name != "" && err == nil {
		err = a.read(name, "styleSheet", x.readStyles)
	}
	if name := a.part(relations, "sharedStrings", "xl/sharedStrings.xml"); name != "" && err == nil {
		err = a.read(name, "sst", x.readTexts)
	}
	return sheets, err
}

func (x *xlsx) readSheets(s *scanner, relations map[string]relation) (sheets []Sheet) {
	// Each part is read once, so that the limit on the unpacked size bounds the time too.
	taken := map[string]bool{}
	for name := range s.inside {
		switch string(name) {
		case "workbookPr":
			if s.flag("date1904") {
				x.epoch = epoch1904
			}
		case "calcPr":
			x.recalculates = s.flag("fullCalcOnLoad")
		case "sheet":
			r := relations[s.attribute("id")]
			if r.kind != "worksheet" && r.kind != "" || taken[partKey(r.target)] {
				continue
			}
			taken[partKey(r.target)] = true
			state, title := s.attribute("state"), s.attribute("name")
			sheets = append(sheets, Sheet{Name: title, Hidden: state == "hidden" || state == "veryHidden", Load: func() (*Grid, error) {
				g, err := x.load(cmp.Or(r.target, title))
				return g, explained(err)
			}})
		}
	}
	return sheets
}

func (x *xlsx) readStyles(s *scanner) {
	codes := map[int]string{}
	var ids []int
	for group := range s.inside {
		isCodes, isCells := string(group) == "numFmts", string(group) == "cellXfs"
		for name := range s.inside {
			if isCodes && string(name) == "numFmt" {
				codes[s.count("numFmtId", -1, 0)] = s.attribute("formatCode")
			} else if isCells && string(name) == "xf" {
				ids = append(ids, s.count("numFmtId", -1, 0))
			}
			if len(codes)+len(ids) > maxStyles {
				s.fail(errStyles)
			}
		}
	}
	for _, id := range ids {
		f, err := builtInFormat(id), error(nil)
		if code, own := codes[id]; own {
			f, err = x.parseFormat(code)
		}
		s.fail(err)
		x.formats = append(x.formats, f)
	}
}

func (x *xlsx) readTexts(s *scanner) {
	for name := range s.inside {
		if string(name) == "si" {
			s.bounded(func() { x.texts = append(x.texts, richText(s)) })
		}
	}
}

// richText joins the runs of a text, without the reading aids of Japanese ones.
func richText(s *scanner) string {
	runs := make([]string, 0, 1)
	for name := range s.inside {
		switch string(name) {
		case "t":
			runs = append(runs, s.text())
		case "rPh":
			s.skip()
		}
	}
	return unescaped(strings.Join(runs, ""))
}

var escape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescaped restores the characters that XML cannot hold, such as _x000D_.
func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // The pattern has matched.
		return string(rune(r))
	})
}
