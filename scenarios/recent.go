package scenarios

import "hash/maphash"

const idGeneration = 50_000

// recentIDs finds an id that repeats within at least the last idGeneration, in bounded memory.
type recentIDs struct {
	seed         maphash.Seed
	young, older *hashSet
	count        int
}

// hashSet is open-addressed, with 0 for a free slot. A map here would take a fifth of the time of a row.
type hashSet [1 << 17]uint64

func (h *hashSet) slot(key uint64) *uint64 {
	const size = uint64(len(h))
	k := key % size
	for h[k] != 0 && h[k] != key {
		k = (k + 1) % size
	}
	return &h[k]
}

func (r *recentIDs) add(id string) (seen bool) {
	if r.young == nil {
		r.seed, r.young, r.older = maphash.MakeSeed(), new(hashSet), new(hashSet)
	}
	if r.count == idGeneration {
		clear(r.older[:])
		r.young, r.older, r.count = r.older, r.young, 0
	}
	key := max(1, maphash.String(r.seed, id))
	slot := r.young.slot(key)
	seen = *slot != 0 || *r.older.slot(key) != 0
	*slot = key
	r.count++
	return seen
}
