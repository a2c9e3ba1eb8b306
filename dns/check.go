package dns

import (
	"errors"
	"math"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

var (
	ruleTooLarge       = finding.Must("dns.too-large", "RFC 1035 §4.2.2")
	ruleTruncated      = finding.Must("dns.truncated", "RFC 1035 §4.1")
	ruleName           = finding.Must("dns.name", "RFC 1035 §3.1, §4.1.4")
	ruleTrailer        = finding.Must("dns.trailer", "RFC 1035 §4.1")
	ruleOpcode         = finding.Should("dns.opcode", "RFC 1035 §4.1.1")
	ruleCount          = finding.Should("dns.count", "RFC 1035 §4.1.1")
	ruleZ              = finding.Should("dns.z", "RFC 1035 §4.1.1")
	ruleQueryFlags     = finding.Should("dns.query-flags", "RFC 1035 §4.1.1")
	ruleQuestionCount  = finding.Should("dns.question-count", "RFC 1035 §4.1.2")
	ruleRecordType     = finding.Must("dns.record-type", "RFC 1035 §3.2.3")
	ruleTTL            = finding.Should("dns.ttl", "RFC 1035 §2.3.4")
	ruleRData          = finding.Must("dns.rdata", "RFC 1035 §3.2.1")
	ruleCompression    = finding.Must("dns.compression", "RFC 3597 §4")
	ruleNAPTRFlags     = finding.Must("dns.naptr-flags", "RFC 3403 §4.1")
	ruleNAPTRExclusive = finding.Must("dns.naptr-exclusive", "RFC 3403 §4.1")
	ruleOPTSection     = finding.Must("dns.opt-section", "RFC 6891 §6.1.1")
	ruleOPTRepeated    = finding.Must("dns.opt-repeated", "RFC 6891 §6.1.1")
	ruleOPTName        = finding.Must("dns.opt-name", "RFC 6891 §6.1.2")
	ruleOPTZ           = finding.Should("dns.opt-z", "RFC 6891 §6.1.4")
)

// Check checks a message with a zero [Decoder].
func Check(b []byte) []diag.Finding {
	var d Decoder
	return d.Check(b)
}

// Check returns the places where b departs from the standards, by offset, with
// at most 100 for each rule. If b cannot be decoded, it is checked up to there.
// Of d it reads only MaxSize.
func (d *Decoder) Check(b []byte) []diag.Finding {
	var c checker
	if limit := min(fault.Limit(d.MaxSize, DefaultMaxSize), maxMessageSize); len(b) > limit {
		c.Addf(ruleTooLarge, limit, "", "expected a message of at most %d octets, found %d", limit, len(b))
		return c.Sorted()
	}
	p := parser{tracing: true}
	m, err := p.parse(b)
	switch {
	case err == nil:
		c.end(m, len(b))
	case errors.Is(err, diag.ErrTruncated):
		c.AddError(ruleTruncated, err)
	default:
		c.AddError(ruleName, err)
	}
	if m != nil {
		c.header(&m.Header)
		c.entries(m, p.places)
	}
	return c.Sorted()
}

type checker struct {
	finding.Report
	update, hasOPT bool

	// The question or record being checked.
	section string
	index   int
	place
}

// report notes a breach in a field of the current question or record.
func (c *checker) report(rule finding.Rule, offset int, field, format string, args ...any) {
	if c.Wants(rule) {
		c.Addf(rule, offset, fault.Index(c.section, c.index)+field, format, args...)
	}
}

func (c *checker) header(h *Header) {
	c.update = h.Opcode == OpcodeUpdate
	if h.Z {
		c.Addf(ruleZ, flagsOffset+1, "Header.Z", "expected the reserved bit to be 0, found 1")
	}
	if !hasKnownLayout(h.Opcode) {
		c.Addf(ruleOpcode, flagsOffset, "Header.Opcode", "expected an opcode of 0, 1, 2, 4 or 5, found %d", h.Opcode)
	}
	if h.Response || h.Opcode != OpcodeQuery {
		return
	}
	if h.Authoritative {
		c.Addf(ruleQueryFlags, flagsOffset, "Header.Authoritative",
			"expected the AA bit only in a response, found it in a query")
	}
	if h.RecursionAvailable {
		c.Addf(ruleQueryFlags, flagsOffset+1, "Header.RecursionAvailable",
			"expected the RA bit only in a response, found it in a query")
	}
	if h.RCode != RCodeNoError {
		c.Addf(ruleQueryFlags, flagsOffset+1, "Header.RCode", "expected no response code in a query, found %v", h.RCode)
	}
	// A query with no question may still carry an EDNS cookie.
	if h.QuestionCount > 1 || h.QuestionCount == 0 && h.AdditionalCount == 0 {
		c.Addf(ruleQuestionCount, countsOffset, "Header.QuestionCount",
			"expected one question, found %d", h.QuestionCount)
	}
}

// end checks that a message of size octets ends where its counts say.
func (c *checker) end(m *Message, size int) {
	h := &m.Header
	counted := int(h.QuestionCount) + int(h.AnswerCount) + int(h.AuthorityCount) + int(h.AdditionalCount)
	if found := len(m.Questions) + len(m.Answers) + len(m.Authorities) + len(m.Additionals); found < counted {
		c.Addf(ruleCount, countsOffset, "Header",
			"expected the %d entries that a truncated message counts, found %d", counted, found)
		return // the trailer is the entry that was cut
	}
	n := len(m.Trailer)
	if n > 0 && hasKnownLayout(h.Opcode) {
		c.Addf(ruleTrailer, size-n, "Trailer", "expected the end of the message, found a trailer of length %d", n)
	}
}

// hasKnownLayout reports whether a message of this kind ends with its records.
// One of a later kind may go on, as those of RFC 8490 do.
func hasKnownLayout(op Opcode) bool {
	const unassigned = 3
	return op <= OpcodeUpdate && op != unassigned
}

func (c *checker) entries(m *Message, places []place) {
	next := func(section string, i int) {
		c.section, c.index, c.place, places = section, i, places[0], places[1:]
		if c.intoHeader != 0 {
			c.report(ruleName, c.intoHeader, "", "expected a pointer to an earlier name, found one into the header")
		}
	}
	for i := range m.Questions {
		next("Questions", i)
	}
	for s, section := range m.sections() {
		for i := range section {
			next(sectionNames[s], i)
			c.record(&section[i])
		}
	}
}

func (c *checker) record(r *Record) {
	// In an update these classes mark a test or a deletion, which may have no data.
	bare := c.update && r.Data == nil && (r.Class == ClassANY || r.Class == ClassNONE)
	if r.Type >= TypeIXFR && r.Type <= TypeANY && !bare {
		c.report(ruleRecordType, c.fields, ".Type",
			"expected the type of a record, found %v, which only a question can have", r.Type)
	}
	if r.Type == TypeOPT {
		c.opt(r)
	} else if r.TTL > math.MaxInt32 {
		c.report(ruleTTL, c.fields+ttlOffset, ".TTL", "expected a TTL of at most %d, found %d", math.MaxInt32, r.TTL)
	}
	if c.compressed != 0 && r.Type > TypeTXT {
		c.report(ruleCompression, c.compressed, ".Data",
			"expected a name in full in %v data, found a compressed one", r.Type)
	}
	switch data := r.Data.(type) {
	case nil, *Raw:
		if hasFormat(r.Type, r.Class) && !bare {
			c.report(ruleRData, c.fields+lengthOffset, ".Data",
				"expected %s as %v data, found %d octets of another form", describe(r.Type), r.Type, r.Length)
		}
	case *NAPTR:
		c.naptr(data)
	}
}

// describe says in words what the data of a type that has a format consists of.
func describe(t Type) string {
	switch t {
	case TypeA:
		return "an address of 4 octets"
	case TypeAAAA:
		return "an address of 16 octets"
	case TypeSRV:
		return "6 octets and a name"
	case TypeNAPTR:
		return "4 octets, three strings and a name"
	case TypeOPT:
		return "whole options"
	case TypeSOA:
		return "two names and 20 octets"
	case TypeMX:
		return "2 octets and a name"
	case TypeTXT:
		return "one or more strings"
	case TypeHINFO:
		return "two strings"
	case TypeMINFO:
		return "two names"
	case TypeWKS:
		return "5 octets and a bit map"
	}
	return "one name"
}

func (c *checker) opt(r *Record) {
	if c.section != "Additionals" {
		c.report(ruleOPTSection, c.start, "",
			"expected an OPT record only in the additional section, found one before it")
	}
	if c.hasOPT {
		c.report(ruleOPTRepeated, c.start, "", "expected at most one OPT record, found another")
	}
	c.hasOPT = true
	if r.Name != dnsname.Root {
		c.report(ruleOPTName, c.start, ".Name",
			"expected the root as the name of an OPT record, found %s", fault.Quote(r.Name))
	}
	if z := uint16(r.TTL) &^ bitDO; z != 0 {
		c.report(ruleOPTZ, c.fields+ttlOffset+2, ".TTL", "expected the reserved EDNS flags to be 0, found %#04x", z)
	}
}

func (c *checker) naptr(d *NAPTR) {
	flags := c.fields + recordFields + 4
	if strings.ContainsFunc(d.Flags, func(r rune) bool { return r > 'z' || !isAlphanumeric(byte(r)) }) {
		c.report(ruleNAPTRFlags, flags, ".Data.Flags", "expected letters and digits, found %s", fault.Quote(d.Flags))
	}
	if d.Regexp != "" && d.Replacement != dnsname.Root {
		regexp := flags + 1 + len(d.Flags) + 1 + len(d.Services)
		c.report(ruleNAPTRExclusive, regexp, ".Data.Regexp",
			"expected a regular expression or a replacement, found both")
	}
}

func isAlphanumeric(c byte) bool { return ascii.IsDigit(c) || ascii.Lower(c)-'a' <= 'z'-'a' }
