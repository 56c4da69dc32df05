package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// evidence is what speaks for and against a row being a job.
type evidence struct {
	agreement
	// label is how far the row's name is a word for a total. Elsewhere means that only another cell is.
	label                wording
	elsewhere, statistic bool
	// nameless and oddName compare the row's name with those of the jobs above it.
	nameless, oddName bool
	// gaps counts the empty cells that describe every job above, such as its model, and lacks those of any kind.
	gaps, lacks int
	// details counts the cells that are neither name, label nor sum, and amounts the times and quantities.
	details, amounts int
	// large means that no amount is less than any above it.
	large bool
	// shape tells which cells are empty, and likeEarlier that a total above had the same.
	shape                     string
	likeEarlier, afterSummary bool
	// text is all that the row says, in so many cells, of which used are in columns that are read.
	text         string
	filled, used int
	// broken means that the row cannot be read as a job.
	broken, first bool
}

func (s *summaries) examine(row []string, name nameShape, short bool) *evidence {
	e := &evidence{large: true, afterSummary: s.afterSummary, first: s.now.rows == 0, broken: short || len(row) > len(s.columns)}
	cells, labelAt := slices.Clone(row), -1
	for at, text := range row {
		// A merged cell comes once for each of its columns.
		if at > 0 && text == row[at-1] && (strings.Contains(text, " ") || totalWording(text) != plainWords) {
			cells[at] = ""
		} else if w := totalWording(text); w > e.label || w != plainWords && at == s.key {
			if labelAt != s.key {
				e.label, labelAt = w, at
			}
		}
	}
	key := cells[s.key]
	if e.label == plainWords && wordingOf(key, statisticWords) == wholeLabel {
		e.statistic, labelAt = true, s.key
	}
	e.nameless = key == "" && !s.columns[s.key].role.adds()
	e.oddName = key != "" && !e.first && !s.names.admits(name) && !s.columns[s.key].role.adds()
	e.elsewhere = labelAt >= 0 && labelAt != s.key && key != "" && !s.columns[s.key].role.adds()
	s.statistic = e.statistic
	e.agreement = s.agree(cells, labelAt >= 0)
	var shape, text []string
	for at, content := range cells {
		c := columnSums{everEmpty: true}
		if at < len(s.columns) {
			c = s.columns[at]
		}
		if content == "" {
			if shape = append(shape, "-"); !c.everEmpty {
				if e.lacks++; !c.role.adds() {
					e.gaps++
				}
			}
			continue
		}
		shape, text = append(shape, "x"), append(text, content)
		if e.filled++; c.role != Label || slices.Contains(s.read, at) {
			e.used++
		}
		switch x, isNumber := readFigure(content); {
		case at == labelAt:
		case c.role.adds() && isNumber:
			e.amounts++
			e.large = e.large && (x[0] >= c.largest[0] || x[1] >= c.largest[1])
		case c.role.adds():
			e.broken = e.broken || !isRule(content)
		case at != s.key && (at >= len(e.matched) || !e.matched[at]) && !isRule(content):
			e.details++
		}
	}
	e.shape, e.text = strings.Join(shape, ""), strings.Join(text, " ")
	e.likeEarlier = s.skipped[e.shape] > 0
	// Where jobs go without a name, only a row that says nothing else stands out.
	e.nameless = e.nameless && (!s.columns[s.key].everEmpty || e.label != plainWords || e.details == 0 && e.gaps > 0)
	return e
}

// The weights of sums that are unlikely to be chance, and that are beyond doubt.
const likely, sure = 2, 4

func when(condition bool, then, otherwise verdict) verdict {
	if condition {
		return then
	}
	return otherwise
}

func (e *evidence) judgeTotal() verdict {
	bare := e.details == 0
	switch {
	case e.statistic:
		return when(bare && (e.afterSummary || e.addsUp() && e.weight > 0 && e.gaps > 0), isSummary, when(bare && e.addsUp() && e.weight > 0, likelyJob, isJob))
	case e.label != plainWords && !e.elsewhere:
		return e.judgeLabelled()
	case e.first:
		return isJob
	case !e.addsUp():
		// The sums may be stale, or of rows that a filter has removed.
		return when(e.nameless && bare && e.amounts > 0 && (e.large || e.matches > 0), when(e.weight > 0, undecided, likelyJob), isJob)
	case e.nameless && e.likeEarlier:
		return isSummary
	case e.nameless && e.weight == 0:
		return when(bare || e.gaps > 1, likelyJob, isJob)
	case e.nameless:
		return when(bare || e.weight >= sure || e.weight >= likely && e.gaps > 1, isSummary, undecided)
	case e.elsewhere && e.label == wholeLabel:
		return when(e.weight >= sure || e.gaps > 0 && bare && (e.weight >= likely || e.likeEarlier), isSummary, when(e.weight >= likely, undecided, likelyJob))
	case e.oddName && bare && e.gaps > 0:
		return when(e.weight >= likely || e.likeEarlier, isSummary, when(e.weight > 0, likelyJob, isJob))
	case e.oddName && bare:
		return when(e.weight >= sure, undecided, when(e.weight > 0, likelyJob, isJob))
	}
	return when(e.weight >= sure || e.weight >= likely && bare && e.gaps > 0, likelyJob, isJob)
}

// judgeLabelled is for a row that is named by a word for a total.
func (e *evidence) judgeLabelled() verdict {
	bare, whole := e.details == 0, e.label == wholeLabel
	switch {
	case e.addsUp() && (e.gaps > 0 && (bare || whole || e.weight > 0) || e.weight >= likely || bare && (whole || e.likeEarlier)):
		return isSummary
	case e.addsUp():
		return when(bare && e.weight > 0, undecided, when(bare || whole, likelyJob, isJob))
	case bare && e.lacks > 0 && (e.amounts == 0 || e.gaps > 0 && e.large) && (whole || !e.first):
		return isSummary
	case bare && e.afterSummary && !e.first:
		return when(e.large || e.gaps > 0, isSummary, undecided)
	case bare && (e.gaps > 0 && whole || e.large && whole && !e.first && e.amounts > 0), e.nameless && e.gaps > 1:
		return undecided
	}
	return when(whole || e.gaps > 0 && !e.first, likelyJob, isJob)
}

// judgeFooter looks for a row that is a sentence: "Page 1 of 2", "3 rows selected", or the heading of a group.
func (e *evidence) judgeFooter() verdict {
	// A sentence has so many words, and stands in no more than so many cells.
	const sentence, mostCells = 4, 3
	if e.first && !e.broken || e.filled == 0 || e.filled > mostCells && !e.broken {
		return isJob
	}
	if e.nameless && e.used == 0 {
		return isSummary
	}
	start, _ := utf8.DecodeRuneInString(e.text)
	words := len(strings.Fields(e.text))
	worded := wordingOf(e.text, footerWords) != plainWords
	marked := strings.Contains(e.text+" ", ": ") || unicode.IsPunct(start) || unicode.IsSymbol(start)
	strange := e.oddName || e.nameless || e.first
	switch {
	case !strange && (!worded || words <= e.filled || e.lacks == 0), e.amounts > 0 && (!marked || !worded || e.filled != 2):
		return isJob
	case e.lacks == 0 && !e.broken:
		return when(worded && words > 2 && e.filled == 1, undecided, isJob)
	case e.filled > 1 && !worded && !marked:
		return when(e.broken && words >= e.filled+sentence && e.filled <= mostCells, undecided, isJob)
	case e.filled > mostCells:
		return when(worded && words >= e.filled+sentence, undecided, isJob)
	case words > 1 && (worded || marked) && (e.filled == 1 || worded && (marked || e.broken) || e.broken && marked):
		return isSummary
	case e.filled == 1 && words >= sentence:
		// A model may have a long name, and take all else from its defaults.
		return when(e.broken || e.gaps > 0 || e.afterSummary, isSummary, undecided)
	case words > e.filled:
		return when(e.broken || worded || marked, undecided, likelyJob)
	}
	return when(!e.nameless && (worded || marked || e.filled == 1), likelyJob, isJob)
}
