package dns

import (
	"math"

	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// Encode encodes m with a zero [Encoder].
func Encode(m *Message) ([]byte, error) {
	b, err := Encoder{}.Append(make([]byte, 0, 512), m)
	if err != nil {
		return nil, err
	}
	return b, nil
}

// An Encoder encodes messages.
type Encoder struct {
	// Literal is for negative tests (TS 34.229-3 clause 7.3.6). A count or
	// length of 0 is computed, and any other goes out as given, with the data
	// neither padded nor cut. Illegal names, data of another type than its
	// record's and messages that are too long go out too.
	Literal bool
	// NoCompression writes every name in full. Otherwise names are compressed
	// where RFC 3597 §4 allows it, which is not in SRV and NAPTR data.
	NoCompression bool
}

// Append appends the encoding of m to dst; pointers count from the start of the
// message. On failure it returns dst and a [*diag.Error] that names the field.
// It does not change m.
func (e Encoder) Append(dst []byte, m *Message) ([]byte, error) {
	if m == nil {
		return dst, fault.Value("", "the message is nil")
	}
	w := writer{Writer: wire.Writer{Buf: dst, Literal: e.Literal}, compress: !e.NoCompression}
	w.names.Base = len(dst)
	w.message(m)
	if size := len(w.Buf) - len(dst); size > maxMessageSize && !e.Literal && w.Err == nil {
		return dst, tooLong(size)
	}
	return w.Result(dst)
}

type writer struct {
	wire.Writer
	compress bool
	names    dnsname.Compressor
}

func (w *writer) message(m *Message) {
	w.header(m)
	if w.Within("Header") {
		return
	}
	for i, q := range m.Questions {
		w.name("Name", q.Name)
		w.Uint16(uint16(q.Type))
		w.Uint16(uint16(q.Class))
		if w.Element("Questions", i) {
			return
		}
	}
	for s, section := range m.sections() {
		for i := range section {
			w.record(&section[i])
			if w.Element(sectionNames[s], i) {
				return
			}
		}
	}
	w.Bytes(m.Trailer)
}

func (w *writer) header(m *Message) {
	h := &m.Header
	if h.Opcode > maxCode {
		w.Fail("Opcode", "expected at most %d, found %d", maxCode, h.Opcode)
	}
	if h.RCode > maxCode {
		w.Fail("RCode", "expected at most %d, found %d; the upper bits belong in EDNS.ExtendedRCode", maxCode, h.RCode)
	}
	w.Uint16(h.ID)
	w.Uint16(bit(h.Response, bitQR) | uint16(h.Opcode)<<opcodeShift | bit(h.Authoritative, bitAA) |
		bit(h.Truncated, bitTC) | bit(h.RecursionDesired, bitRD) | bit(h.RecursionAvailable, bitRA) |
		bit(h.Z, bitZ) | bit(h.AuthenticData, bitAD) | bit(h.CheckingDisabled, bitCD) | uint16(h.RCode))
	w.count("QuestionCount", h.QuestionCount, len(m.Questions))
	w.count("AnswerCount", h.AnswerCount, len(m.Answers))
	w.count("AuthorityCount", h.AuthorityCount, len(m.Authorities))
	w.count("AdditionalCount", h.AdditionalCount, len(m.Additionals))
}

func bit(set bool, mask uint16) uint16 {
	if set {
		return mask
	}
	return 0
}

func (w *writer) count(field string, given uint16, actual int) {
	w.Uint16(uint16(w.Length(field, int(given), actual, math.MaxUint16)))
}

func (w *writer) record(r *Record) {
	w.name("Name", r.Name)
	w.Uint16(uint16(r.Type))
	w.Uint16(uint16(r.Class))
	w.Uint32(r.TTL)
	mark := w.Begin16()
	if r.Data != nil && w.Err == nil {
		switch t, ok := r.Data.recordType(); {
		case !ok:
			w.Fail("Data", "expected data, found a nil %T", r.Data)
		case t != r.Type && t != 0 && !w.Literal:
			w.Fail("Type", "expected %v, the type of the data, found %v", t, r.Type)
		default:
			w.rdata(r.Data)
			w.Within("Data")
		}
	}
	w.End16(mark, "Length", r.Length)
}

func (w *writer) name(field, name string) {
	if w.compress {
		w.names.Write(&w.Writer, field, name)
	} else {
		dnsname.Write(&w.Writer, field, name)
	}
}

// wholeName writes a name that must not be compressed.
func (w *writer) wholeName(field, name string) {
	if w.compress {
		w.names.WriteWhole(&w.Writer, field, name)
	} else {
		dnsname.Write(&w.Writer, field, name)
	}
}
