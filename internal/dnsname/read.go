package dnsname

import (
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

const (
	pointerBits = 0xC0 // of a length octet (RFC 1035 §4.1.4)
	// MaxPointers is the most pointers that one name may pass through: one
	// for each label that it can have, and one for the root.
	MaxPointers = 128
)

// A Text makes many strings from few allocations. They stay valid for good.
// The zero value is ready to use; it must not be copied after use.
type Text struct {
	chunk strings.Builder
	// Hint is about the number of octets that will be needed. Nothing is
	// allocated until the first of them is.
	Hint int
}

// String returns a copy of b.
func (t *Text) String(b []byte) string {
	if len(b) == 0 {
		return ""
	}
	if t.chunk.Cap()-t.chunk.Len() < len(b) {
		t.chunk.Reset()
		t.chunk.Grow(max(t.Hint, len(b)))
	}
	t.chunk.Write(b)
	s := t.chunk.String()
	return s[len(s)-len(b):]
}

// A Name is a name as it was found in a message.
type Name struct {
	Text string
	// End is the offset of the octet that follows it.
	End int
	// Compressed tells whether it ends in a pointer.
	Compressed bool
	// Origin is the lowest offset that any part of it came from.
	Origin int
}

// Read reads the name at message[offset:]. Pointers count from the start of
// message, and each must lead to a name that lies wholly before the labels that
// it ends, which rules out loops. An error has no path.
func (t *Text) Read(message []byte, offset int) (Name, *diag.Error) {
	var name Name
	var text [MaxName + 1]byte // the labels so far, each with a dot after it
	var escapes byte
	whole, start, size, pointers := message, offset, 0, 0
	for at := offset; ; {
		if at >= len(message) {
			return Name{}, overrun(offset, len(message), name.Compressed)
		}
		switch n := int(message[at]); {
		case n == 0:
			if !name.Compressed {
				name.End = at + 1
			}
			name.Origin = start
			switch {
			case size == 0:
				name.Text = Root
			case escapes == 0:
				name.Text = t.String(text[:size-1])
			default:
				name.Text = t.String(appendEscaped(text[:0], whole, offset))
			}
			return name, nil
		case n <= MaxLabel:
			if at+1+n > len(message) {
				return Name{}, overrun(offset, len(message), name.Compressed)
			}
			if size+1+n >= MaxName {
				return Name{},
					fault.TooLarge(offset, "",
						fmt.Sprintf("expected a name of at most %d octets, found a longer one", MaxName))
			}
			for i, c := range message[at+1 : at+1+n] {
				text[uint8(size+i)] = c
				escapes |= special[c]
			}
			text[size+n] = '.'
			size, at = size+1+n, at+1+n
		case n < pointerBits:
			return Name{}, fault.Syntax(at, "",
				fmt.Sprintf("expected a label of at most %d octets or a pointer, found the octet %#02x", MaxLabel, n))
		default:
			target, ok := Pointer(message, at)
			if !ok {
				return Name{}, overrun(offset, len(message), name.Compressed)
			}
			if target >= start {
				return Name{},
					fault.Syntax(at, "",
						fmt.Sprintf("expected a pointer to an earlier name, found one to offset %d", target))
			}
			pointers++
			if pointers > MaxPointers {
				return Name{},
					fault.TooLarge(offset, "",
						fmt.Sprintf("expected a name with at most %d pointers, found more", MaxPointers))
			}
			if !name.Compressed {
				name.End, name.Compressed = at+2, true
			}
			message, start, at = message[:start], target, target
		}
	}
}

// Skip consumes a name without following its pointer. It leaves r short if the
// name does not end there, or has a label of a reserved kind.
func Skip(r *wire.Reader) {
	n := r.Uint8()
	for ; n > 0 && n <= MaxLabel; n = r.Uint8() {
		r.Bytes(int(n))
	}
	if n >= pointerBits {
		r.Uint8()
	} else if n > 0 {
		r.Bytes(r.Len() + 1)
	}
}

// Pointer returns the target of the pointer at message[offset:], if there is one.
func Pointer(message []byte, offset int) (target int, ok bool) {
	if offset+1 >= len(message) || message[offset] < pointerBits {
		return 0, false
	}
	return int(message[offset]&^pointerBits)<<8 | int(message[offset+1]), true
}

// overrun reports that the name at offset does not stop before end.
func overrun(offset, end int, afterPointer bool) *diag.Error {
	if afterPointer {
		return fault.Syntax(offset, "",
			"expected a pointer to an earlier name, found one to labels that do not end before it")
	}
	return fault.Truncated(end, "", "expected the rest of a name, found the end of the data")
}
