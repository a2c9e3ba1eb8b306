package sdp

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/slab"
)

// DefaultMaxSize is the size limit of a [Decoder] that sets none: 1 MiB.
const DefaultMaxSize = 1 << 20

// Decode decodes a session description with a zero [Decoder].
func Decode(b []byte) (*Message, error) {
	var d Decoder
	return d.Decode(b)
}

// A Decoder decodes session descriptions. The zero value is tolerant, and safe
// for concurrent use unless Reuse is set.
type Decoder struct {
	// Strict makes Decode refuse what [Check] calls an error, with the first
	// such finding as a [*diag.Error] that wraps [diag.ErrNonconforming].
	Strict bool
	// Reuse lets Decode recycle the memory of its previous result, which is
	// then valid only until the next call. Its strings stay valid for good.
	Reuse bool
	// MaxSize is the longest input in octets; 0 means [DefaultMaxSize].
	MaxSize int

	parser *parser
}

// Decode decodes b, which it does not keep. Unless d is strict, it fails with a
// [*diag.Error] only if b is too long, has no readable v= line, or holds a CR
// inside a line.
func (d *Decoder) Decode(b []byte) (*Message, error) {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		return nil, fault.Oversize(limit)
	}
	if d.Strict {
		if err := diag.FirstError(d.Check(b)); err != nil {
			return nil, err
		}
	}
	if !d.Reuse {
		return new(parser).parse(string(b))
	}
	if d.parser == nil {
		d.parser = new(parser)
	}
	return d.parser.parse(string(b))
}

// A block is one allocation for a message and for the values that nearly every
// message points to.
type block struct {
	message    Message
	origin     Origin
	name       string
	connection Connection
	oneTime    [1]Time
}

// A parser reads messages, and owns the memory that its result points into.
type parser struct {
	*block
	media         slab.Slab[Media]
	formats       slab.Slab[string]
	connections   slab.Slab[Connection]
	bandwidths    slab.Slab[Bandwidth]
	attributes    slab.Slab[Attribute]
	preconditions slab.Slab[Precondition]

	section    *Media // the media description being read; nil at session level
	hasVersion bool
	badTime    bool // the latest t= line is unreadable
}

// otherLines is how many lines of a usual body are no attributes: v, o, s, c, t and m.
const otherLines = 6

func (p *parser) reset(text string) {
	if p.block == nil {
		p.block = new(block)
	} else {
		p.message = Message{}
	}
	p.section, p.hasVersion, p.badTime = nil, false, false
	p.media.Reset(1)
	p.formats.Reset(8)
	p.connections.Reset(2)
	p.bandwidths.Reset(4)
	p.preconditions.Reset(4)
	p.attributes.Reset(min(strings.Count(text, "\n")-otherLines, len(text)/8))
}

func (p *parser) parse(text string) (*Message, error) {
	p.reset(text)
	lineEndCRs := 0
	for rest := text; rest != ""; {
		line := rest
		if i := strings.IndexByte(rest, '\n'); i >= 0 {
			line, rest = rest[:i], rest[i+1:]
		} else {
			rest = ""
		}
		for line != "" && line[len(line)-1] == '\r' {
			line = line[:len(line)-1]
			lineEndCRs++
		}
		if p.section != nil && strings.HasPrefix(line, "a=") && p.attribute(&p.section.Attributes, line[2:]) {
			continue // as most lines are
		}
		line = ascii.TrimLeft(line)
		if line != "" && !p.line(line) {
			p.keep(line)
		}
	}
	if at := ascii.StrayCR(text, lineEndCRs); at >= 0 {
		return nil, fault.Syntax(at, "", "expected LF after CR")
	}
	if !p.hasVersion {
		return nil, fault.Syntax(0, "Version", "expected a v= line with a number, found "+fault.Quote(text))
	}
	p.settleUnparsed()
	return &p.message, nil
}

// lineType returns the letter of a "<type>=<value>" line, or 0.
func lineType(line string) byte {
	if len(line) < 2 || line[1] != '=' {
		return 0
	}
	return line[0]
}

// startsMedia reports whether a line is an m= line or a damaged one, such as
// "m =" or "M=". The lines after it must not pass for those of the section before.
func startsMedia(line string) bool {
	return len(line) > 1 && ascii.Lower(line[0]) == 'm' && (line[1] == '=' || line[1] == ':' || ascii.IsBlank(line[1]))
}

// line structures one line, and reports whether it could.
func (p *parser) line(line string) bool {
	kind := lineType(line)
	if kind != 'm' && startsMedia(line) {
		p.section = p.media.Extend(&p.message.Media)
		p.section.Malformed = line
		return true
	}
	if kind == 0 {
		return false
	}
	m, section, value := &p.message, p.section, line[2:]
	switch {
	case kind == 'm':
		p.section = p.media.Extend(&m.Media)
		if !p.mediaField(p.section, value) {
			*p.section = Media{Malformed: line}
		}
		return true
	case section != nil && !sessionOnly(kind):
		return p.mediaLine(section, kind, value)
	}
	return p.sessionLine(m, kind, value)
}

// sessionOnly reports whether lines of this type belong to the session,
// wherever they stand.
func sessionOnly(kind byte) bool {
	switch kind {
	case 'v', 'o', 's', 'u', 'e', 'p', 't', 'r', 'z':
		return true
	}
	return false
}

func (p *parser) sessionLine(m *Message, kind byte, value string) bool {
	switch kind {
	case 'v':
		if p.hasVersion {
			return false
		}
		m.Version, p.hasVersion = number(ascii.Trim(value))
		return p.hasVersion
	case 'o':
		if m.Origin != nil || !p.origin.parse(value) {
			return false
		}
		m.Origin = &p.origin
	case 's':
		if m.Name != nil {
			return false
		}
		p.name = value
		m.Name = &p.name
	case 'i':
		return setOnce(&m.Information, value)
	case 'u':
		return setOnce(&m.URI, ascii.Trim(value))
	case 'e':
		return appendContact(&m.Emails, value)
	case 'p':
		return appendContact(&m.Phones, value)
	case 'c':
		if m.Connection != nil || !p.connection.parse(value) {
			return false
		}
		m.Connection = &p.connection
	case 'b':
		return p.bandwidth(&m.Bandwidths, value)
	case 't':
		p.badTime = !p.time(value)
		return !p.badTime
	case 'r':
		return !p.badTime && len(m.Times) > 0 && appendRepeat(&m.Times[len(m.Times)-1], value)
	case 'z':
		return appendZones(&m.Zones, value)
	case 'k':
		return setKey(&m.Key, value)
	case 'a':
		return p.attribute(&m.Attributes, value)
	default:
		return false
	}
	return true
}

func (p *parser) mediaLine(m *Media, kind byte, value string) bool {
	switch kind {
	case 'a':
		return p.attribute(&m.Attributes, value)
	case 'b':
		return p.bandwidth(&m.Bandwidths, value)
	case 'c':
		var c Connection
		if !c.parse(value) {
			return false
		}
		m.Connections = p.connections.Append(m.Connections, c)
		return true
	case 'i':
		return setOnce(&m.Information, value)
	case 'k':
		return setKey(&m.Key, value)
	}
	return false
}

// keep saves a line that could not be structured.
func (p *parser) keep(line string) {
	list := &p.message.Unparsed
	if p.section != nil && !sessionOnly(lineType(line)) {
		list = &p.section.Unparsed
	}
	*list = append(*list, line)
}

// settleUnparsed gives r= lines that came too early to the first period, and
// puts the other unparsed lines in the order in which they will be encoded.
func (p *parser) settleUnparsed() {
	m := &p.message
	if len(m.Unparsed) > 0 && len(m.Times) > 0 {
		early := true
		var kept []string
		for _, line := range m.Unparsed {
			early = early && lineType(line) != 't'
			if !early || lineType(line) != 'r' || !appendRepeat(&m.Times[0], line[2:]) {
				kept = append(kept, line)
			}
		}
		m.Unparsed = kept
	}
	slices.SortStableFunc(m.Unparsed, byPlace)
	for i := range m.Media {
		slices.SortStableFunc(m.Media[i].Unparsed, byPlace)
	}
}

// lineOrder is the order of the line types within a section (RFC 8866 §5).
const lineOrder = "vosiuepcbtzka"

// place returns the rank of a line type in lineOrder. Repeats rank with their
// times, and unknown types come last.
func place(kind byte) int {
	if kind == 'r' {
		kind = 't'
	}
	if i := strings.IndexByte(lineOrder, kind); i >= 0 {
		return i
	}
	return len(lineOrder)
}
