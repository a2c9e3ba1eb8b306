package wire

import (
	"encoding/binary"
	"fmt"
	"math"
	"net/netip"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// A Writer appends fields to Buf. It keeps its first failure in Err, whose path
// the callers complete on their way out with [Writer.Within] and [Writer.Element].
type Writer struct {
	Buf []byte
	// Literal makes a length or count that is not 0 go out as given.
	Literal bool
	Err     *diag.Error
}

// Result returns Buf, or dst and the failure if there was one.
func (w *Writer) Result(dst []byte) ([]byte, error) {
	if w.Err != nil {
		return dst, w.Err
	}
	return w.Buf, nil
}

// Fail notes that a field cannot be written, unless another has failed before.
func (w *Writer) Fail(field, format string, args ...any) {
	if w.Err == nil {
		w.Err = fault.Value(field, fmt.Sprintf(format, args...))
	}
}

// Within puts parent before the path of the failure, and reports whether there
// is one. The failure must be the parent's, so stop writing once it is true.
func (w *Writer) Within(parent string) bool {
	if w.Err != nil {
		w.within(parent)
	}
	return w.Err != nil
}

func (w *Writer) within(parent string) { w.Err = fault.Within(parent, w.Err) }

// Element is [Writer.Within] for element i of a list.
func (w *Writer) Element(list string, i int) bool {
	if w.Err != nil {
		w.element(list, i)
	}
	return w.Err != nil
}

func (w *Writer) element(list string, i int) { w.within(fault.Index(list, i)) }

// Bytes writes b.
func (w *Writer) Bytes(b []byte) { w.Buf = append(w.Buf, b...) }

// Text writes the octets of s.
func (w *Writer) Text(s string) { w.Buf = append(w.Buf, s...) }

// Zeros writes n zero octets, or none if n is negative.
func (w *Writer) Zeros(n int) { w.Buf = append(w.Buf, make([]byte, max(n, 0))...) }

// Uint8 writes one octet.
func (w *Writer) Uint8(v uint8) { w.Buf = append(w.Buf, v) }

// Uint16 writes two octets.
func (w *Writer) Uint16(v uint16) { w.Buf = append(w.Buf, byte(v>>8), byte(v)) }

// Uint32 writes four octets.
func (w *Writer) Uint32(v uint32) {
	w.Buf = append(w.Buf, byte(v>>24), byte(v>>16), byte(v>>8), byte(v))
}

// Addr4 writes an IPv4 address, which may be IPv4-mapped. The zero Addr is 0.0.0.0.
func (w *Writer) Addr4(field string, a netip.Addr) {
	var b [4]byte
	if a.Is4() || a.Is4In6() {
		b = a.As4()
	} else if a.IsValid() {
		w.Fail(field, "expected an IPv4 address, found %s", fault.Quote(a.String()))
	}
	w.Buf = append(w.Buf, b[0], b[1], b[2], b[3])
}

// Addr16 writes an IPv6 address without its zone. The zero Addr is "::".
func (w *Writer) Addr16(field string, a netip.Addr) {
	if a.Is4() {
		w.Fail(field, "expected an IPv6 address, found %s", fault.Quote(a.String()))
	}
	b := a.As16()
	w.Buf = append(w.Buf, b[:]...)
}

// Length returns what to write in a length or count field that holds at most
// limit: given, if the writer is literal and that is not 0, and otherwise actual.
func (w *Writer) Length(field string, given, actual, limit int) int {
	if w.Literal && given != 0 {
		return given
	}
	if actual > limit {
		w.tooLong(field, actual, limit)
	}
	return actual
}

func (w *Writer) tooLong(field string, actual, limit int) {
	w.Fail(field, "expected a length or count of at most %d, found %d", limit, actual)
}

// Begin8 leaves room for a one-octet length, and returns the mark for [Writer.End8].
func (w *Writer) Begin8() (mark int) {
	w.Uint8(0)
	return len(w.Buf)
}

// End8 fills in the [Writer.Length] of what was written since mark.
func (w *Writer) End8(mark int, field string, given uint8) {
	w.Buf[mark-1] = uint8(w.Length(field, int(given), len(w.Buf)-mark, math.MaxUint8))
}

// Begin16 leaves room for a two-octet length, and returns the mark for [Writer.End16].
func (w *Writer) Begin16() (mark int) {
	w.Uint16(0)
	return len(w.Buf)
}

// End16 fills in the [Writer.Length] of what was written since mark.
func (w *Writer) End16(mark int, field string, given uint16) {
	n := w.Length(field, int(given), len(w.Buf)-mark, math.MaxUint16)
	binary.BigEndian.PutUint16(w.Buf[mark-2:], uint16(n))
}
