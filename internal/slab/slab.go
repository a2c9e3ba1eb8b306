// Package slab carves many small lists and values from few allocations.
package slab

// A Slab hands out parts of one array. Each list that it returns is
// capacity-limited, so appending to one never overwrites its neighbour.
// The zero value is ready to use.
type Slab[T any] struct {
	buf     []T
	hint    int
	adopted bool // buf came from Adopt, and what it holds counts towards the hint
}

// Reset takes back all that was handed out, and notes that about n elements
// will be needed. Nothing is allocated until the first of them is.
func (s *Slab[T]) Reset(n int) {
	s.buf = s.buf[:0]
	s.hint = n
}

// Adopt makes the slab start with buf as its array.
func (s *Slab[T]) Adopt(buf []T) { s.buf, s.adopted = buf[:0], true }

// Append returns list with v added. The list must be empty, or be the last
// thing that the slab handed out.
func (s *Slab[T]) Append(list []T, v T) []T {
	if len(s.buf) == cap(s.buf) {
		s.grow(list)
	}
	s.buf = append(s.buf, v)
	end := len(s.buf)
	return s.buf[end-len(list)-1 : end : end]
}

// Extend is Append of a zero element, which it returns to be filled in place.
func (s *Slab[T]) Extend(list *[]T) *T {
	if len(s.buf) == cap(s.buf) {
		s.grow(*list)
	}
	end := len(s.buf) + 1
	s.buf = s.buf[:end]
	*list = s.buf[end-len(*list)-1 : end : end]
	var zero T
	s.buf[end-1] = zero
	return &s.buf[end-1]
}

// Open returns an empty list in the slab's spare memory, for a tight loop to
// append to. Nothing else may be taken from the slab until [Slab.Close].
func (s *Slab[T]) Open() []T {
	if cap(s.buf) == 0 {
		s.grow(nil)
	}
	return s.buf[len(s.buf):]
}

// Close hands out the list that was built on [Slab.Open], or nil if it is empty.
func (s *Slab[T]) Close(list []T) []T {
	n := len(list)
	switch {
	case n == 0:
		return nil
	case n <= cap(s.buf)-len(s.buf):
		s.buf = s.buf[:len(s.buf)+n]
	default: // append has moved it, so the slab carries on in a larger array
		s.grow(list)
		list = s.buf
	}
	return list[:n:n]
}

// New returns a pointer to a copy of v.
func (s *Slab[T]) New(v T) *T {
	if len(s.buf) == cap(s.buf) {
		s.grow(nil)
	}
	s.buf = append(s.buf, v)
	return &s.buf[len(s.buf)-1]
}

// grow moves to another array, taking along the list that is being built.
func (s *Slab[T]) grow(open []T) {
	size := max(2*cap(s.buf), s.hint, 1)
	if left := s.hint - len(s.buf); s.adopted && left > 0 {
		size = len(open) + left
	}
	s.buf, s.adopted = append(make([]T, 0, size), open...), false
}
