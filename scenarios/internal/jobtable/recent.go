package jobtable

import "hash/maphash"

const (
	idGeneration = 50_000
	idSlots      = 1 << 17
)

// recentIDs finds an id that repeats within at least the last idGeneration, in bounded memory.
type recentIDs struct {
	seed              maphash.Seed
	current, previous *hashSet
	count             int
}

// hashSet is open-addressed. A map here would take a fifth of the time of a row, mostly in cache misses.
type hashSet struct {
	// tags holds a few bits of each key, or 0 for a free slot, so that a search seldom reads keys.
	tags [idSlots]uint8
	keys [idSlots]uint64
}

func tagOf(key uint64) uint8 { return uint8(key>>56) | 1 }

// find returns the key's slot, or else the free one where it belongs.
func (h *hashSet) find(key uint64) (slot uint64, found bool) {
	for slot = key % idSlots; h.tags[slot] != 0; slot = (slot + 1) % idSlots {
		if h.tags[slot] == tagOf(key) && h.keys[slot] == key {
			return slot, true
		}
	}
	return slot, false
}

func (r *recentIDs) add(id string) (seen bool) {
	if r.current == nil {
		r.seed, r.current, r.previous = maphash.MakeSeed(), new(hashSet), new(hashSet)
	}
	if r.count == idGeneration {
		clear(r.previous.tags[:])
		r.current, r.previous, r.count = r.previous, r.current, 0
	}
	key := maphash.String(r.seed, id)
	slot, current := r.current.find(key)
	_, previous := r.previous.find(key)
	r.current.tags[slot], r.current.keys[slot] = tagOf(key), key
	r.count++
	return current || previous
}
