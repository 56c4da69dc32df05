package reorder

import (
	"encoding/binary"
	"math/bits"
)

// bitrow holds a bit for each turn, and for margin turns on either side.
type bitrow []byte

const (
	// word is how many bits one read is sure to give, wherever in a byte it begins.
	word   = 56
	margin = 64
)

func (b bitrow) cleared(turns int) bitrow {
	b = sized(b, (turns+2*margin)/8+2)
	clear(b)
	return b
}

// ahead returns the bits from a turn on, with that turn's as the lowest.
func (b bitrow) ahead(turn int) uint64 {
	at := uint(turn + margin)
	return binary.LittleEndian.Uint64(b[at/8:]) >> (at % 8)
}

// behind returns the bits before a turn, with the nearest as the highest.
func (b bitrow) behind(turn int) uint64 {
	at := uint(turn + margin - 1)
	return binary.LittleEndian.Uint64(b[at/8-7:]) << (7 - at%8)
}

func (b bitrow) flip(turn int) {
	at := uint(turn + margin)
	b[at/8] ^= 1 << (at % 8)
}

// put writes up to a word of bits from a turn on.
func (b bitrow) put(turn, count int, value uint64) {
	at := uint(turn + margin)
	mask := lowest(count) << (at % 8)
	binary.LittleEndian.PutUint64(b[at/8:], binary.LittleEndian.Uint64(b[at/8:])&^mask|value<<(at%8)&mask)
}

// lowest returns a mask of fewer than 64 bits.
func lowest(count int) uint64 { return 1<<(uint(count)%64) - 1 }

// rearrange makes a move. Spare is as long as the row.
func (b bitrow) rearrange(m *move, spare bitrow) {
	first := (m.from + margin) / 8
	copy(spare[first:], b[first:(m.to+margin)/8+1])
	for _, p := range m.pieces() {
		for k := 0; k < p.length && !p.stays(); k += word {
			if count := min(word, p.length-k); p.reversed {
				b.put(p.to+k, count, bits.Reverse64(spare.behind(p.at+p.length-k)))
			} else {
				b.put(p.to+k, count, spare.ahead(p.at+k))
			}
		}
	}
}

// next returns the first turn from this one on that has its bit set, or limit if that is less.
func (b bitrow) next(turn, limit int) int {
	for ; turn < limit; turn += word {
		if w := b.ahead(turn); w != 0 {
			return min(limit, turn+bits.TrailingZeros64(w))
		}
	}
	return limit
}

// previous returns the last turn before this one that has its bit set, or limit if that is more.
func (b bitrow) previous(turn, limit int) int {
	for ; turn > limit; turn -= word {
		if w := b.behind(turn); w != 0 {
			return max(limit, turn-1-bits.LeadingZeros64(w))
		}
	}
	return limit
}

// sized returns a list of a length, in the memory of the old one if that suffices. Its content is undefined.
func sized[S ~[]T, T any](list S, length int) S {
	if cap(list) < length {
		return make(S, length, length+length/4)
	}
	return list[:length]
}
