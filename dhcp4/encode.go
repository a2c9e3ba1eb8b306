package dhcp4

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// Encode encodes m with a zero [Encoder].
func Encode(m *Message) ([]byte, error) {
	b, err := Encoder{}.Append(make([]byte, 0, 384), m)
	if err != nil {
		return nil, err
	}
	return b, nil
}

// An Encoder encodes messages. It splits a value of more than 255 octets into
// several options (RFC 3396), ends each list of options with one End, and pads
// the message to the 300 octets of BOOTP, but no further.
type Encoder struct {
	// Literal is for negative tests (TS 34.229-3 clause 7.3.6). A length or
	// cookie of 0 is computed, and any other goes out as given, with the data
	// neither padded nor cut. So do End, the trailer, illegal names, and values
	// of the wrong type or size; nothing is added.
	Literal bool
}

// Append appends the encoding of m to dst. On failure it returns dst and a
// [*diag.Error] that names the field. It does not change m.
func (e Encoder) Append(dst []byte, m *Message) ([]byte, error) {
	if m == nil {
		return dst, fault.Value("", "the message is nil")
	}
	w := writer{wire.Writer{Buf: dst, Literal: e.Literal}}
	w.message(m)
	if e.Literal || w.Err != nil {
		return w.Result(dst)
	}
	size := len(w.Buf) - len(dst)
	if size > DefaultMaxSize {
		return dst, fault.TooLarge(diag.NoOffset, "",
			fmt.Sprintf("expected a message of at most %d octets, found %d", DefaultMaxSize, size))
	}
	w.Zeros(bootpSize - size)
	return w.Buf, nil
}

type writer struct{ wire.Writer }

func (w *writer) message(m *Message) {
	w.fixed(m)
	overload := m.Options.overload()
	w.field("ServerName", serverNameSize, m.ServerName, m.ServerNameOptions, overload&OverloadServerName != 0)
	w.field("File", fileSize, m.File, m.FileOptions, overload&OverloadFile != 0)
	if w.Literal {
		if m.Options != nil || m.Cookie != 0 {
			w.Uint32(cmp.Or(m.Cookie, MagicCookie))
		}
		w.options("Options", m.Options)
		w.Bytes(m.Trailer)
		return
	}
	if m.Options != nil {
		w.Uint32(MagicCookie)
		w.options("Options", m.Options)
		w.Uint8(uint8(OptionEnd))
	}
	w.Bytes(trimZeros(m.Trailer))
}

func (w *writer) fixed(m *Message) {
	if n := len(m.HardwareAddress) + len(m.HardwarePadding); n > hardwareSize {
		w.Fail("HardwareAddress", "expected at most %d octets with HardwarePadding, found %d", hardwareSize, n)
	}
	length := w.Length("HardwareLength", int(m.HardwareLength), len(m.HardwareAddress), hardwareSize)
	w.Buf = append(w.Buf, uint8(m.Op), m.HardwareType, uint8(length), m.Hops)
	w.Uint32(m.TransactionID)
	w.Uint16(m.Seconds)
	w.Uint16(m.Flags)
	w.Addr4("ClientAddress", m.ClientAddress)
	w.Addr4("YourAddress", m.YourAddress)
	w.Addr4("ServerAddress", m.ServerAddress)
	w.Addr4("RelayAddress", m.RelayAddress)
	w.Bytes(m.HardwareAddress)
	w.Bytes(m.HardwarePadding)
	w.Zeros(hardwareSize - len(m.HardwareAddress) - len(m.HardwarePadding))
}

// field writes sname or file: its options, if any, and then its text.
func (w *writer) field(name string, size int, text string, options Options, overloaded bool) {
	start, path := len(w.Buf), name
	if options != nil && w.Literal || overloaded && (options != nil || text == "") {
		path = name + "Options"
		w.options(path, options)
		// Options that fill the field go without End, as they may have come.
		if !w.Literal && (len(w.Buf)-start != size || text != "") {
			w.Uint8(uint8(OptionEnd))
		}
	} else if slices.ContainsFunc(options, func(o Option) bool { return o.Code.hasLength() }) {
		w.Fail(name+"Options", "expected an Overload option that names the field, found none")
	}
	w.Text(text)
	if n := len(w.Buf) - start; n > size {
		w.Fail(path, "expected at most %d octets, found %d", size, n)
	}
	w.Zeros(start + size - len(w.Buf))
}

// options writes a list. Unless w is literal, it leaves out End, and the
// padding at the end of a list that has no End.
func (w *writer) options(field string, list Options) {
	if w.Err != nil {
		return
	}
	for !w.Literal && len(list) > 0 && list[len(list)-1] == (Option{Code: OptionPad}) {
		list = list[:len(list)-1]
	}
	for i := range list {
		w.option(&list[i])
		if w.Element(field, i) {
			return
		}
	}
}

func (w *writer) option(o *Option) {
	if !o.Code.hasLength() && o.Value == nil && (o.Length == 0 || !w.Literal) {
		if o.Code == OptionPad || w.Literal {
			w.Uint8(uint8(o.Code))
		}
		return
	}
	w.Uint8(uint8(o.Code))
	mark := w.Begin8()
	writeValue(&w.Writer, o.Value)
	if w.Within("Value") {
		return
	}
	size := len(w.Buf) - mark
	if !w.Literal {
		w.admit(o, size)
	}
	if size > math.MaxUint8 && (!w.Literal || o.Length == 0) {
		w.split(o.Code, mark)
	} else {
		w.End8(mark, "Length", o.Length)
	}
}

// admit refuses a value, of size octets, that would not be decoded as it is.
func (w *writer) admit(o *Option, size int) {
	if o.Value == nil {
		return
	}
	switch want, got := o.Code.shape(), o.Value.shape(); {
	case !o.Code.hasLength():
		w.Fail("Value", "expected no value in %v, found a %T", o.Code, o.Value)
	case got == shapeRaw || want == shapeRaw:
	case got != want:
		w.Fail("Value", "expected a *dhcp4.%s or a *dhcp4.Raw in %v, found a %T", formats[want].goType, o.Code, o.Value)
	case !o.Code.fits(size):
		w.Fail("Value", "expected %s in %v, found %d octets", formats[want].words, o.Code, size)
	}
}

// split turns the value that starts at mark into several options (RFC 3396 §6).
func (w *writer) split(code OptionCode, mark int) {
	const most = math.MaxUint8
	size := len(w.Buf) - mark
	last := (size - 1) / most
	w.Zeros(2 * last)
	value := w.Buf[mark:]
	for part := last; part >= 0; part-- {
		at := part * (2 + most)
		n := copy(value[at:], value[part*most:min((part+1)*most, size)])
		w.Buf[mark+at-2], w.Buf[mark+at-1] = uint8(code), uint8(n)
	}
}
