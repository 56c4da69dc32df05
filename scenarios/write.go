package scenarios

import (
	"hash/maphash"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// Marshal returns the scenario, with all changes to its fields, as the text of a file of the given name.
// The name decides between YAML and JSON, and from where demand.file is reached. Policies.Search is no part of a file.
func (s *Scenario) Marshal(name string) ([]byte, error) {
	if err := s.Problem.Validate(); err != nil {
		return nil, err
	}
	if s.pace != 0 {
		return nil, input.Errorf("%s: no file or journal can hold a scaled load; use the scenario as it was, and a sweep", s.Name)
	}
	doc := s.encode()
	demand, jobs := doc.Get("demand"), s.Problem.Demand.Jobs
	switch {
	case fingerprint(jobs) == s.jobsAsRead:
		if s.table.file != "" && !filepath.IsAbs(demand.Get("file").Raw) {
			demand.Set("file", tree.Text(relative(s.table.file, filepath.Dir(name))))
		}
	case s.Clock != nil && len(jobs) > 0:
		return nil, input.Errorf("%s: the jobs were changed, and their clock times cannot be written back; change them in their file, and load it again", s.Name)
	default:
		demand.Set("file", nil).Set("jobs", orNothing(jobsNode(jobs, &s.Problem.Line)))
	}
	if strings.EqualFold(filepath.Ext(name), ".json") {
		return doc.JSON(), nil
	}
	return doc.YAML()
}

// Validate holds a scenario that was built or changed in code to the rules for a file.
func (s *Scenario) Validate() error {
	if err := s.Problem.Validate(); err != nil {
		return err
	}
	_, err := decode(s.Name, s.encode().Named(s.Name), false)
	return err
}

// encode lays the fields over the document that was read, which alone holds models, shifts and the source of the jobs.
// Defaults are left out, so that a key which a later release adds does not make a stored journal look different.
func (s *Scenario) encode() *tree.Node {
	doc, p := tree.NewMap(), &s.Problem
	if s.document != nil {
		doc = s.document.Clone()
	}
	stations, usual := tree.NewList(), s.defaults.plain.times
	if len(usual) != len(p.Line.Stations) {
		// The default times were for other stations.
		usual = slices.Repeat([]line.Time{noTime}, len(p.Line.Stations))
		doc.Set("models", nil)
	}
	for i := range p.Line.Stations {
		stations.Add(stationNode(&p.Line.Stations[i], usual[i]))
	}
	unit := ""
	for name, length := range timeUnits {
		if length == s.TimeUnit {
			unit = name
		}
	}
	parameters := tree.NewMap()
	changed := s.Policies.Changed()
	for _, key := range slices.Sorted(maps.Keys(changed)) {
		setNested(parameters, key, &tree.Node{Kind: tree.Bare, Raw: changed[key]})
	}
	doc.Set("version", tree.Number(formatVersion)).Set("name", text(s.Name)).Set("time_unit", text(unit)).
		Set("stations", stations).Set("buffers", buffersNode(p.Line.Buffers)).Set("objective", objectiveNode(p.Objective)).
		Set("limits", orNothing(tree.NewMap().Set("up", number(p.Limits.Up)).Set("down", number(p.Limits.Down)))).
		Set("policies", orNothing(parameters)).Set("invest", investNode(s.Invest))
	d := &p.Demand
	doc.Set("demand", doc.Get("demand").Set("mode", text(string(d.Mode))).Set("window", number(d.Window)).
		Set("lookahead", number(d.Lookahead)).Set("launch_interval", timeNode(d.LaunchInterval)))
	slices.SortStableFunc(doc.Items, func(a, b *tree.Node) int { return slices.Index(topKeys, a.Key) - slices.Index(topKeys, b.Key) })
	return doc
}

func setNested(n *tree.Node, path string, value *tree.Node) *tree.Node {
	key, rest, nested := strings.Cut(path, ".")
	if nested {
		value = setNested(n.Get(key), rest, value)
	}
	return n.Set(key, value)
}

var fingerprintSeed = maphash.MakeSeed()

// fingerprint tells whether jobs were changed, without a second copy of them. It is 0 for none.
func fingerprint(jobs []line.Job) (sum uint64) {
	type scalars struct {
		before       uint64
		id, model    string
		size         float64
		arrival, due line.Time
		hasDue       bool
	}
	for k := range jobs {
		j := &jobs[k]
		for _, t := range j.Times {
			sum = (sum + uint64(t) + 1) * 0x9e3779b97f4a7c15
		}
		for key, value := range j.Attributes {
			sum += maphash.Comparable(fingerprintSeed, [2]string{key, value})
		}
		sum = maphash.Comparable(fingerprintSeed, scalars{sum, j.ID, j.Model, j.Size, j.Arrival, j.Due, j.HasDue})
	}
	return sum
}

func relative(file, folder string) string {
	file, _ = filepath.Abs(file)
	folder, _ = filepath.Abs(folder)
	if path, err := filepath.Rel(folder, file); err == nil {
		return filepath.ToSlash(path)
	}
	return file
}

// Buffers encodes in JSON as the buffers of a scenario file do.
type Buffers []line.Buffer

// MarshalJSON implements json.Marshaler.
func (b Buffers) MarshalJSON() ([]byte, error) {
	if len(b) == 0 {
		return []byte("[]"), nil
	}
	return buffersNode(b).JSON(), nil
}
