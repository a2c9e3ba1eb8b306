package capture

// entryMemory is about what an entry of a table takes, beside its buffers.
const entryMemory = 512

// A table is a map within a memory budget. To stay within it, it evicts the
// entries that were stored longest ago.
type table[K comparable, V any] struct {
	index map[K]*entry[K, V]
	// ring holds no value. It comes after the newest entry and before the oldest.
	ring         entry[K, V]
	used, budget int
	evicted      func(V) // may be nil
}

type entry[K comparable, V any] struct {
	older, newer *entry[K, V]
	key          K
	value        V
	size         int
}

func newTable[K comparable, V any](budget int, evicted func(V)) *table[K, V] {
	t := &table[K, V]{index: make(map[K]*entry[K, V]), budget: budget, evicted: evicted}
	t.ring.older, t.ring.newer = &t.ring, &t.ring
	return t
}

func (t *table[K, V]) get(key K) (value V, ok bool) {
	if e, ok := t.index[key]; ok {
		return e.value, true
	}
	return value, false
}

// put stores a value that holds size octets.
func (t *table[K, V]) put(key K, value V, size int) {
	e, ok := t.index[key]
	if ok {
		t.unlink(e)
	} else {
		e = &entry[K, V]{key: key}
		t.index[key] = e
	}
	e.value, e.size = value, size+entryMemory
	t.link(e)
	for t.used > t.budget {
		t.evictOldest()
	}
}

func (t *table[K, V]) remove(key K) {
	if e, ok := t.index[key]; ok {
		t.unlink(e)
		delete(t.index, key)
	}
}

// link makes e the newest entry.
func (t *table[K, V]) link(e *entry[K, V]) {
	e.older, e.newer = t.ring.older, &t.ring
	e.older.newer, e.newer.older = e, e
	t.used += e.size
}

func (t *table[K, V]) unlink(e *entry[K, V]) {
	e.older.newer, e.newer.older = e.newer, e.older
	t.used -= e.size
}

func (t *table[K, V]) evictOldest() {
	oldest := t.ring.newer
	t.remove(oldest.key)
	if t.evicted != nil {
		t.evicted(oldest.value)
	}
}

// clear evicts every entry.
func (t *table[K, V]) clear() {
	for len(t.index) > 0 {
		t.evictOldest()
	}
}
