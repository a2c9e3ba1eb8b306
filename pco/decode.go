package pco

import (
	"bytes"
	"fmt"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/internal/wire"
)

// DefaultMaxSize is the size limit of a [Decoder] that sets none: the most that
// an extended element holds. The ordinary element holds 251 octets.
const DefaultMaxSize = 1<<16 - 1

const (
	clause       = "TS 24.008 §10.5.6.3"
	extensionBit = 0x80
)

// Decode decodes a message that was sent in the direction dir, with a zero [Decoder].
func Decode(b []byte, dir Direction) (*Message, error) {
	var d Decoder
	return d.Decode(b, dir)
}

// A Decoder decodes messages. The zero value is tolerant. It is safe for concurrent use.
type Decoder struct {
	// Strict refuses a message in which [Check] finds an error.
	Strict bool
	// MaxSize is the longest input in octets; 0 means [DefaultMaxSize].
	MaxSize int
}

// Decode decodes b, which it does not keep. It fails with a [*diag.Error] if dir
// is no direction, or if b is empty, too long or ends inside an option.
func (d *Decoder) Decode(b []byte, dir Direction) (*Message, error) {
	p := parser{dir: dir}
	if d.Strict {
		p.findings = new(finding.Report)
	}
	m, err := p.message(b, fault.Limit(d.MaxSize, DefaultMaxSize))
	if err != nil {
		return nil, err
	}
	if d.Strict {
		if err := diag.FirstError(p.findings.Sorted()); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// A parser serves both Decode and Check.
type parser struct {
	dir      Direction
	findings *finding.Report // nil if they are not wanted
}

func badDirection(dir Direction) *diag.Error {
	return fault.Value("Direction", fmt.Sprintf("expected uplink or downlink, found %v", dir))
}

func (p *parser) message(b []byte, limit int) (*Message, *diag.Error) {
	switch {
	case !p.dir.valid():
		err := badDirection(p.dir)
		err.Offset = 0
		return nil, err
	case len(b) > limit:
		return nil, fault.Oversize(limit)
	case len(b) == 0:
		return nil, fault.Truncated(0, "", "expected the configuration protocol, found the end of the data")
	}
	r := wire.NewReader(bytes.Clone(b))
	m := p.firstOctet(r.Uint8())
	for i := 0; r.Len() > 0; i++ {
		start, left := r.Offset(), r.Len()
		o := Option{ID: ID(r.Uint16())}
		if o.ID.hasLongLength(p.dir) {
			o.Length = r.Uint16()
		} else {
			o.Length = uint16(r.Uint8())
		}
		if r.Short() {
			return nil, fault.Truncated(start, fault.Index("Options", i),
				fmt.Sprintf("expected an id and a length, found only %d octets", left))
		}
		contents := r.Part(int(o.Length))
		if r.Short() {
			return nil, fault.Truncated(start, fault.Index("Options", i),
				fmt.Sprintf("expected %d octets of contents, found %d", o.Length, contents.Len()))
		}
		o.Contents = p.contents(i, o.ID, start, contents)
		m.Options = append(m.Options, o)
	}
	return m, nil
}

func (p *parser) firstOctet(octet uint8) *Message {
	m := &Message{Direction: p.dir, NoExtension: octet&extensionBit == 0, Spare: octet >> 3 & 0xF, Protocol: octet & 7}
	if m.NoExtension {
		p.findings.Addf(finding.Must("pco.first-octet", clause), 0, "NoExtension",
			"expected an extension bit of 1, found 0")
	}
	if m.Spare != 0 {
		p.findings.Addf(finding.Should("pco.spare", clause), 0, "Spare",
			"expected spare bits of 0, found %04b", m.Spare)
	}
	if m.Protocol != 0 {
		p.findings.Addf(finding.Should("pco.protocol", clause), 0, "Protocol",
			"expected the configuration protocol 0, found %d", m.Protocol)
	}
	return m
}

// contents reads the contents of option i, which starts at start.
func (p *parser) contents(i int, id ID, start int, r wire.Reader) Contents {
	switch f := id.form(p.dir); {
	case !f.fits(r.Len()):
		p.report(finding.Must("pco.container-length", clause), start+2, i, "Length",
			"expected a length of %d in %v %v, found %d", forms[f].size, p.dir, id, r.Len())
	case f == formReserved:
		p.report(finding.Should("pco.direction", clause), start, i, "ID",
			"expected an id with a meaning in the %v, found %v", p.dir, id)
	case f == formIPv4:
		return &Address{r.Addr4()}
	case f == formIPv6:
		return &Address{r.Addr16()}
	case f == formPrefix:
		prefix := &Prefix{r.Addr16(), r.Uint8()}
		if prefix.Bits > 128 {
			p.report(finding.Must("pco.prefix-length", clause), r.Offset()-1, i, "Contents.Bits",
				"expected a prefix length of at most 128, found %d", prefix.Bits)
		}
		return prefix
	case f == formMTU:
		return new(MTU(r.Uint16()))
	case f == formCode:
		return new(Code(r.Uint8()))
	case f == formPPP:
		if packet := p.ppp(i, id, r); packet != nil {
			return packet
		}
	}
	if r.Len() == 0 {
		return nil
	}
	return new(Raw(r.Rest()))
}

// rest returns what is left of r, or nil if that is nothing.
func rest(r *wire.Reader) []byte {
	if r.Len() == 0 {
		return nil
	}
	return r.Rest()
}
