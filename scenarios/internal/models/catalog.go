// Package models holds what jobs have in common, whether they are listed, read from a table or generated:
// the defaults that they take from their product model, and the attributes that they share with it.
package models

import (
	"strconv"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
)

const (
	// NoTime marks a station at which a job still lacks a processing time.
	NoTime line.Time = -1
	// MaxJobs is for jobs that are all in memory. A stream has no limit.
	MaxJobs = 5_000_000
)

// model holds what a job has unless it says otherwise. Jobs share its slice and map.
type model struct {
	times      []line.Time
	size       float64
	attributes map[string]string
}

// Catalog holds a line's product models. The slices and maps that it returns are shared, and not to be changed.
type Catalog struct {
	plain      model // for jobs whose model has no entry
	models     map[string]*model
	names      []string
	zeros      []line.Time
	attributes []string
	// setupBy and spacedBy hold what setups and spacing rules go by, the model included.
	setupBy, spacedBy map[string]bool
	rules             []rule
}

// NewCatalog returns a catalog without models. Each station has a time, which may be [NoTime], for jobs that give none.
func NewCatalog(stations []line.Station, times []line.Time) Catalog {
	c := Catalog{plain: model{times: times, size: 1}, models: map[string]*model{}, zeros: make([]line.Time, len(times))}
	c.setupBy, c.spacedBy = map[string]bool{}, map[string]bool{}
	use := func(by string, uses map[string]bool) {
		if by != "" && by != "id" && by != "model" && !c.Uses(by) {
			c.attributes = append(c.attributes, by)
		}
		uses[by] = true
	}
	for i := range stations {
		if setup := &stations[i].Setup; !setup.IsZero() {
			use(setup.Attribute(), c.setupBy)
		}
		for _, spacing := range stations[i].Spacing {
			use(spacing.By, c.spacedBy)
			c.rules = append(c.rules, rule{stations[i].Name, spacing.By, spacing.Value})
		}
	}
	return c
}

// Add enters a model with the times, the size and the attributes of the job.
func (c *Catalog) Add(name string, job line.Job) {
	c.models[name], c.names = &model{job.Times, job.Size, job.Attributes}, append(c.names, name)
}

// Has reports whether the model has an entry.
func (c *Catalog) Has(name string) bool { return c.models[name] != nil }

// Names lists the models in the order in which they were added.
func (c *Catalog) Names() []string { return c.names }

// Job returns a job of the model. Without an entry, it has the stations' times and a size of 1.
func (c *Catalog) Job(name string) line.Job {
	m := c.models[name]
	if m == nil {
		m = &c.plain
	}
	return line.Job{Model: name, Times: m.times, Size: m.size, Attributes: m.attributes}
}

// Attributes lists those that setups and spacing rules go by, other than the model and the id.
func (c *Catalog) Attributes() []string { return c.attributes }

// Uses reports whether a setup or a spacing rule goes by the attribute.
func (c *Catalog) Uses(attribute string) bool { return c.setupBy[attribute] || c.spacedBy[attribute] }

// Optional reports whether a job may lack the attribute, as it may if no setup goes by it.
func (c *Catalog) Optional(attribute string) bool { return !c.setupBy[attribute] }

// ZeroTimes stands in for faulty times, so that many faulty jobs take no memory for theirs.
func (c *Catalog) ZeroTimes() []line.Time { return c.zeros }

// MissingTimeHint says what to do about a job of this model that lacks a time.
func (c *Catalog) MissingTimeHint(modelName string) string {
	if nearest, near := spell.Nearest(modelName, c.someNames()); near && nearest != modelName {
		return "did you mean the model " + strconv.Quote(nearest) + "? Otherwise give the job times"
	}
	if modelName != "" && len(c.names) > 0 && !c.Has(modelName) {
		return "its model " + strconv.Quote(modelName) + " is not under models; list it there with its times, or give the job times"
	}
	return "give times to the job or its model, or a time to the station"
}

// someNames is for hints, which every row of a long table may ask for.
func (c *Catalog) someNames() []string {
	const mostCompared = 100
	return c.names[:min(len(c.names), mostCompared)]
}
