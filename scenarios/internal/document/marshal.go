package document

import (
	"hash/maphash"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// Marshal returns the text of a file of the given name. The problem must be valid.
func (s *Scenario) Marshal(name string) ([]byte, error) {
	doc := s.encode(s.root)
	demand, d := doc.Get("demand"), &s.Problem.Demand
	switch {
	case fingerprint(d) == s.jobsAsRead:
		if s.tableFile != "" && !filepath.IsAbs(demand.Get("file").Raw) {
			demand.Set("file", tree.Text(reach(s.tableFile, name)))
		}
	case s.Clock != nil && len(d.Jobs) > 0:
		return nil, input.Errorf("%s: the jobs were changed, and their clock times cannot be written back; change them in their file, and load it again", s.Name)
	default:
		demand.Set("file", nil).Set("jobs", orNothing(encodeJobs(slices.Concat(d.Built, d.Jobs), s.Quantities(d), &s.Problem.Line)))
	}
	if strings.EqualFold(filepath.Ext(name), ".json") {
		return doc.JSON(), nil
	}
	return doc.YAML()
}

// Validate holds the fields to the rules for a file, by writing them and reading them again. It leaves out the jobs.
func (s *Scenario) Validate() error {
	read := s.root
	if read != nil {
		// The key stays, since it decides which faults are reported.
		read = emptied(read, "demand", "jobs")
	}
	_, err := Decode(s.Name, s.encode(read).Named(s.Name), false)
	return err
}

// emptied returns n without the items at the end of the path. It shares all other nodes with n, and is only fit to be cloned.
func emptied(n *tree.Node, path ...string) *tree.Node {
	shallow := *n
	if shallow.Items = nil; len(path) == 0 {
		return &shallow
	}
	for _, item := range n.Items {
		if item.Key == path[0] {
			item = emptied(item, path[1:]...)
		}
		shallow.Items = append(shallow.Items, item)
	}
	return &shallow
}

var fingerprintSeed = maphash.MakeSeed()

// fingerprint tells whether jobs were changed, without a second copy of them. It is 0 for none.
func fingerprint(d *line.Demand) uint64 { return addJobs(addJobs(0, d.Built), d.Jobs) }

func addJobs(sum uint64, jobs []line.Job) uint64 {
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
