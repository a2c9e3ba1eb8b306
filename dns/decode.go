package dns

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// DefaultMaxSize is the size limit of a [Decoder] that sets none: the longest
// message that any transport carries.
const DefaultMaxSize = maxMessageSize

const (
	maxMessageSize = math.MaxUint16
	questionFields = 4  // octets after the name
	recordFields   = 10 // octets between the name and the data
)

// The offsets of a record's fields after its name.
const (
	classOffset  = 2
	ttlOffset    = 4
	lengthOffset = 8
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
// is too long, holds a name that cannot be read, or ends before its counts and
// lengths say. But if the TC bit announces that early end, the whole records are
// returned, and the rest is the Trailer.
func (d *Decoder) Decode(b []byte) (*Message, error) {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		return nil, fault.Oversize(limit)
	}
	p := new(parser)
	if d.Reuse {
		if d.parser == nil {
			d.parser = new(parser)
		}
		p = d.parser
	}
	m, err := p.parse(b)
	p.wire = nil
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

// A parser reads one message.
type parser struct {
	slabs
	wire []byte
	// recent holds names by the offset at which they stand, since most owner
	// names are no more than a pointer to one of them.
	recent [16]struct {
		offset int
		name   string
	}
	nameErr *diag.Error // the first in the current record's data
	place   place       // of the current question or record

	tracing bool
	places  []place // of each question and record, if tracing
}

// A place says where a question or record was found, for [Check].
type place struct {
	start, fields int // the offsets of its name and of what follows that
	// Offsets of names, or 0: one in the data that is compressed, and one
	// that points into the header.
	compressed, intoHeader int
}

// parse returns the message, or what precedes the error.
func (p *parser) parse(b []byte) (*Message, *diag.Error) {
	if len(b) < headerSize {
		return nil, fault.Truncated(len(b), "Header",
			fmt.Sprintf("expected a header of %d octets, found %d", headerSize, len(b)))
	}
	p.wire = b
	clear(p.recent[:])
	r := wire.NewReader(b)
	m := p.reset(readHeader(&r), len(b))
	if err := p.body(&r, m); err != nil {
		if !m.Header.Truncated || !errors.Is(err, diag.ErrTruncated) {
			return m, err
		}
		m.Trailer = p.bytes(b[p.place.start:])
		return m, nil
	}
	m.Trailer = p.bytes(r.Rest())
	return m, nil
}

func readHeader(r *wire.Reader) Header {
	id, flags := r.Uint16(), r.Uint16()
	return Header{
		ID:                 id,
		Response:           flags&bitQR != 0,
		Opcode:             Opcode(flags >> opcodeShift & maxCode),
		Authoritative:      flags&bitAA != 0,
		Truncated:          flags&bitTC != 0,
		RecursionDesired:   flags&bitRD != 0,
		RecursionAvailable: flags&bitRA != 0,
		Z:                  flags&bitZ != 0,
		AuthenticData:      flags&bitAD != 0,
		CheckingDisabled:   flags&bitCD != 0,
		RCode:              RCode(flags & maxCode),
		QuestionCount:      r.Uint16(),
		AnswerCount:        r.Uint16(),
		AuthorityCount:     r.Uint16(),
		AdditionalCount:    r.Uint16(),
	}
}

func (p *parser) body(r *wire.Reader, m *Message) *diag.Error {
	for i := range int(m.Header.QuestionCount) {
		name, err := p.owner(r, questionFields)
		if err != nil {
			return fault.Within(fault.Index("Questions", i), err)
		}
		m.Questions = p.questions.Append(m.Questions, Question{name, Type(r.Uint16()), Class(r.Uint16())})
		p.trace()
	}
	counts := [...]uint16{m.Header.AnswerCount, m.Header.AuthorityCount, m.Header.AdditionalCount}
	for s, section := range [...]*[]Record{&m.Answers, &m.Authorities, &m.Additionals} {
		for i := range int(counts[s]) {
			whole := *section
			if err := p.record(r, p.records.Extend(section)); err != nil {
				*section = whole
				return fault.Within(fault.Index(sectionNames[s], i), err)
			}
			p.trace()
		}
	}
	return nil
}

func (p *parser) trace() {
	if p.tracing {
		p.places = append(p.places, p.place)
	}
}

// owner reads the name that starts a question or record, and makes sure that
// the fixed fields follow it.
func (p *parser) owner(r *wire.Reader, fields int) (string, *diag.Error) {
	p.place = place{start: r.Offset()}
	if r.Len() == 0 {
		return "", fault.Truncated(r.Offset(), "",
			"expected an entry that the header counts, found the end of the message")
	}
	name, _, err := p.name(r)
	if err != nil {
		return "", fault.Within("Name", err)
	}
	p.place.fields = r.Offset()
	if r.Len() < fields {
		return "", fault.Truncated(len(p.wire), "",
			fmt.Sprintf("expected %d octets after the name, found %d", fields, r.Len()))
	}
	return name, nil
}

func (p *parser) record(r *wire.Reader, record *Record) (err *diag.Error) {
	record.Name, err = p.owner(r, recordFields)
	if err != nil {
		return err
	}
	fields := (*[recordFields]byte)(r.Bytes(recordFields))
	record.Type = Type(binary.BigEndian.Uint16(fields[:]))
	record.Class = Class(binary.BigEndian.Uint16(fields[classOffset:]))
	record.TTL = binary.BigEndian.Uint32(fields[ttlOffset:])
	record.Length = binary.BigEndian.Uint16(fields[lengthOffset:])
	if int(record.Length) > r.Len() {
		return fault.Truncated(len(p.wire), "Data",
			fmt.Sprintf("expected %d octets of data, found %d", record.Length, r.Len()))
	}
	data := r.Part(int(record.Length))
	record.Data, err = p.rdata(&data, record.Type, record.Class)
	if err != nil {
		return fault.Within("Data", err)
	}
	return nil
}

// name reads a name, and consumes nothing if it fails.
func (p *parser) name(r *wire.Reader) (text string, compressed bool, err *diag.Error) {
	start := r.Offset()
	part := p.wire[:start+r.Len()]
	key, isPointer := dnsname.Pointer(part, start)
	if !isPointer {
		key = start
	}
	known := &p.recent[key%len(p.recent)]
	if isPointer && known.offset == key && known.name != "" {
		r.Bytes(2)
		return known.name, true, nil
	}
	name, err := p.text.Read(part, start)
	if err != nil {
		return "", false, err
	}
	if name.Origin < headerSize {
		p.place.intoHeader = start
	} else {
		known.offset, known.name = key, name.Text
	}
	r.Bytes(name.End - start)
	return name.Text, name.Compressed, nil
}
