// Package dns decodes, encodes and checks DNS messages (RFC 1035) with the
// record types that SIP server discovery needs (RFC 3263) and EDNS (RFC 6891).
//
// [Decode] reads what it can, legal or not. [Check] lists each place where a
// message departs from the standards. Build a server's answer with
// [Message.Reply] and [NewRecord].
//
// # Names
//
// A name is text that keeps its case and any octet. It is decoded with no final
// dot, and the root is ".". Within a label a dot is `\.`, a backslash is `\\`,
// and an octet that is not visible ASCII is `\DDD` in decimal. The encoder also
// takes a final dot, any octet unescaped, and "" for the root. Compare names
// with [EquivalentNames]. All other strings are plain octets, with no escapes.
package dns

import (
	"slices"

	"github.com/imscodec/imscodec/internal/clone"
	"github.com/imscodec/imscodec/internal/dnsname"
)

// A Message is a query or a response (RFC 1035 §4.1).
type Message struct {
	Header      Header     `json:"header"`
	Questions   []Question `json:"queries,omitzero"`
	Answers     []Record   `json:"answers,omitzero"`
	Authorities []Record   `json:"nameServerRecords,omitzero"`
	Additionals []Record   `json:"additionalRecords,omitzero"`
	// Trailer holds the octets after the last whole question or record.
	Trailer []byte `json:"trailer,omitzero"`
}

// A Header is the fixed part of a message (RFC 1035 §4.1.1).
type Header struct {
	ID                 uint16 `json:"id"`
	Response           bool   `json:"qr"`
	Opcode             Opcode `json:"opCode"`
	Authoritative      bool   `json:"aa"`
	Truncated          bool   `json:"tc"`
	RecursionDesired   bool   `json:"rd"`
	RecursionAvailable bool   `json:"ra"`
	// Z is the one bit that is still reserved. DNSSEC took the other two.
	Z                bool  `json:"z"`
	AuthenticData    bool  `json:"ad"`
	CheckingDisabled bool  `json:"cd"`
	RCode            RCode `json:"rCode"`

	// The counts are as received. Only a literal [Encoder] reads them.
	QuestionCount   uint16 `json:"qdCount"`
	AnswerCount     uint16 `json:"anCount"`
	AuthorityCount  uint16 `json:"nsCount"`
	AdditionalCount uint16 `json:"arCount"`
}

// The layout of the header.
const (
	headerSize   = 12
	flagsOffset  = 2
	countsOffset = 4

	bitQR       = 1 << 15
	opcodeShift = 11
	bitAA       = 1 << 10
	bitTC       = 1 << 9
	bitRD       = 1 << 8
	bitRA       = 1 << 7
	bitZ        = 1 << 6
	bitAD       = 1 << 5
	bitCD       = 1 << 4
	maxCode     = 15 // of an opcode and an RCODE
)

// A Question is an entry of the question section (RFC 1035 §4.1.2).
type Question struct {
	Name  string `json:"qName"`
	Type  Type   `json:"qType"`
	Class Class  `json:"qClass"`
}

// A Record is a resource record (RFC 1035 §4.1.3). For the meaning of Class and
// TTL in an OPT record, see [EDNS].
type Record struct {
	Name  string `json:"name"`
	Type  Type   `json:"rrType"`
	Class Class  `json:"rrClass"`
	TTL   uint32 `json:"ttl"`
	// Length is RDLENGTH as received. Only a literal [Encoder] reads it.
	Length uint16 `json:"rdLength"`
	// Data is nil if there is none, as in some records of an update.
	Data RData `json:"rData,omitzero"`
}

// NewRecord returns a record of class IN whose type is that of data. If data is
// nil or a [*Raw], the type is left for the caller to set.
func NewRecord(name string, ttl uint32, data RData) Record {
	r := Record{Name: name, Class: ClassIN, TTL: ttl, Data: data}
	if data != nil {
		r.Type, _ = data.recordType()
	}
	return r
}

// replyUDPSize fits in the least MTU of IPv6, with the IPv6 and UDP headers.
const replyUDPSize = 1280 - 40 - 8

// Reply returns a response to m with no answers yet. It has m's ID, opcode, RD
// and CD bits and questions, and an OPT record if m has one (RFC 6891 §6.1.1).
func (m *Message) Reply() *Message {
	reply := &Message{
		Header: Header{
			ID: m.Header.ID, Response: true, Opcode: m.Header.Opcode,
			RecursionDesired: m.Header.RecursionDesired, CheckingDisabled: m.Header.CheckingDisabled,
		},
		Questions: slices.Clone(m.Questions),
	}
	if e, ok := m.EDNS(); ok {
		reply.Additionals = []Record{EDNS{UDPSize: replyUDPSize, DNSSECOK: e.DNSSECOK}.Record()}
	}
	return reply
}

// Clone returns a copy of m that shares no mutable memory with it.
func (m *Message) Clone() *Message { return clone.Of(m) }

// EquivalentNames reports whether a and b are the same domain name: they may
// differ in the case of ASCII letters, in escapes and in a final dot.
func EquivalentNames(a, b string) bool { return dnsname.Equivalent(a, b) }

// sectionNames are the fields that sections returns.
var sectionNames = [...]string{"Answers", "Authorities", "Additionals"}

func (m *Message) sections() [len(sectionNames)][]Record {
	return [...][]Record{m.Answers, m.Authorities, m.Additionals}
}
