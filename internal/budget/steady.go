package budget

import "math/bits"

// Steady is [Budget.Part] for a short phase on whose outcome a long one depends. Under a limit of time alone it
// counts the phase's work, rounded down to a power of two, so that two runs with the same limit mostly do the same.
func (b *Budget) Steady(share float64, f func(*Budget)) {
	if b.Counted() {
		b.Part(share, f)
		return
	}
	part := b.split(1, 1)
	part.work = 1 << bits.Len64(uint64(float64(b.Left())*share)) >> 1
	f(part)
	b.absorb(part)
}
