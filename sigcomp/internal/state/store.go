package state

import (
	"bytes"
	"slices"
)

// A Store finds items by partial identifier. An item stays until each of its
// holders has released it. The zero value is empty.
type Store struct {
	byPrefix map[prefix]*entry
}

type prefix = [MinIDLength]byte

type entry struct {
	item    *Item
	holders int
	next    *entry // another item with the same prefix
}

// Find returns an item whose identifier starts with id, which holds at least
// [MinIDLength] octets, and the number of such items.
func (s *Store) Find(id []byte) (item *Item, matches int) {
	for e := s.byPrefix[prefix(id)]; e != nil; e = e.next {
		if bytes.HasPrefix(e.item.ID[:], id) {
			item = e.item
			matches++
		}
	}
	return item, matches
}

// Hold adds a holder to an item, and returns the store's one copy of it.
func (s *Store) Hold(item *Item) *Item {
	key := prefix(item.ID[:])
	first := s.byPrefix[key]
	for e := first; e != nil; e = e.next {
		if e.item.ID == item.ID {
			e.holders++
			return e.item
		}
	}
	if s.byPrefix == nil {
		s.byPrefix = make(map[prefix]*entry)
	}
	s.byPrefix[key] = &entry{item: item, holders: 1, next: first}
	return item
}

// Release undoes one call of [Store.Hold].
func (s *Store) Release(item *Item) {
	key := prefix(item.ID[:])
	first := s.byPrefix[key]
	link := &first
	for (*link).item.ID != item.ID {
		link = &(*link).next
	}
	(*link).holders--
	if (*link).holders == 0 {
		*link = (*link).next
	}
	if first == nil {
		delete(s.byPrefix, key)
	} else {
		s.byPrefix[key] = first
	}
}

// Len returns the number of items.
func (s *Store) Len() int {
	n := 0
	for _, e := range s.byPrefix {
		for ; e != nil; e = e.next {
			n++
		}
	}
	return n
}

// SharedPriority is the retention priority of state that an endpoint saves of
// its own accord. It ranks below all others (RFC 4896 §5.1).
const SharedPriority = 65535

// A Compartment is the state that one peer may keep in a [Store].
type Compartment struct {
	store *Store
	size  int
	used  int
	held  []holding // oldest first
}

type holding struct {
	item     *Item
	priority uint16
}

// NewCompartment returns an empty compartment with size octets of state memory.
func (s *Store) NewCompartment(size int) Compartment {
	return Compartment{store: s, size: size}
}

// Create saves an item, and frees others to make room (RFC 3320 §6.2). An item
// that is there already counts as new, with the new priority (RFC 4896 §5.2, §6).
func (c *Compartment) Create(item *Item, priority uint16) {
	if c.size < Overhead {
		return
	}
	item = item.Fit(c.size)
	c.Free(item.ID[:])
	for c.used+item.Cost() > c.size {
		lowest := 0
		for i, h := range c.held {
			if h.priority+1 < c.held[lowest].priority+1 { // SharedPriority wraps to 0
				lowest = i
			}
		}
		c.drop(lowest)
	}
	c.held = append(c.held, holding{c.store.Hold(item), priority})
	c.used += item.Cost()
}

// Share saves shared state in place of any earlier one (RFC 4896 §5.3), unless
// that would push out other state (RFC 3321 §5.2). It reports whether it did.
func (c *Compartment) Share(item *Item) bool {
	room := c.size - c.used
	earlier := slices.IndexFunc(c.held, func(h holding) bool { return h.priority == SharedPriority })
	if earlier >= 0 {
		room += c.held[earlier].item.Cost()
	}
	if item.Cost() > room {
		return false
	}
	if earlier >= 0 {
		c.drop(earlier)
	}
	if _, matches := c.find(item.ID[:]); matches == 0 {
		c.Create(item, SharedPriority)
	}
	return true
}

// Free frees the item whose identifier starts with id, if the compartment has
// exactly one (RFC 3320 §9.4.9).
func (c *Compartment) Free(id []byte) {
	if i, matches := c.find(id); matches == 1 {
		c.drop(i)
	}
}

// Clear frees every item.
func (c *Compartment) Clear() {
	for len(c.held) > 0 {
		c.drop(len(c.held) - 1)
	}
}

// Len returns the number of items.
func (c *Compartment) Len() int { return len(c.held) }

func (c *Compartment) find(id []byte) (index, matches int) {
	for i, h := range c.held {
		if bytes.HasPrefix(h.item.ID[:], id) {
			index = i
			matches++
		}
	}
	return index, matches
}

func (c *Compartment) drop(i int) {
	item := c.held[i].item
	c.used -= item.Cost()
	c.store.Release(item)
	c.held = slices.Delete(c.held, i, i+1)
}
