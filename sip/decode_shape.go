package sip

import "github.com/imscodec/imscodec/internal/slab"

// This file reads the shapes of single values, and decode_list.go those of lists.

// A valueParser reads header values into memory carved from its slabs.
type valueParser struct {
	lexer
	spec  *headerSpec // the header being read
	trail *trail      // nil unless Check wants to know where the values lie

	addresses slab.Slab[Address]
	auths     slab.Slab[Auth]
	contacts  slab.Slab[Contacts]
	cseqs     slab.Slab[CSeq]
	ints      slab.Slab[int]
	items     slab.Slab[Item]
	methods   slab.Slab[Method]
	numbers   slab.Slab[Number]
	params    slab.Slab[Param]
	uints     slab.Slab[uint32]
	vias      slab.Slab[Via]
	words     slab.Slab[string]
}

// value reads the text of one line into a header's field of h. The lines of a
// list must be read one after the other. After a failure the field holds rubbish.
func (p *valueParser) value(h *Header, r row, text string) bool {
	p.start(text)
	p.spec = r.spec()
	if p.spec.shape.isList() {
		return p.field(h, r)
	}
	p.trail.element(0)
	return p.field(h, r) && p.end()
}

func (p *valueParser) readWord(dst *string) bool { return p.word(dst, wordChars, "a token") }

func (p *valueParser) readText(dst *string) bool {
	*dst = p.rest()
	return *dst != "" || p.fail("a value")
}

func (p *valueParser) readOptionalText(dst **string) bool {
	*dst = p.words.New(p.rest())
	return true
}

func (p *valueParser) readAddress(dst **Address) bool {
	*dst = p.addresses.New(Address{})
	return p.address(*dst)
}

func (p *valueParser) readSequence(dst **CSeq) bool {
	c := p.cseqs.New(CSeq{})
	*dst = c
	return p.unsigned(&c.Seq) && p.blank() && p.method(&c.Method)
}

func (p *valueParser) readResponseAck(dst **RAck) bool {
	r := new(RAck)
	*dst = r
	return p.unsigned(&r.RSeq) && p.blank() && p.unsigned(&r.Seq) && p.blank() && p.method(&r.Method)
}

func (p *valueParser) readDialog(dst **DialogID) bool {
	d := new(DialogID)
	*dst = d
	return p.word(&d.CallID, callIDChars, "a Call-ID") && p.moreParams(&d.Params)
}

func (p *valueParser) readInteger(dst **int) bool {
	*dst = p.ints.New(0)
	return p.integer(*dst)
}

func (p *valueParser) readUnsigned(dst **uint32) bool {
	*dst = p.uints.New(0)
	return p.unsigned(*dst)
}

func (p *valueParser) readItem(dst **Item) bool {
	*dst = p.items.New(Item{})
	return p.item(*dst)
}

func (p *valueParser) readVersion(dst **MIMEVersion) bool {
	v := new(MIMEVersion)
	*dst = v
	return p.unsigned(&v.Major) && (p.delimiter('.') || p.fail(`"."`)) && p.unsigned(&v.Minor)
}

func (p *valueParser) readNumber(dst **Number) bool {
	n := p.numbers.New(Number{})
	*dst = n
	return p.unsigned(&n.Value) && p.moreParams(&n.Params)
}

func (p *valueParser) readParam(dst **Param) bool {
	*dst = p.params.New(Param{})
	return p.param(*dst, valueChars)
}

func (p *valueParser) readSemicolonParams(dst *Params) bool { return p.paramGroup(dst) }

func (lx *lexer) readContentID(dst *string) bool {
	// MIME writers leave the brackets out often enough.
	enclosed := lx.take('<')
	if !lx.word(dst, opaqueChars, "an identifier") {
		return false
	}
	return !enclosed || lx.expect('>')
}

func (p *valueParser) readPrivacy(dst *[]string) bool {
	*dst = []string{}
	for !p.done() {
		if !p.word(p.words.Extend(dst), wordChars, "a privacy value") {
			return false
		}
		if !p.delimiter(';') && !p.delimiter(',') {
			break
		}
		p.trail.element(p.i)
	}
	return true
}

func (p *valueParser) readProducts(dst *[]string) bool {
	*dst = []string{}
	for !p.done() {
		next := p.words.Extend(dst)
		if !p.at('(') {
			*next = p.product()
		} else if !p.comment(next) {
			return false
		}
		p.skipBlanks()
	}
	return true
}

func (p *valueParser) readRetryAfter(dst **RetryAfter) bool {
	r := new(RetryAfter)
	*dst = r
	if !p.unsigned(&r.Seconds) {
		return false
	}
	p.skipBlanks()
	if p.at('(') {
		if !p.comment(&r.Comment) {
			return false
		}
		r.Comment = r.Comment[1 : len(r.Comment)-1]
		r.EmptyComment = r.Comment == ""
	}
	return p.moreParams(&r.Params)
}

func (lx *lexer) readTimestamp(dst **Timestamp) bool {
	t := new(Timestamp)
	*dst = t
	t.Time = lx.decimal()
	if t.Time == "" {
		return lx.fail("a number")
	}
	if lx.done() {
		return true
	}
	if !lx.blank() {
		return false
	}
	t.Delay = lx.decimal()
	return true
}
