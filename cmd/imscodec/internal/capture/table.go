package capture

import "container/list"

// entryMemory is about what an entry of a table takes, beside its buffers.
const entryMemory = 512

// A table is a map within a memory budget. To stay within it, it evicts the
// entries that were stored longest ago.
type table[K comparable, V any] struct {
	index        map[K]*list.Element
	order        list.List // of *entry[K, V], oldest first
	used, budget int
	evicted      func(V) // may be nil
}

type entry[K comparable, V any] struct {
	key   K
	value V
	size  int
}

func newTable[K comparable, V any](budget int, evicted func(V)) *table[K, V] {
	return &table[K, V]{index: make(map[K]*list.Element), budget: budget, evicted: evicted}
}

func (t *table[K, V]) get(key K) (value V, ok bool) {
	if e, ok := t.index[key]; ok {
		return e.Value.(*entry[K, V]).value, true
	}
	return value, false
}

// put stores a value that holds size octets.
func (t *table[K, V]) put(key K, value V, size int) {
	element, ok := t.index[key]
	if !ok {
		element = t.order.PushBack(&entry[K, V]{key: key})
		t.index[key] = element
	}
	t.order.MoveToBack(element)
	e := element.Value.(*entry[K, V])
	t.used -= e.size
	e.value, e.size = value, size+entryMemory
	for t.used += e.size; t.used > t.budget; {
		t.evictOldest()
	}
}

func (t *table[K, V]) remove(key K) {
	if e, ok := t.index[key]; ok {
		t.used -= t.order.Remove(e).(*entry[K, V]).size
		delete(t.index, key)
	}
}

func (t *table[K, V]) evictOldest() {
	oldest := t.order.Front().Value.(*entry[K, V])
	t.remove(oldest.key)
	if t.evicted != nil {
		t.evicted(oldest.value)
	}
}

// clear evicts every entry.
func (t *table[K, V]) clear() {
	for t.order.Len() > 0 {
		t.evictOldest()
	}
}
