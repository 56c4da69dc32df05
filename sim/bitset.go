package sim

import "math/bits"

// bitset finds the first of hundreds of machines or places in a few steps.
type bitset struct {
	words []uint64
	count int
}

func newBitset(size int) bitset { return bitset{words: make([]uint64, (size+63)/64)} }

func fullBitset(size int) bitset {
	b := newBitset(size)
	for k := range size {
		b.add(k)
	}
	return b
}

func (b *bitset) has(k int) bool { return b.words[k>>6]&(1<<(k&63)) != 0 }

func (b *bitset) add(k int) {
	if !b.has(k) {
		b.words[k>>6] |= 1 << (k & 63)
		b.count++
	}
}

// remove takes out a member.
func (b *bitset) remove(k int) {
	b.words[k>>6] &^= 1 << (k & 63)
	b.count--
}

// from returns the least member that is at least k, or -1.
func (b *bitset) from(k int) int {
	for w := k >> 6; w < len(b.words); w++ {
		if word := b.words[w] >> (k & 63); word != 0 {
			return k + bits.TrailingZeros64(word)
		}
		k = (w + 1) << 6
	}
	return -1
}

// greatest needs a set that is not empty.
func (b *bitset) greatest() int {
	w := len(b.words) - 1
	for b.words[w] == 0 {
		w--
	}
	return w<<6 + bits.Len64(b.words[w]) - 1
}
