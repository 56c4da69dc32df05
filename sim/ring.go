package sim

// ring is a queue whose items keep their index for good. It lets a run of any
// length name jobs and turns by number in memory that follows the work in progress. The zero value is empty.
type ring[T any] struct {
	items       []T
	first, next int
}

const leastRoom = 8

func newRing[T any](room int) ring[T] {
	size := leastRoom
	for size < room {
		size *= 2
	}
	return ring[T]{items: make([]T, size)}
}

func (r *ring[T]) at(index int) *T { return &r.items[index&(len(r.items)-1)] }

func (r *ring[T]) push(item T) { *r.extend() = item }

// extend adds an item that still holds old values, for the caller to fill. That spares a large one a copy.
func (r *ring[T]) extend() *T {
	if r.next-r.first == len(r.items) {
		r.grow()
	}
	r.next++
	return r.at(r.next - 1)
}

func (r *ring[T]) pop() T {
	r.first++
	return *r.at(r.first - 1)
}

func (r *ring[T]) grow() {
	old := *r
	r.items = make([]T, max(leastRoom, 2*len(old.items)))
	for index := r.first; index < r.next; index++ {
		*r.at(index) = *old.at(index)
	}
}
