package strategy

import "slices"

// filling shares out the jobs by which a line is faster upstream. Each of them stands in one buffer only,
// so a plan that counts on them at every gate makes the stations wait, and the longer the larger the buffers are.
type filling int

const (
	fillsEvenly filling = iota
	fillsFirst
	// fillsEach suits buffers that are soon full, and lines where waiting costs little.
	fillsEach
)

// gain returns by how many jobs a segment's stock grows with each turn, from what it would if no other of the filled segments had a buffer.
func (f filling) gain(alone float64, segment int, filled []int) float64 {
	switch at := slices.Index(filled, segment); {
	case at < 0, f == fillsEach, f == fillsFirst && at == 0:
		return alone
	case f == fillsEvenly:
		return alone / float64(len(filled))
	}
	return 0
}
