package dhcp4

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// DefaultMaxSize is the size limit of a [Decoder] that sets none. No UDP
// datagram is longer.
const DefaultMaxSize = math.MaxUint16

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

	slabs *slabs
}

// Decode decodes b, which it does not keep. It fails with a [*diag.Error] only
// if b is too long, or ends inside the fixed fields or inside an option.
func (d *Decoder) Decode(b []byte) (*Message, error) {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		return nil, fault.Oversize(limit)
	}
	var fresh slabs
	p := parser{slabs: &fresh}
	if d.Reuse {
		p.slabs = ensure(&d.slabs)
	}
	m, err := p.parse(b)
	if err != nil {
		return nil, err
	}
	if d.Strict {
		if err := diag.FirstError(Check(b)); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// A parser reads one message. It surveys the fields that hold options before it
// decodes any, since a value can be typed only if no other option continues it.
type parser struct {
	*slabs
	census
}

// parse returns the message. After an error it is nil, or has the options that
// precede the error.
func (p *parser) parse(b []byte) (*Message, *diag.Error) {
	if len(b) < cookieOffset {
		return nil, fault.Truncated(len(b), "",
			fmt.Sprintf("expected %d octets of fixed fields, found %d", cookieOffset, len(b)))
	}
	m := p.reset(len(b))
	p.fixed(m, b)
	serverName, file := b[serverNameOffset:fileOffset], b[fileOffset:cookieOffset]
	var err *diag.Error
	if len(b) >= optionsOffset && binary.BigEndian.Uint32(b[cookieOffset:]) == MagicCookie {
		m.Cookie = MagicCookie
		serverName, file, err = p.allOptions(m, serverName, file, b[optionsOffset:])
	} else {
		m.Trailer = p.keep(b[cookieOffset:])
	}
	m.ServerName, m.File = p.text.String(trimZeros(serverName)), p.text.String(trimZeros(file))
	return m, err
}

func (p *parser) fixed(m *Message, b []byte) {
	b = b[:serverNameOffset]
	m.Op, m.HardwareType, m.HardwareLength, m.Hops = Op(b[0]), b[1], b[2], b[3]
	m.TransactionID = binary.BigEndian.Uint32(b[4:])
	m.Seconds = binary.BigEndian.Uint16(b[8:])
	m.Flags = binary.BigEndian.Uint16(b[flagsOffset:])
	m.ClientAddress = addr(b[clientAddrOffset:])
	m.YourAddress = addr(b[yourAddrOffset:])
	m.ServerAddress = addr(b[serverAddrOffset:])
	m.RelayAddress = addr(b[relayAddrOffset:])
	end := hardwareOffset + min(int(m.HardwareLength), hardwareSize)
	m.HardwareAddress, m.HardwarePadding = p.keep(b[hardwareOffset:end]), p.keep(trimZeros(b[end:]))
}

// allOptions decodes the options of all three fields, and returns what is left
// of the first two.
func (p *parser) allOptions(m *Message, serverName, file, options []byte) (_, _ []byte, err *diag.Error) {
	size, overload, whole := p.survey(options)
	var inFile, inServerName []byte
	if overload&OverloadFile != 0 {
		inFile = p.overloaded(file)
	}
	if overload&OverloadServerName != 0 {
		inServerName = p.overloaded(serverName)
	}
	p.options.Reset(p.total)
	p.raws.Reset(max(p.raw, 1))
	m.Options = p.list(options[:size])
	if m.Options == nil {
		m.Options = Options{}
	}
	if overload != 0 {
		m.FileOptions, m.ServerNameOptions = p.list(inFile), p.list(inServerName)
	}
	if whole {
		m.Trailer = p.keep(options[size:])
	} else {
		err = cutOption(options[size:], optionsOffset+len(options), len(m.Options))
	}
	return serverName[len(inServerName):], file[len(inFile):], err
}

// overloaded surveys the options in sname or file and returns them. If
// the last is cut off, the field is taken to hold none.
func (p *parser) overloaded(field []byte) []byte {
	before := p.census
	size, _, whole := p.survey(field)
	if !whole {
		p.census = before
		return nil
	}
	return field[:size]
}

// A census counts the options of a message.
type census struct {
	seen       [256]uint8 // how often each code occurs: 0, 1, or 2 for more
	total, raw int        // raw counts those that are unknown or split
}

// survey counts the whole options at the start of field, up to and including
// End. It returns their size, what the first overload option says, and whether
// they stop at End or at the end of the field, not at one that is cut off.
func (c *census) survey(field []byte) (size int, overload Overload, whole bool) {
	for size < len(field) {
		c.total++
		code := OptionCode(field[size])
		if !code.hasLength() {
			size++
			if code == OptionEnd {
				break
			}
			continue
		}
		if size+1 == len(field) || size+2+int(field[size+1]) > len(field) {
			return size, overload, false
		}
		end := size + 2 + int(field[size+1])
		switch {
		case c.seen[code] > 0:
			c.raw += 3 - int(c.seen[code]) // the second part makes the first raw too
		case code.shape() == shapeRaw:
			c.raw++
		case code == OptionOverload:
			overload = overloadOf(field[size+2 : end])
		}
		c.seen[code] = min(c.seen[code]+1, 2)
		size = end
	}
	return size, overload, true
}

// list decodes whole options.
func (p *parser) list(options []byte) (list []Option) {
	for i := 0; i < len(options); i++ {
		o := p.options.Extend(&list)
		o.Code = OptionCode(options[i])
		if o.Code.hasLength() {
			o.Length = options[i+1]
			data := options[i+2 : i+2+int(o.Length)]
			if p.seen[o.Code] > 1 {
				o.Value = p.raws.New(p.keep(data))
			} else {
				o.Value = p.value(o.Code, data)
			}
			i += 1 + len(data)
		}
	}
	return list
}

// cutOption reports that the message ends, at offset, in the option of this index.
func cutOption(option []byte, offset, index int) *diag.Error {
	path, code := fault.Index("Options", index), OptionCode(option[0])
	if len(option) == 1 {
		return fault.Truncated(offset, path,
			fmt.Sprintf("expected the length of option %v, found the end of the message", code))
	}
	return fault.Truncated(offset, path,
		fmt.Sprintf("expected %d octets of option %v, found %d", option[1], code, len(option)-2))
}

var zeros [fileSize]byte

// trimZeros returns b without its trailing zeros.
func trimZeros(b []byte) []byte {
	if len(b) <= len(zeros) && bytes.Equal(b, zeros[:len(b)]) {
		return nil // as nearly always
	}
	return bytes.TrimRight(b, "\x00")
}
