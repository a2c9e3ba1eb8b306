package dhcp6

import (
	"encoding/binary"
	"fmt"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// Limits of the decoder.
const (
	// DefaultMaxSize is the size limit of a [Decoder] that sets none. No
	// UDP datagram is longer.
	DefaultMaxSize = 1<<16 - 1
	// MaxRelayDepth is the most Relay Message options that may lie one inside
	// another. The encoder has the same limit unless it is literal.
	MaxRelayDepth = 32

	// maxIADepth is the same for the IA options, of which a legal message nests two.
	maxIADepth = 8
)

const (
	headerSize       = 4
	relayHeaderSize  = 34
	optionHeaderSize = 4
)

// Decode decodes a message with a zero [Decoder].
func Decode(b []byte) (*Message, error) {
	var d Decoder
	return d.Decode(b)
}

// A Decoder decodes messages. The zero value is tolerant, and safe for
// concurrent use unless Reuse is set.
type Decoder struct {
	// Strict refuses a message in which [Check] finds an error.
	Strict bool
	// Reuse lets Decode recycle the memory of its previous result, which is
	// then valid only until the next call. Its strings stay valid for good.
	Reuse bool
	// MaxSize is the longest input in octets; 0 means [DefaultMaxSize].
	MaxSize int

	parser *parser
}

// Decode decodes b, which it does not keep. It fails with a [*diag.Error] if b
// is too long, is nested too deeply, or ends inside the header or an option.
func (d *Decoder) Decode(b []byte) (*Message, error) {
	m, err := d.decode(b)
	if err != nil {
		return nil, err
	}
	if d.Strict {
		if err := diag.FirstError(check(m)); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (d *Decoder) decode(b []byte) (*Message, *diag.Error) {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		return nil, fault.Oversize(limit)
	}
	if !d.Reuse {
		var p parser
		p.start()
		return p.parse(b)
	}
	if d.parser == nil {
		d.parser = new(parser)
		d.parser.start()
	}
	d.parser.reset()
	return d.parser.parse(b)
}

func (p *parser) parse(b []byte) (*Message, *diag.Error) {
	p.size, p.text.Hint = len(b), max(64, len(b)/4)
	r := wire.NewReader(b)
	if !p.message(p.outer, &r) {
		return nil, whyTruncated(wire.NewReader(b))
	}
	if p.tooDeep != nil {
		return nil, p.tooDeep
	}
	return p.outer, nil
}

// message reads all of r into m, and reports whether r ends where an option does.
func (p *parser) message(m *Message, r *wire.Reader) bool {
	m.readHeader(r)
	return !r.Short() && p.options(&m.Options, r)
}

func (m *Message) readHeader(r *wire.Reader) {
	m.Type = MessageType(r.Uint8())
	if m.Type.IsRelay() {
		m.HopCount, m.LinkAddress, m.PeerAddress = r.Uint8(), r.Addr16(), r.Addr16()
	} else {
		m.TransactionID = uint32(r.Uint8())<<16 | uint32(r.Uint16())
	}
}

func (t MessageType) headerSize() int {
	if t.IsRelay() {
		return relayHeaderSize
	}
	return headerSize
}

// options reads all of r into list, and reports whether r ends where an option does.
func (p *parser) options(list *Options, r *wire.Reader) bool {
	b := r.Rest()
	n, ok := countOptions(b)
	if !ok {
		return false
	}
	// The whole list is carved first, as its options may carve their own.
	options := p.carve(n)
	for i := range options {
		end := optionHeaderSize + int(binary.BigEndian.Uint16(b[2:]))
		options[i] = p.option(OptionCode(binary.BigEndian.Uint16(b)), b[optionHeaderSize:end])
		if p.tooDeep != nil { // its offset counts from the option's data
			p.tooDeep.Offset += r.Offset() - len(b) + optionHeaderSize
			break
		}
		b = b[end:]
	}
	*list = options
	return true
}

// countOptions counts the options in b, and reports whether they fill it.
func countOptions(b []byte) (n int, ok bool) {
	at := 0
	for ; at+optionHeaderSize <= len(b); n++ {
		at += optionHeaderSize + int(binary.BigEndian.Uint16(b[at+2:]))
	}
	return n, at == len(b)
}

// whyTruncated describes why [parser.message] refuses r.
func whyTruncated(r wire.Reader) *diag.Error {
	var m Message
	n := r.Len()
	m.readHeader(&r)
	if r.Short() {
		return fault.Truncated(r.Offset(), "",
			fmt.Sprintf("expected a header of %d octets, found %d", m.Type.headerSize(), n))
	}
	return whyUnframed(r, "Options", optionHeaderSize)
}

// whyUnframed describes the first item that is cut short in r. Each has a header
// of that size, which ends in a two-octet length.
func whyUnframed(r wire.Reader, list string, header int) *diag.Error {
	for i := 0; ; i++ {
		offset, left := r.Offset(), r.Len()
		r.Bytes(header - 2)
		length := int(r.Uint16())
		if r.Short() {
			return fault.Truncated(offset, fault.Index(list, i),
				fmt.Sprintf("expected a header of %d octets, found %d", header, left))
		}
		r.Bytes(length)
		if r.Short() {
			return fault.Truncated(offset, fault.Index(list, i),
				fmt.Sprintf("expected %d octets of data, found %d", length, left-header))
		}
	}
}
