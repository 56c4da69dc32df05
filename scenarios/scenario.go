// Package scenarios reads and writes what users keep in files: scenarios, job tables,
// benchmarks, plans and traces. Its errors name the file, the line, the cause and the mend.
package scenarios

import (
	"bytes"
	"embed"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/taillard"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios/internal/benchfile"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// formatVersion is that of scenarios and plans.
const formatVersion = 1

// topKeys are written in this order. The demand comes last because it can be long.
var topKeys = []string{"$schema", "version", "name", "time_unit", "time_zone", "start", "shifts", "stations", "models", "buffers", "objective", "limits", "policies", "invest", "demand"}

// Scenario is a line with its demand, and what the user said about studying it. One built in code needs only a Problem.
type Scenario struct {
	Name string
	// Problem holds the listed or tabled jobs. [Scenario.Draw] gives the problem of one run.
	Problem line.Problem
	// TimeUnit is 0 if the scenario names none.
	TimeUnit time.Duration
	// Clock is nil unless the scenario has clock times or shifts.
	Clock    *Clock
	Policies policy.Settings
	Invest   InvestTerms
	// Notes tell how doubtful input was read.
	Notes []string
	// Files lists the files that the scenario was read from.
	Files []string

	document  *tree.Node
	defaults  defaults
	table     tableSettings
	timing    timing
	generator *generator
	shuffle   bool
	// jobsAsRead is the fingerprint of the listed or tabled jobs.
	jobsAsRead uint64
	// pace multiplies the rate of arrivals; 0 leaves it.
	pace float64
}

//go:embed examples/*.yaml
var examples embed.FS

// Examples lists the names that follow "example:".
func Examples() (names []string) {
	files, _ := examples.ReadDir("examples") // The folder is compiled in.
	for _, f := range files {
		names = append(names, strings.TrimSuffix(f.Name(), ".yaml"))
	}
	return names
}

// Example returns the commented text of an embedded example.
func Example(name string) ([]byte, error) {
	if !slices.Contains(Examples(), name) {
		return nil, input.Errorf("example:%s: there is no such example; %s", name, spell.Hint(name, Examples()))
	}
	return examples.ReadFile("examples/" + name + ".yaml")
}

// Load reads a scenario file, a benchmark file (FILE#2 for its second instance), example:NAME or taillard:ta001.
func Load(name string) (*Scenario, error) { return load(name, true) }

// LoadLine is [Load] for jobs that will come from elsewhere. It neither needs nor reads the scenario's own.
func LoadLine(name string) (*Scenario, error) { return load(name, false) }

// Parse reads a scenario from memory. The name appears in messages, and its folder is that of demand.file.
func Parse(name string, data []byte) (*Scenario, error) { return parse(name, data, 0, true) }

func load(name string, withJobs bool) (*Scenario, error) {
	if example, ok := strings.CutPrefix(name, "example:"); ok {
		data, err := Example(example)
		if err != nil {
			return nil, err
		}
		return parse(name, data, 0, withJobs)
	}
	if instance, ok := strings.CutPrefix(name, "taillard:"); ok {
		number, err := strconv.Atoi(strings.TrimPrefix(instance, "ta"))
		if err != nil || number < 1 || number > taillard.Count {
			return nil, input.Errorf("%s: there is no such instance; use taillard:ta001 to taillard:ta%d", name, taillard.Count)
		}
		return decode(name, benchfile.Shop{Times: taillard.Times(number)}.Document(instance).Named(name), withJobs)
	}
	data, err := input.ReadFile(name)
	instance := 0
	if at := strings.LastIndexByte(name, '#'); err != nil && at > 0 {
		if instance, _ = strconv.Atoi(name[at+1:]); instance > 0 {
			name = name[:at]
			data, err = input.ReadFile(name)
		}
	}
	if err != nil {
		return nil, err
	}
	s, err := parse(name, data, instance, withJobs)
	if err == nil {
		s.Files = append(s.Files, name)
	}
	return s, err
}

func parse(name string, data []byte, instance int, withJobs bool) (*Scenario, error) {
	text := input.Decode(data)
	if benchfile.Recognizes(text) {
		return parseBenchmark(name, text, instance, withJobs)
	}
	if instance > 0 {
		return nil, input.Errorf("%s: only benchmark files hold several instances; remove #%d", name, instance)
	}
	root, err := tree.Parse(name, text)
	if err != nil {
		return nil, err
	}
	if root.Kind != tree.Map {
		return nil, input.Errorf("%s:1: this is neither a scenario nor a benchmark file; a scenario has keys such as stations and demand, and linesim init writes one", name)
	}
	s, err := decode(name, root, withJobs)
	// UTF-16 has zero bytes.
	if err == nil && !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		s.note("%s: text that is not UTF-8 is read as Windows-1252; if names look wrong, save the file as UTF-8", name)
	}
	return s, err
}

func parseBenchmark(name string, text []byte, instance int, withJobs bool) (*Scenario, error) {
	shops, err := benchfile.Read(name, text)
	if err != nil {
		return nil, err
	}
	if instance > len(shops) {
		return nil, input.Errorf("%s: the file has %d instances; choose from #1 to #%[2]d", name, len(shops))
	}
	title := filepath.Base(name)
	if len(shops) > 1 {
		title += fmt.Sprint("#", max(1, instance))
	}
	s, err := decode(name, shops[max(1, instance)-1].Document(title).Named(name), withJobs)
	if err == nil && instance == 0 && len(shops) > 1 {
		s.note("%s has %d instances, and this is the first; %[1]s#2 is the second", name, len(shops))
	}
	return s, err
}

func decode(name string, root *tree.Node, withJobs bool) (*Scenario, error) {
	if root.Newer(formatVersion) {
		return nil, root.Err()
	}
	root.Only(topKeys...)
	s := &Scenario{Name: root.Get("name").String(), document: root}
	if s.Name == "" {
		s.Name = filepath.Base(name)
	}
	if oversized(root) {
		return nil, root.Err()
	}
	s.decodeTiming(root)
	s.decodeLine(root)
	s.decodeModels(root.Get("models"))
	s.decodeGoals(root)
	// Jobs held against a broken line would bury its faults under theirs.
	lineFaults := s.Problem.Validate()
	root.FailWith(lineFaults)
	s.decodeDemand(root.Get("demand"), filepath.Dir(name), withJobs, lineFaults == nil)
	if len(s.Problem.Line.Stations) > 0 && (root.Get("demand").Get("jobs").Has() || root.Err() == nil) {
		root.FailWith(s.Problem.Validate())
	}
	s.decodeInvest(root.Get("invest"))
	if err := root.Err(); err != nil {
		return nil, err
	}
	s.jobsAsRead = fingerprint(s.Problem.Demand.Jobs)
	return s, nil
}

func (s *Scenario) decodeGoals(root *tree.Node) {
	s.Problem.Objective = line.Objective{Makespan: 1}
	if n := root.Get("objective").Only("makespan", "setup_cost", "setup_time", "job_changes", "flow_time", "tardiness"); n.Has() {
		weight := func(key string) float64 { return n.Get(key).Amount(0) }
		s.Problem.Objective = line.Objective{
			Makespan: weight("makespan"), SetupCost: weight("setup_cost"), SetupTime: weight("setup_time"),
			JobChanges: weight("job_changes"), FlowTime: weight("flow_time"), Tardiness: weight("tardiness"),
		}
	}
	limits := root.Get("limits").Only("up", "down")
	s.Problem.Limits = line.Limits{Up: limits.Get("up").Count(1, maxCount, 0), Down: limits.Get("down").Count(1, maxCount, 0)}

	var set func(n *tree.Node, prefix string)
	set = func(n *tree.Node, prefix string) {
		for _, item := range n.Entries() {
			if item.Kind == tree.Map {
				set(item, prefix+item.Key+".")
			} else {
				item.FailWith(s.Policies.Set(prefix+item.Key, item.String()))
			}
		}
	}
	set(root.Get("policies"), "")
	root.Get("policies").FailWith(s.Policies.Validate())
}

// Where returns the file and line of a key such as "invest.budget", and the key, for the front of a message.
func (s *Scenario) Where(key string) string {
	if s.document == nil {
		return key
	}
	return s.document.Find(key).Where()
}

func (s *Scenario) note(format string, args ...any) {
	const most = 30
	if text := fmt.Sprintf(format, args...); len(s.Notes) < most && !slices.Contains(s.Notes, text) {
		s.Notes = append(s.Notes, text)
	}
}

func (s *Scenario) newCellReader(note func(string, ...any)) *cell.Reader {
	settings := s.table.Settings
	settings.Unit, settings.Zone = s.TimeUnit, s.timing.zone
	return &cell.Reader{Settings: settings, Note: note}
}
