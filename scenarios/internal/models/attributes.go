package models

import (
	"maps"

	"github.com/linesim/linesim/line"
)

// WithAttribute returns a changed copy, since the map may be a model's.
func WithAttribute(attributes map[string]string, key, value string) map[string]string {
	changed := make(map[string]string, len(attributes)+1)
	maps.Copy(changed, attributes)
	changed[key] = value
	return changed
}

// SetAttribute copies the map only for a job's first attribute, which own records.
func SetAttribute(job *line.Job, key, value string, own *bool) {
	if *own {
		job.Attributes[key] = value
		return
	}
	job.Attributes, *own = WithAttribute(job.Attributes, key, value), true
}
