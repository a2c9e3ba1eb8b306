package state_test

import (
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

// The identifier is the one that RFC 3485 §3 gives.
func Example() {
	var store state.Store
	store.Hold(state.Dictionary())
	item, matches := store.Find([]byte{0xfb, 0xe5, 0x07, 0xdf, 0xe5, 0xe6})
	fmt.Printf("%d %x %d\n", matches, item.ID, len(item.Value))
	// Output: 1 fbe507dfe5e6aa5af2abb914ceaa05f99ce61ba5 4836
}

// item returns one of which four fill 2048 octets of state memory.
func item(name rune) *state.Item {
	return state.New(make([]byte, 512-state.Overhead), uint16(name), 0, 6)
}

func held(s *state.Store) (names string) {
	for name := 'a'; name <= 'z'; name++ {
		if _, matches := s.Find(item(name).ID[:]); matches == 1 {
			names += string(name)
		}
	}
	return names
}

func TestCompartment(t *testing.T) {
	var store state.Store
	c, other := store.NewCompartment(2048), store.NewCompartment(2048)
	create := func(names string, priority uint16) {
		for _, name := range names {
			c.Create(item(name), priority)
		}
	}
	for _, step := range []struct {
		name string
		do   func()
		want string
	}{
		{"the oldest goes", func() { create("abcde", 1) }, "bcde"},
		{"a duplicate counts once, as new", func() { create("bf", 1) }, "bdef"},
		{"a duplicate takes the new priority", func() { create("f", 0); create("g", 1) }, "bdeg"},
		{"shared state pushes nothing out", func() { c.Share(item('s')) }, "bdeg"},
		{"free", func() { c.Free(item('d').ID[:6]); c.Free(item('e').ID[:]); c.Free(item('z').ID[:]) }, "bg"},
		{"there is one shared item", func() { c.Share(item('s')); c.Share(item('t')) }, "bgt"},
		{"shared state goes first", func() { create("hi", 0) }, "bghi"},
		{"another compartment cannot free", func() { other.Free(item('b').ID[:]) }, "bghi"},
		{"another compartment keeps its own", func() { other.Create(item('g'), 0); c.Clear() }, "g"},
		{"the last holder frees", other.Clear, ""},
	} {
		if step.do(); held(&store) != step.want {
			t.Fatalf("%s: the store has %q, want %q", step.name, held(&store), step.want)
		}
	}
	c.Create(state.Text(make([]byte, 3000)), 0)
	if _, matches := store.Find(state.Text(make([]byte, 2048-64)).ID[:]); matches != 1 || store.Len() != 1 {
		t.Error("a long item was not cut short")
	}
	none := store.NewCompartment(0)
	if none.Create(state.Text(nil), 0); none.Len() != 0 {
		t.Error("a compartment without memory saved state")
	}
}

func TestClashingPrefixes(t *testing.T) {
	var store state.Store
	a, b := &state.Item{ID: [20]byte{6: 1}}, &state.Item{ID: [20]byte{6: 2}}
	store.Hold(a)
	store.Hold(b)
	if _, matches := store.Find(a.ID[:6]); matches != 2 {
		t.Errorf("%d items match the short identifier, want 2", matches)
	}
	if got, matches := store.Find(a.ID[:7]); got != a || matches != 1 {
		t.Errorf("%d items match the longer identifier, want 1", matches)
	}
	store.Release(a)
	if got, matches := store.Find(a.ID[:6]); got != b || matches != 1 {
		t.Errorf("%d items match after a release, want 1", matches)
	}
}
