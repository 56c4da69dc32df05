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

func (r *ring[T]) push(item T) {
	if r.next-r.first == len(r.items) {
		r.grow()
	}
	*r.at(r.next) = item
	r.next++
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
