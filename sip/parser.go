package sip

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/slab"
)

// A parser reads messages, and owns the memory that its result points into.
type parser struct {
	valueParser
	undefined slab.Slab[RawHeader]
	bodies    bodyParser
	request   *room[Request]
	response  *room[Response]
}

// A room is one allocation for a message and for the small values that nearly
// every message points to.
type room[M Request | Response] struct {
	message  M
	contacts [1]Contacts
	cseqs    [1]CSeq
	ints     [6]int
	uints    [2]uint32
}

// enter returns a zero message in *r, which it allocates on first use.
func enter[M Request | Response](p *parser, r **room[M]) *M {
	if *r != nil {
		var zero M
		(*r).message = zero
		return &(*r).message
	}
	fresh := new(room[M])
	p.contacts.Adopt(fresh.contacts[:])
	p.cseqs.Adopt(fresh.cseqs[:])
	p.ints.Adopt(fresh.ints[:])
	p.uints.Adopt(fresh.uints[:])
	*r = fresh
	return &fresh.message
}

// reset takes back the slabs, and sizes them for the given lines unless earlier
// messages have.
func (p *parser) reset(head string, lines []line) {
	if p.request != nil || p.response != nil {
		lines, head = nil, ""
	}
	// Counting delimiters gives an upper bound, which hostile input could
	// inflate. Beyond this the slabs grow as they are filled.
	const most = 1024
	var need [wordListShape + 1]int
	undefined := 0
	for i := range lines {
		l := &lines[i]
		if l.row >= len(headers) {
			undefined++
			continue
		}
		shape := headers[l.row].shape
		switch need[shape]++; {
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
	p.params.Reset(min(most, strings.Count(head, ";")+need[commaParamsShape]+need[semicolonParamsShape]+need[paramGroupsShape]))
	p.vias.Reset(min(most, need[viaListShape]))
	p.words.Reset(min(most, need[wordListShape]+need[productsShape]+need[privacyShape]+need[optionalTextShape]))
	p.contacts.Reset(0)
	p.cseqs.Reset(0)
	p.ints.Reset(0)
	p.uints.Reset(0)
}

// startLine reads a Request-Line or a Status-Line (RFC 3261 §7.1, §7.2).
func (p *parser) startLine(text string) (Message, bool) {
	p.start(text)
	if ascii.HasPrefixFold(text, "SIP/") {
		r := enter(p, &p.response)
		return r, p.version(&r.Version) && p.blank() && p.status(r)
	}
	r := enter(p, &p.request)
	if !p.method(&r.Method) || !p.blank() {
		p.i = 0
		if tokenChars.all(text) {
			p.i = len(text)
		}
		return r, p.fail("a request line or a status line")
	}
	return r, p.uri(&r.URI) && p.blank() && p.version(&r.Version) && p.end()
}

func (sc *scanner) version(dst *string) bool {
	start := sc.i
	if ascii.HasPrefixFold(sc.s[start:], "SIP/") {
		sc.i += len("SIP/")
		if sc.digits() != "" && sc.take('.') && sc.digits() != "" {
			*dst = sc.s[start:sc.i]
			return true
		}
	}
	if sc.i = start; ascii.HasPrefixFold(defaultVersion, sc.s[start:]) {
		sc.i = len(sc.s) // the line was cut within the version
	}
	return sc.fail("a SIP version")
}

func (sc *scanner) status(r *Response) bool {
	code := sc.digits()
	if len(code) != 3 || code[0] == '0' {
		if len(code) >= 3 || !sc.done() {
			sc.i -= len(code)
		}
		return sc.fail("a status code from 100 to 999")
	}
	n, _ := ascii.Number(code, 999)
	r.StatusCode = int(n)
	if !sc.done() && !sc.take(' ') && !sc.take('\t') {
		return sc.fail("a space")
	}
	r.Reason = sc.rest()
	return true
}

// header fills h from the lines of head. In a whole message, as opposed to a
// body part, an unreadable core header is an error.
func (p *parser) header(h *Header, head string, lines []line, whole bool) *diag.Error {
	for i := range lines {
		switch l := &lines[i]; {
		case l.row == undefinedRow:
			h.Undefined = p.undefined.Append(h.Undefined, RawHeader{Name: head[l.start:l.nameEnd], Value: l.text(head)})
		case l.row == namelessRow:
			text := l.text(head)
			if isHeaderLine(text) {
				// Indented, or folded before its colon: peers would
				// disagree on whether this is a header.
				return fault.Syntax(l.start, "", "expected a header name and a colon at the start of a line, found "+fault.Quote(head[l.start:l.end]))
			}
			if text != "" {
				h.Malformed = append(h.Malformed, RawHeader{Value: text})
			}
		case !l.repeat:
			bad := p.typed(h, head, lines, l)
			if bad == nil {
				continue
			}
			spec := &headers[l.row]
			if whole && spec.has(core) {
				return fault.Syntax(bad.offset(head, p.i), spec.name, p.failure())
			}
			spec.clear(h)
			for ; l != nil; l = l.following(lines) {
				h.Malformed = append(h.Malformed, RawHeader{Name: spec.name, Value: l.text(head)})
			}
		}
	}
	return nil
}

// following returns the next line of the same header, or nil.
func (l *line) following(lines []line) *line {
	if l.next == 0 {
		return nil
	}
	return &lines[l.next]
}

// typed reads all lines of the header whose first line is l, and returns the
// first that is unreadable, if any.
func (p *parser) typed(h *Header, head string, lines []line, l *line) *line {
	spec := &headers[l.row]
	repeatedSingle := l.next != 0 && !spec.shape.isList()
	var first []string
	for ; l != nil; l = l.following(lines) {
		if repeatedSingle {
			spec.clear(h)
		}
		if p.start(l.text(head)); !p.value(h, spec) {
			return l
		}
		if !repeatedSingle {
			continue
		}
		if text := spec.texts(h); first == nil {
			first = text
		} else if !slices.Equal(text, first) {
			p.i = 0
			p.fail("no second " + spec.name + " with another value")
			return l
		}
	}
	return nil
}
