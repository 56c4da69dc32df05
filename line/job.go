package line

// Job is one unit to produce.
type Job struct {
	ID    string
	Model string
	// Times holds a processing time for each of [Line.Stations].
	Times []Time
	// Size decides which places fit the job. At 0 every place does.
	Size float64
	// Arrival is the earliest moment at which the job can enter the line.
	Arrival Time
	// Due counts only with HasDue, because 0 is a valid due date.
	Due    Time
	HasDue bool
	// Attributes holds what setups and spacing rules depend on, other than the id and the model.
	Attributes map[string]string
}

// Value returns the named attribute, where "model" and "id" name those fields.
// It is empty if the job has no such attribute.
func (j *Job) Value(attribute string) string {
	switch attribute {
	case "model":
		return j.Model
	case "id":
		return j.ID
	}
	return j.Attributes[attribute]
}
