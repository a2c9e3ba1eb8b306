package dhcp4

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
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

	store *store
}

// Decode decodes b, which it does not keep. It fails with a [*diag.Error] only
// if b is too long, or ends inside the fixed fields or inside an option.
func (d *Decoder) Decode(b []byte) (*Message, error) {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		return nil, fault.Oversize(limit)
	}
	var fresh store
	p := parser{store: &fresh}
	if d.Reuse {
		p.store = ensure(&d.store)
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
	*store
	seen  [256]uint8 // how often each code occurs: 0, 1, or 2 for more
	total int        // of options
	raw   int        // about how many of them will be raw
}

// parse returns the message. After an error it is nil, or has the options that
// precede the error.
func (p *parser) parse(b []byte) (*Message, *diag.Error) {
	if len(b) < cookieOffset {
		return nil, fault.Truncated(len(b), "", fmt.Sprintf("expected %d octets of fixed fields, found %d", cookieOffset, len(b)))
	}
	m := p.reset(b)
	b = p.input
	readFixed(m, b)
	serverName, file := b[serverNameOffset:fileOffset], b[fileOffset:cookieOffset]
	var err *diag.Error
	if len(b) >= optionsOffset && binary.BigEndian.Uint32(b[cookieOffset:]) == MagicCookie {
		m.Cookie = MagicCookie
		serverName, file, err = p.allOptions(m, serverName, file, b[optionsOffset:])
	} else {
		m.Trailer = octets(b[cookieOffset:])
	}
	m.ServerName, m.File = p.text.String(trimZeros(serverName)), p.text.String(trimZeros(file))
	return m, err
}

func readFixed(m *Message, b []byte) {
	r := wire.NewReader(b)
	m.Op, m.HardwareType, m.HardwareLength, m.Hops = Op(r.Uint8()), r.Uint8(), r.Uint8(), r.Uint8()
	m.TransactionID, m.Seconds, m.Flags = r.Uint32(), r.Uint16(), r.Uint16()
	m.ClientAddr, m.YourAddr, m.ServerAddr, m.RelayAddr = r.Addr4(), r.Addr4(), r.Addr4(), r.Addr4()
	n := min(int(m.HardwareLength), hardwareSize)
	m.HardwareAddr, m.HardwarePadding = octets(r.Bytes(n)), octets(trimZeros(r.Bytes(hardwareSize-n)))
}

// allOptions decodes the options of all three fields, and returns what is left
// of the first two.
func (p *parser) allOptions(m *Message, serverName, file, options []byte) (_, _ []byte, err *diag.Error) {
	size, overload, whole := measure(options)
	p.survey(options[:size])
	inFile, inServerName := 0, 0
	if overload&OverloadFile != 0 {
		inFile = p.overloaded(file)
	}
	if overload&OverloadServerName != 0 {
		inServerName = p.overloaded(serverName)
	}
	p.options.Reset(p.total)
	p.raws.Reset(max(p.raw, 1))
	if m.Options = p.list(options[:size]); m.Options == nil {
		m.Options = Options{}
	}
	m.FileOptions, m.ServerNameOptions = p.list(file[:inFile]), p.list(serverName[:inServerName])
	if whole {
		m.Trailer = octets(options[size:])
	} else {
		err = cutOption(options[size:], optionsOffset+len(options), len(m.Options))
	}
	return serverName[inServerName:], file[inFile:], err
}

// overloaded surveys the options in sname or file and returns their size. If
// the last is cut off, the field is taken to hold none.
func (p *parser) overloaded(field []byte) int {
	size, _, whole := measure(field)
	if !whole {
		return 0
	}
	p.survey(field[:size])
	return size
}

// measure returns the size of the whole options at the start of field, up to and
// including End, and what its first overload option says. It reports whether
// they stop at End or at the end of the field, and not at one that is cut off.
func measure(field []byte) (size int, overload Overload, whole bool) {
	hasOverload := false
	for size < len(field) {
		switch code := OptionCode(field[size]); code {
		case OptionPad:
			size++
		case OptionEnd:
			return size + 1, overload, true
		default:
			if size+1 == len(field) || size+2+int(field[size+1]) > len(field) {
				return size, overload, false
			}
			end := size + 2 + int(field[size+1])
			if code == OptionOverload && !hasOverload {
				overload, hasOverload = overloadOf(field[size+2:end]), true
			}
			size = end
		}
	}
	return size, overload, true
}

// survey counts whole options.
func (p *parser) survey(options []byte) {
	for i := 0; i < len(options); i++ {
		p.total++
		code := OptionCode(options[i])
		if !code.hasLength() {
			continue
		}
		if p.seen[code] == 1 && code.shape() != shapeRaw {
			p.raw++ // the first part
		}
		if p.seen[code] > 0 || code.shape() == shapeRaw {
			p.raw++
		}
		p.seen[code] = min(p.seen[code]+1, 2)
		i += 1 + int(options[i+1])
	}
}

// list decodes whole options.
func (p *parser) list(options []byte) (list []Option) {
	for i := 0; i < len(options); i++ {
		o := Option{Code: OptionCode(options[i])}
		if o.Code.hasLength() {
			o.Length = options[i+1]
			data := options[i+2 : i+2+int(o.Length)]
			if p.seen[o.Code] > 1 {
				o.Value = p.raws.New(octets(data))
			} else {
				o.Value = p.value(o.Code, data)
			}
			i += 1 + len(data)
		}
		list = p.options.Append(list, o)
	}
	return list
}

// cutOption reports that the message ends, at offset, in the option of this index.
func cutOption(option []byte, offset, index int) *diag.Error {
	path, code := fault.Index("Options", index), OptionCode(option[0])
	if len(option) == 1 {
		return fault.Truncated(offset, path, fmt.Sprintf("expected the length of option %v, found the end of the message", code))
	}
	return fault.Truncated(offset, path, fmt.Sprintf("expected %d octets of option %v, found %d", option[1], code, len(option)-2))
}

// octets returns b capacity-limited, or nil if it is empty.
func octets(b []byte) []byte {
	if len(b) == 0 {
		return nil
	}
	return b[:len(b):len(b)]
}

var zeros [fileSize]byte

// trimZeros returns b without its trailing zeros.
func trimZeros(b []byte) []byte {
	if len(b) <= len(zeros) && bytes.Equal(b, zeros[:len(b)]) {
		return nil // as nearly always
	}
	return bytes.TrimRight(b, "\x00")
}
