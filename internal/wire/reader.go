// Package wire holds what the binary codecs share: reading and writing fields
// in network byte order, the rule for lengths of TS 34.229-3 clause 7.3.6, and
// a collector of findings.
package wire

import (
	"encoding/binary"
	"net/netip"
)

// A Reader reads fields from a part of a message. A read past the end of the
// part gives zero, consumes what was left and makes [Reader.Short] true, so a
// run of reads needs one test.
type Reader struct {
	buf   []byte // the message up to the end of the part
	off   int
	short bool
}

// NewReader returns a reader of all of message.
func NewReader(message []byte) Reader { return Reader{buf: message} }

// Offset returns the place of the next octet, counted from the start of the message.
func (r *Reader) Offset() int { return r.off }

// Len returns the number of octets that are left.
func (r *Reader) Len() int { return len(r.buf) - r.off }

// Short reports whether a read has passed the end.
func (r *Reader) Short() bool { return r.short }

// Done reports whether the reads so far have consumed the part exactly.
func (r *Reader) Done() bool { return !r.short && r.off == len(r.buf) }

// Bytes returns the next n octets, or nil if there are fewer. The result is
// part of the message, and capacity-limited.
func (r *Reader) Bytes(n int) []byte {
	if uint(n) > uint(len(r.buf)-r.off) {
		r.off, r.short = len(r.buf), true
		return nil
	}
	r.off += n
	return r.buf[r.off-n : r.off : r.off]
}

// Rest returns the octets that are left, as [Reader.Bytes] does.
func (r *Reader) Rest() []byte { return r.Bytes(r.Len()) }

// Part consumes n octets and returns a reader of them, whose offsets still count
// from the start of the message. If there are fewer, both readers are short.
func (r *Reader) Part(n int) Reader {
	start := r.off
	r.Bytes(n)
	return Reader{buf: r.buf[:r.off], off: start, short: r.short}
}

// Uint8 reads one octet.
func (r *Reader) Uint8() uint8 {
	if b := r.Bytes(1); len(b) == 1 {
		return b[0]
	}
	return 0
}

// Uint16 reads two octets.
func (r *Reader) Uint16() uint16 {
	if b := r.Bytes(2); len(b) == 2 {
		return binary.BigEndian.Uint16(b)
	}
	return 0
}

// Uint32 reads four octets.
func (r *Reader) Uint32() uint32 {
	if b := r.Bytes(4); len(b) == 4 {
		return binary.BigEndian.Uint32(b)
	}
	return 0
}

// Addr4 reads an IPv4 address.
func (r *Reader) Addr4() netip.Addr {
	if b := r.Bytes(4); len(b) == 4 {
		return netip.AddrFrom4([4]byte(b))
	}
	return netip.Addr{}
}

// Addr16 reads an IPv6 address.
func (r *Reader) Addr16() netip.Addr {
	if b := r.Bytes(16); len(b) == 16 {
		return netip.AddrFrom16([16]byte(b))
	}
	return netip.Addr{}
}
