package lanes

import (
	"math"
	"math/bits"
)

// scored is an item of a [shortlist].
type scored[T any] struct {
	score float64
	item  T
}

type offered struct {
	key   uint64
	score float64
}

// shortlist keeps the items with the least scores.
type shortlist[T any] struct {
	// heap has the worst item first.
	heap  []scored[T]
	width int
	// bar is the score that a new item must beat.
	bar float64
	// keys remembers most of the keys that were offered: a later one may take a key's place.
	keys  []offered
	shift int
}

// reset empties the list for the children of so many parents. While those are few it keeps items with the same key too,
// since a key leaves out details that can matter.
func (s *shortlist[T]) reset(width, parents int) {
	const keysPerItem, children = 8, 4
	s.heap, s.width, s.bar, s.keys = s.heap[:0], width, math.Inf(1), s.keys[:0]
	if parents*children >= width {
		size := bits.Len(uint(width*keysPerItem - 1))
		s.keys, s.shift = resized(s.keys, 1<<size), 64-size
		clear(s.keys)
	}
}

// better reports whether a score is the best so far for its key. An item that it beats stays in the list.
func (s *shortlist[T]) better(key uint64, score float64) bool {
	if len(s.keys) == 0 {
		return true
	}
	key = mix(key) | 1
	known := &s.keys[key>>s.shift]
	if known.key == key && !cheaper(score, known.score) {
		return false
	}
	*known = offered{key, score}
	return true
}

// add takes an item whose score is below the bar.
func (s *shortlist[T]) add(score float64, item T) {
	if len(s.heap) < s.width {
		s.heap = append(s.heap, scored[T]{})
		at := len(s.heap) - 1
		for ; at > 0 && s.heap[(at-1)/2].score < score; at = (at - 1) / 2 {
			s.heap[at] = s.heap[(at-1)/2]
		}
		s.heap[at] = scored[T]{score, item}
	} else {
		sink(s.heap, scored[T]{score, item})
	}
	if len(s.heap) == s.width {
		s.bar = s.heap[0].score
	}
}

// sink puts an item in place of the heap's first.
func sink[T any](heap []scored[T], r scored[T]) {
	at := 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].score > heap[child].score {
			child++
		}
		if heap[child].score <= r.score {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = r
}

// sorted returns the items, best first. The list then needs a reset.
func (s *shortlist[T]) sorted() []scored[T] {
	for n := len(s.heap) - 1; n > 0; n-- {
		worst := s.heap[0]
		sink(s.heap[:n], s.heap[n])
		s.heap[n] = worst
	}
	return s.heap
}

// mix spreads the bits of a number, as SplitMix64 does.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
