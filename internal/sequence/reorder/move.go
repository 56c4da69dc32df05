package reorder

// piece is a stretch of turns that a move keeps together.
type piece struct {
	// at is its first turn before the move, and to that after it.
	at, to, length int
	reversed       bool
}

func (p *piece) stays() bool { return p.at == p.to && !p.reversed }

// source returns the turn from which the piece's k-th job after the move comes.
func (p *piece) source(k int) int {
	if p.reversed {
		return p.at + p.length - 1 - k
	}
	return p.at + k
}

// move cuts the turns from..to-1 into pieces and puts them back in the opposite order. Costs inside a piece
// mostly stay as they are, so a term only has to look at the cuts.
type move struct {
	from, to int
	// parts is in the order before the move.
	parts [3]piece
	count int
	// swap means that only the jobs at from and to-1 change places.
	swap bool
}

func (m *move) pieces() []piece { return m.parts[:m.count] }

// exchange lets the turns a..b-1 and c..d-1 change places, where a < b <= c < d.
func (m *move) exchange(a, b, c, d int) {
	m.from, m.to, m.count, m.swap = a, d, 2, b-a == 1 && d-c == 1
	m.parts[0] = piece{at: a, to: d - (b - a), length: b - a}
	if b < c {
		m.parts[1], m.count = piece{at: b, to: a + d - c, length: c - b}, 3
	}
	m.parts[m.count-1] = piece{at: c, to: a, length: d - c}
}

// reflect reverses the turns from..to-1.
func (m *move) reflect(from, to int) {
	m.from, m.to, m.count, m.swap = from, to, 1, false
	m.parts[0] = piece{at: from, to: from, length: to - from, reversed: true}
}

// shift puts the turns from..to-1 in front of a turn, and reports whether that is a change.
func (m *move) shift(from, to, before int, reversed bool) bool {
	switch {
	case before < from:
		m.exchange(before, from, from, to)
		m.parts[1].reversed = reversed
	case before > to:
		m.exchange(from, to, to, before)
		m.parts[0].reversed = reversed
	default:
		return false
	}
	return true
}

// trade is exchange for two stretches in any order, and reports whether they are apart.
func (m *move) trade(a, b, c, d int) bool {
	if c < a {
		a, b, c, d = c, d, a, b
	}
	if b > c {
		return false
	}
	m.exchange(a, b, c, d)
	return true
}

// rearrange makes the move on a list by turn. Spare is as long as the list.
func (m *move) rearrange(list, spare []int32) {
	if m.swap {
		list[m.from], list[m.to-1] = list[m.to-1], list[m.from]
		return
	}
	for _, p := range m.pieces() {
		if !p.stays() {
			copy(spare[p.at:], list[p.at:p.at+p.length])
		}
	}
	for _, p := range m.pieces() {
		if p.reversed {
			into, last := list[p.to:p.to+p.length], p.at+p.length-1
			for k := range into {
				into[k] = spare[last-k]
			}
		} else if !p.stays() {
			copy(list[p.to:], spare[p.at:p.at+p.length])
		}
	}
}
