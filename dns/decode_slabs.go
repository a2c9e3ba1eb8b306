package dns

import (
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/slab"
)

// slabs holds the memory that a decoded message points into. Types of one shape
// share a slab, and a slab that a message does not need costs nothing.
type slabs struct {
	block  *block
	text   dnsname.Text
	octets []byte
	size   int // of the message

	questions slab.Slab[Question]
	records   slab.Slab[Record]
	addresses slab.Slab[A]
	targets   slab.Slab[NS]
	raws      slab.Slab[Raw]
	nulls     slab.Slab[NULL]
	srvs      slab.Slab[SRV]
	naptrs    slab.Slab[NAPTR]
	opts      slab.Slab[OPT]
	options   slab.Slab[Option]
	soas      slab.Slab[SOA]
	mxs       slab.Slab[MX]
	txts      slab.Slab[TXT]
	strings   slab.Slab[string]
	hinfos    slab.Slab[HINFO]
	minfos    slab.Slab[MINFO]
	wkss      slab.Slab[WKS]
}

// A block is what nearly every message needs, in one allocation.
type block struct {
	message  Message
	question [1]Question
	opt      [1]OPT
}

// reset takes back all memory, and returns a message with the header h. The
// counts of h are trusted only as far as size octets can hold them.
func (s *slabs) reset(h Header, size int) *Message {
	if s.block == nil {
		s.block = new(block)
		s.questions.Adopt(s.block.question[:])
		s.opts.Adopt(s.block.opt[:])
	}
	s.block.message = Message{Header: h}
	s.octets, s.size = s.octets[:0], size
	s.text.Hint = size/2 + 16

	records := min(int(h.AnswerCount)+int(h.AuthorityCount)+int(h.AdditionalCount), size/(1+recordFields))
	some, few := (records+1)/2, (records+5)/6
	s.questions.Reset(min(int(h.QuestionCount), size/(1+questionFields)))
	s.records.Reset(records)
	s.addresses.Reset(some)
	s.targets.Reset(some)
	s.raws.Reset(some)
	s.nulls.Reset(1)
	s.srvs.Reset(few)
	s.naptrs.Reset(few)
	s.opts.Reset(1)
	s.options.Reset(2)
	s.soas.Reset(1)
	s.mxs.Reset(few)
	s.txts.Reset(few)
	s.strings.Reset(some)
	s.hinfos.Reset(1)
	s.minfos.Reset(1)
	s.wkss.Reset(1)
	return &s.block.message
}

// bytes returns a capacity-limited copy of b, or nil if b is empty.
func (s *slabs) bytes(b []byte) []byte {
	if len(b) == 0 {
		return nil
	}
	if cap(s.octets)-len(s.octets) < len(b) {
		s.octets = make([]byte, 0, max(s.size, len(b)))
	}
	s.octets = append(s.octets, b...)
	end := len(s.octets)
	return s.octets[end-len(b) : end : end]
}
