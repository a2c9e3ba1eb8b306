package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/slab"
)

// A parser reads messages, and owns the memory that its result points into.
type parser struct {
	valueParser
	undefined slab.Slab[RawHeader]
	bodies    bodyParser
	request   *block[Request]
	response  *block[Response]
}

// A block is one allocation for a message and for the small values that nearly
// every message points to. For a request it just fills a size class of the allocator.
type block[M Request | Response] struct {
	message   M
	addresses [3]Address // From, To and Contact
	vias      [1]Via
	contacts  [1]Contacts
	cseqs     [1]CSeq
	ints      [6]int
	uints     [2]uint32
}

// newMessage returns the zeroed message of the block *kept, which it allocates
// on first use.
func newMessage[M Request | Response](p *parser, kept **block[M]) *M {
	if b := *kept; b != nil {
		var zero M
		b.message = zero
		return &b.message
	}
	fresh := new(block[M])
	p.addresses.Adopt(fresh.addresses[:])
	p.vias.Adopt(fresh.vias[:])
	p.contacts.Adopt(fresh.contacts[:])
	p.cseqs.Adopt(fresh.cseqs[:])
	p.ints.Adopt(fresh.ints[:])
	p.uints.Adopt(fresh.uints[:])
	*kept = fresh
	return &fresh.message
}

// reset takes back the memory of the slabs. Before the first message it also
// tells them how much the given lines will need.
func (p *parser) reset(head string, lines []line) {
	if p.request != nil || p.response != nil {
		lines, head = nil, ""
	}
	// Counting delimiters gives an upper bound, which hostile input could
	// inflate. Beyond this the slabs grow as they are filled.
	const most = 1024
	var need [shapeCount]int
	undefined := 0
	for i := range lines {
		l := &lines[i]
		if !l.row.isTyped() {
			undefined++
			continue
		}
		shape := l.row.spec().shape
		need[shape]++
		switch {
		case shape == authListShape:
			need[commaParamsShape] += strings.Count(head[l.value:l.end], ",") + 1
		case shape.isList():
			need[shape] += strings.Count(head[l.value:l.end], ",")
		case shape == productsShape:
			need[shape] += strings.Count(head[l.value:l.end], " ")
		}
	}
	p.undefined.Reset(undefined)
	p.addresses.Reset(min(most, need[addressShape]+need[addressListShape]+need[contactsShape]))
	p.auths.Reset(need[authListShape])
	p.items.Reset(min(most, need[itemShape]+need[itemListShape]))
	p.methods.Reset(min(most, need[methodListShape]))
	p.numbers.Reset(min(most, need[numberShape]))
	unmarked := need[commaParamsShape] + need[semicolonParamsShape] + need[paramGroupsShape] // follow no ";"
	p.params.Reset(min(most, strings.Count(head, ";")+unmarked))
	p.vias.Reset(min(most, need[viaListShape]))
	p.words.Reset(min(most, need[wordListShape]+need[productsShape]+need[privacyShape]+need[optionalTextShape]))
	p.contacts.Reset(0)
	p.cseqs.Reset(0)
	p.ints.Reset(0)
	p.uints.Reset(0)
}
