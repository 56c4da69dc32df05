package line

// Limits restrict how far policies may reorder jobs at one gate. A zero field sets no limit.
type Limits struct {
	// Up is the most positions that a job may gain.
	Up int
	// Down is the most positions that a job may lose.
	Down int
}
