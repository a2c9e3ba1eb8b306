package fuzz

import (
	"bytes"
	"errors"
	"slices"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// FuzzDNS is the target for DNS messages and their TCP frames.
func FuzzDNS(data []byte) int {
	if message, err := dns.ReadFrame(bytes.NewReader(data)); err == nil {
		frame, err := dns.AppendFrame(nil, message)
		fuzztest.Require(err == nil && bytes.HasPrefix(data, frame), "framing changes the message (%v)", err)
	}
	normalised := cmp.Options{
		cmpopts.IgnoreFields(dns.Record{}, "Length"),
		cmpopts.IgnoreFields(dns.Header{}, "QuestionCount", "AnswerCount", "AuthorityCount", "AdditionalCount"),
	}
	if m, err := dns.Decode(data); err == nil {
		// Names that must be written in full can outgrow a message.
		whole, err := dns.Encoder{NoCompression: true}.Append(nil, m)
		if errors.Is(err, diag.ErrTooLarge) {
			return fuzztest.Refused
		}
		again, err := dns.Decode(whole)
		fuzztest.Require(err == nil, "Decode refuses the uncompressed encoding: %v", err)
		fuzztest.RequireSame("the uncompressed encoding holds another value", m, again, normalised)
	}
	return codec[*dns.Message]{
		decode:     dns.Decode,
		encode:     dns.Encode,
		normalised: normalised,
		check:      dns.Check,
		malformed:  malformedDNS,
		reuse:      (&dns.Decoder{Reuse: true}).Decode,
		primer:     []byte(dnsPrimer),
	}.fuzz(data)
}

func malformedDNS(m *dns.Message) bool {
	// A trailer may be the entry that TC cut, or the data of a later opcode.
	h, records := &m.Header, slices.Concat(m.Answers, m.Authorities, m.Additionals)
	counted := int(h.QuestionCount) + int(h.AnswerCount) + int(h.AuthorityCount) + int(h.AdditionalCount)
	cut := len(m.Questions)+len(records) < counted
	later := h.Opcode == 3 || h.Opcode > dns.OpcodeUpdate
	return m.Trailer != nil && !cut && !later ||
		slices.ContainsFunc(records, func(r dns.Record) bool {
			_, raw := r.Data.(*dns.Raw)
			typed := r.Type >= dns.TypeA && r.Type <= dns.TypeTXT ||
				slices.Contains([]dns.Type{dns.TypeAAAA, dns.TypeSRV, dns.TypeNAPTR, dns.TypeOPT}, r.Type)
			return raw && typed && r.Class != dns.ClassCH
		})
}

const dnsPrimer = "\xff\xff\xff\xff\x00\x01\x00\x02\x00\x01\x00\x01" + "\x01a\x00\x00\x01\x00\x01" +
	"\xc0\x0c\x00\x01\x00\x01\x00\x00\x00\x01\x00\x04\x01\x02\x03\x04" +
	"\xc0\x0c\x00\x10\x00\x01\x00\x00\x00\x01\x00\x04\x01x\x01y" +
	"\xc0\x0c\x00\x02\x00\x01\x00\x00\x00\x01\x00\x04\x01b\xc0\x0c" +
	"\x00\x00\x29\x02\x00\x00\x00\x00\x00\x00\x05\x00\x01\x00\x01o" + "trailer"
