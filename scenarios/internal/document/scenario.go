// Package document reads and writes scenario files and plan files.
//
// Each block of a scenario has a file, in which decodeX reads its keys and encodeX, next to it, writes them.
// A new key goes into both, and into the list of keys that decodeX gives to Only, which
// also respells them, and so must come before any Get. Keys that code cannot change,
// such as models, shifts and demand.generate, have no encoder: they are written back as they were read.
//
// A decoder checks the form of a value, and records a fault at its node, so that one reading reports them all.
// Rules that also bind a problem built in code belong in [line.Problem.Validate], whose faults find their nodes by path.
package document

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios/internal/generate"
	"github.com/linesim/linesim/scenarios/internal/jobtable"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// formatVersion is that of scenarios and plans.
const formatVersion = 1

// topKeys are written in this order. The demand comes last because it can be long.
var topKeys = []string{"$schema", "version", "name", "time_unit", "time_zone", "start", "shifts", "stations", "models", "buffers", "objective", "limits", "policies", "invest", "demand"}

// Scenario is the content of a scenario file. The fields before AsRead may be changed, and are those of scenarios.Scenario.
type Scenario struct {
	Name     string
	Problem  line.Problem
	TimeUnit time.Duration
	Clock    *timeaxis.Clock
	Policies policy.Settings
	Invest   Invest
	Notes    []string
	Files    []string
	AsRead
	// doubtful holds the numbers such as 1.200 that have had their note.
	doubtful []*tree.Node
	// ownAttributes holds the answers of ownAttribute, which reads all jobs for one.
	ownAttributes map[string]bool
}

// AsRead is the part of a scenario that only a file can set. It is zero for one that was built in code.
type AsRead struct {
	// Generator is nil unless the demand is generated.
	Generator *generate.Generator
	Shuffle   bool
	// Interarrival gives listed jobs their arrivals, unless it is the zero one.
	Interarrival line.Distribution
	// AlreadyBuilt is how many of the first jobs are not run. Listed ones have been moved to Demand.Built.
	AlreadyBuilt int

	until writtenEnd
	// streamed reports that the jobs were left unread, since they come from elsewhere.
	streamed bool
	root     *tree.Node
	catalog  models.Catalog
	timing   timeaxis.Timing
	table    jobtable.Format
	// tableFile is the file that the jobs were read from.
	tableFile string
	// orders holds the ids of those with a quantity above 1, if they are shuffled.
	orders map[string]bool
	// itemEnds holds how many jobs demand.jobs has up to the end of each item. It is nil if each item is one job.
	itemEnds []int
	// jobsAsRead is the fingerprint of the listed or tabled jobs.
	jobsAsRead uint64
}

// Decode reads a scenario from its tree. The folder of the name is that of demand.file.
// Without withJobs, it neither needs nor reads the jobs.
func Decode(name string, root *tree.Node, withJobs bool) (*Scenario, error) {
	if root.Newer(formatVersion) {
		return nil, root.Err()
	}
	root.Advise(advise)
	root.Only(topKeys...)
	s := &Scenario{Name: root.Get("name").String(), AsRead: AsRead{root: root, streamed: !withJobs}}
	if s.Name == "" {
		s.Name = filepath.Base(name)
	}
	if oversized(root) {
		return nil, root.Err()
	}
	s.decodeTiming(root)
	s.decodeLine(root)
	s.decodeModels(root.Get("models"))
	s.Problem.Objective = decodeObjective(root.Get("objective"))
	s.Problem.Limits = decodeLimits(root.Get("limits"))
	s.decodePolicies(root.Get("policies"))
	// Jobs held against a broken line would bury its faults under theirs.
	lineFaults := s.Problem.Validate()
	root.FailWith(lineFaults)
	s.decodeDemand(root.Get("demand"), name, withJobs, lineFaults == nil)
	if len(s.Problem.Line.Stations) > 0 && (root.Get("demand").Get("jobs").Has() || root.Err() == nil) {
		root.FailWith(s.atItems(s.Problem.Validate()))
	}
	s.decodeInvest(root.Get("invest"))
	if err := root.Err(); err != nil {
		return nil, err
	}
	s.noteLookalikes()
	s.notePoints()
	s.jobsAsRead = fingerprint(&s.Problem.Demand)
	// They change figures, so they do not count against the limit on notes.
	s.Notes = append(s.Notes, s.SpreadWarnings(&s.Problem.Line)...)
	return s, nil
}

// encode lays the fields over a copy of the tree that was read, which alone holds models, shifts and the source of the jobs.
// Defaults are left out, so that a key which a later release adds does not make a stored journal look different.
func (s *Scenario) encode(read *tree.Node) *tree.Node {
	root := tree.NewMap()
	if read != nil {
		root = read.Clone()
	}
	root.Set("version", tree.Number(formatVersion)).Set("name", text(s.Name))
	s.encodeTiming(root)
	s.encodeLine(root)
	root.Set("objective", encodeObjective(s.Problem.Objective))
	root.Set("limits", encodeLimits(s.Problem.Limits))
	root.Set("policies", encodePolicies(&s.Policies))
	root.Set("invest", encodeInvest(s.Invest))
	root.Set("demand", s.encodeDemand(root.Get("demand")))
	slices.SortStableFunc(root.Items, func(a, b *tree.Node) int { return slices.Index(topKeys, a.Key) - slices.Index(topKeys, b.Key) })
	return root
}

// Where returns the file and line of a key such as "invest.budget", and the key, for the front of a message.
func (a *AsRead) Where(key string) string {
	if a.root == nil {
		return key
	}
	return a.root.Find(key).Where()
}

func (s *Scenario) note(format string, args ...any) {
	const most = 30
	if text := fmt.Sprintf(format, args...); len(s.Notes) < most && !slices.Contains(s.Notes, text) {
		s.Notes = append(s.Notes, text)
	}
}
