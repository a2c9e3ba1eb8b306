package flow

import (
	"iter"
	"time"
)

// generationSize is the most entries in one generation of a table. Only tests change it.
var generationSize = 1 << 14

// A table is a map that forgets what is not used. It has two generations. An
// entry that is used moves to the young one, and when that is full or has lived
// its time, the old one is dropped. The zero value is empty.
type table[V any] struct {
	young, old map[hash]V
	born       time.Time // when the young generation began
}

func (t *table[V]) get(key hash) (V, bool) {
	v, ok := t.young[key]
	if ok {
		return v, true
	}
	v, ok = t.old[key]
	if ok {
		t.put(key, v)
	}
	return v, ok
}

func (t *table[V]) put(key hash, v V) {
	delete(t.old, key)
	if len(t.young) >= generationSize {
		t.turn()
	}
	if t.young == nil {
		t.young = map[hash]V{}
	}
	t.young[key] = v
}

// expire keeps an unused entry for at least life, and at most thrice that.
func (t *table[V]) expire(now time.Time, life time.Duration) {
	age := now.Sub(t.born)
	switch {
	case t.born.IsZero():
	case age < life:
		return
	case age < 2*life:
		t.turn()
	default:
		t.young, t.old = nil, nil
	}
	t.born = now
}

func (t *table[V]) turn() {
	clear(t.old)
	t.young, t.old = t.old, t.young
}

// all yields the values in no order.
func (t *table[V]) all() iter.Seq[V] {
	return func(yield func(V) bool) {
		for _, generation := range []map[hash]V{t.young, t.old} {
			for _, v := range generation {
				if !yield(v) {
					return
				}
			}
		}
	}
}

// maxRecent is the most forks, hops or contacts that are kept of one call.
const maxRecent = 16

// remember appends v to a list, and drops the oldest value if the list is full.
func remember[V any](list []V, v V) []V {
	if len(list) < maxRecent {
		return append(list, v)
	}
	copy(list, list[1:])
	list[len(list)-1] = v
	return list
}

// latest returns the last value of a list that fits, or nil.
func latest[V any](list []*V, fits func(*V) bool) *V {
	for i := len(list) - 1; i >= 0; i-- {
		if fits(list[i]) {
			return list[i]
		}
	}
	return nil
}
