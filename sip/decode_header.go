package sip

import (
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// header fills h from the lines of head. In a whole message, as opposed to a
// body part, an unreadable core header is an error.
func (p *parser) header(h *Header, head string, lines []line, whole bool) *diag.Error {
	plain := head
	if !whole {
		plain = blankComments(head, lines)
	}
	for i := range lines {
		switch l := &lines[i]; {
		case l.row == rowUndefined:
			raw := RawHeader{Name: head[l.start:l.nameEnd], Value: l.text(head)}
			h.Undefined = p.undefined.Append(h.Undefined, raw)
		case l.row == rowNameless:
			text := l.text(head)
			if isHeaderLine(text, !whole) {
				// Indented, or folded before its colon: peers would
				// disagree on whether this is a header.
				const expected = "expected a header name and a colon at the start of a line, found "
				return fault.Syntax(l.start, "", expected+fault.Quote(head[l.start:l.end]))
			}
			if text != "" {
				h.Malformed = append(h.Malformed, RawHeader{Value: text})
			}
		case l.next == 0 && !l.repeat && p.value(h, l.row, l.text(plain)):
			// Most headers have one line, which is readable.
		case !l.repeat:
			h.clear(l.row)
			bad := p.typed(h, plain, lines, l)
			if bad != nil && !whole {
				// Senders leave parentheses in values without quotes too.
				h.clear(l.row)
				bad = p.typed(h, head, lines, l)
			}
			if bad == nil {
				continue
			}
			spec := l.row.spec()
			if whole && spec.has(core) {
				return fault.Syntax(bad.offset(head, p.i), spec.name, p.failure())
			}
			h.clear(l.row)
			for ; l != nil; l = l.following(lines) {
				h.Malformed = append(h.Malformed, RawHeader{Name: spec.name, Value: l.text(head)})
			}
		}
	}
	return nil
}

// typed reads all lines of the header whose first line is l, and returns the
// first that is unreadable, if any.
func (p *parser) typed(h *Header, head string, lines []line, l *line) *line {
	// A single value may be repeated, if each line says the same.
	repeatedSingle := l.next != 0 && !l.row.spec().shape.isList()
	var first []string
	for ; l != nil; l = l.following(lines) {
		if repeatedSingle {
			h.clear(l.row)
		}
		if !p.value(h, l.row, l.text(head)) {
			return l
		}
		if !repeatedSingle {
			continue
		}
		text := h.texts(l.row)
		if first == nil {
			first = text
		}
		if !slices.Equal(text, first) {
			p.i = 0
			p.fail("no second " + p.spec.name + " with another value")
			return l
		}
	}
	return nil
}
