package pco

import (
	"math"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// Encode encodes m with a zero [Encoder].
func Encode(m *Message) ([]byte, error) { return Encoder{}.Append(nil, m) }

// An Encoder encodes messages.
type Encoder struct {
	// Literal is for negative tests (TS 34.229-3 clause 7.3.6). A Length that
	// is not 0 goes out as given, with the contents neither padded nor cut,
	// and so do contents of a type that does not suit the id and direction.
	Literal bool
}

// Append appends the encoding of m to dst. On failure it returns dst and a
// [*diag.Error] that names the field. It does not change m.
func (e Encoder) Append(dst []byte, m *Message) ([]byte, error) {
	switch {
	case m == nil:
		return dst, fault.Value("", "the message is nil")
	case !m.Direction.valid():
		return dst, badDirection(m.Direction)
	}
	w := writer{wire.Writer{Buf: dst, Literal: e.Literal}, m.Direction}
	w.firstOctet(m)
	for i := 0; i < len(m.Options) && w.Err == nil; i++ {
		w.option(&m.Options[i])
		w.Element("Options", i)
	}
	return w.Result(dst)
}

type writer struct {
	wire.Writer
	dir Direction
}

func (w *writer) firstOctet(m *Message) {
	if m.Protocol > 7 {
		w.Fail("Protocol", "expected at most 3 bits, found %d", m.Protocol)
	}
	if m.Spare > 0xF {
		w.Fail("Spare", "expected at most 4 bits, found %d", m.Spare)
	}
	octet := m.Spare<<3 | m.Protocol
	if !m.NoExtension {
		octet |= extensionBit
	}
	w.Uint8(octet)
}

func (w *writer) option(o *Option) {
	w.Uint16(uint16(o.ID))
	if o.ID.hasLongLength(w.dir) {
		mark := w.Begin16()
		w.contents(o)
		w.End16(mark, "Length", o.Length)
		return
	}
	if w.Literal && o.Length > math.MaxUint8 {
		w.Fail("Length", "expected a length that fits one octet, found %d", o.Length)
		return
	}
	mark := w.Begin8()
	w.contents(o)
	w.End8(mark, "Length", uint8(o.Length))
}

func (w *writer) contents(o *Option) {
	if o.Contents == nil {
		return
	}
	got, ok := o.Contents.form()
	if !ok {
		w.Fail("Contents", "expected contents, found a nil %T", o.Contents)
		return
	}
	switch c := o.Contents.(type) {
	case *Raw:
		w.Bytes(*c)
		return
	case *Address:
		switch {
		case !c.Address.IsValid():
			w.Fail("Address", "expected an address, found none")
		case c.Address.Is4():
			w.Addr4("Address", c.Address)
		default:
			w.Addr16("Address", c.Address)
		}
	case *Prefix:
		w.Addr16("Address", c.Address)
		w.Uint8(c.Bits)
	case *MTU:
		w.Uint16(uint16(*c))
	case *Code:
		w.Uint8(uint8(*c))
	case *PPP:
		w.ppp(o.ID, c)
	default: // a user's type that embeds one of ours
		w.Fail("", "expected a type of this package, found %T", c)
	}
	if w.Within("Contents") || w.Literal {
		return
	}
	if want := o.ID.form(w.dir); got != want {
		w.Fail("Contents", "expected %v in %v %v, found %v", want, w.dir, o.ID, got)
	}
}
