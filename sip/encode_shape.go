package sip

import (
	"cmp"
	"strings"
)

// This file writes the shapes of single values, and encode_list.go those of lists.

// typed writes the lines of a typed header that h has.
func (w *writer) typed(h *Header, r row) {
	w.beginHeader(r.spec())
	w.field(h, r)
	w.endHeader()
}

func (w *writer) beginHeader(spec *headerSpec) {
	w.spec = spec
	w.string(spec.name)
	w.buf = append(w.buf, ':', ' ')
}

func (w *writer) endHeader() {
	if n := len(w.buf); w.buf[n-1] == ' ' && w.buf[n-2] == ':' && !w.literal {
		w.buf = w.buf[:n-1] // the value is empty
	}
	w.endLine()
	w.within(w.spec.name)
}

func (w *writer) writeWord(s string)             { w.word("", s, wordChars) }
func (w *writer) writeText(s string)             { w.word("", w.trim(s), lineChars) }
func (w *writer) writeOptionalText(s *string)    { w.text("", w.trim(*s), lineChars) }
func (w *writer) writeAddress(a *Address)        { w.address(a) }
func (w *writer) writeSequence(c *CSeq)          { w.sequence(c.Seq, c.Method) }
func (w *writer) writeInteger(n *int)            { w.integer("", *n) }
func (w *writer) writeUnsigned(n *uint32)        { w.unsigned(*n) }
func (w *writer) writeItem(item *Item)           { w.item(item) }
func (w *writer) writeParam(p *Param)            { w.param(p) }
func (w *writer) writeSemicolonParams(ps Params) { w.paramGroup(ps) }

func (w *writer) writeContentID(id string) {
	w.byte('<')
	w.word("", id, opaqueChars)
	w.byte('>')
}

func (w *writer) writeResponseAck(r *RAck) {
	w.unsigned(r.RSeq)
	w.byte(' ')
	w.sequence(r.Seq, r.Method)
}

func (w *writer) writeDialog(d *DialogID) {
	w.word("CallID", d.CallID, callIDChars)
	w.moreParams(d.Params)
}

func (w *writer) writeVersion(v *MIMEVersion) {
	w.unsigned(v.Major)
	w.byte('.')
	w.unsigned(v.Minor)
}

func (w *writer) writeNumber(n *Number) {
	w.unsigned(n.Value)
	w.moreParams(n.Params)
}

func (w *writer) writePrivacy(values []string) {
	for i, value := range values {
		w.separator(i, ";")
		w.word("", value, wordChars)
	}
}

func (w *writer) writeProducts(list []string) {
	previous := "()"
	for i, text := range list {
		w.separator(i, " ")
		if strings.HasPrefix(text, "(") {
			w.comment("", text)
		} else {
			// A slash would join two products into one.
			joins := previous[0] != '(' && (strings.HasPrefix(text, "/") || strings.HasSuffix(previous, "/"))
			w.check("", text, !joins && !strings.ContainsAny(text, "( \t"))
			w.word("", text, lineChars)
		}
		if w.failedAt("", i) {
			return
		}
		previous = cmp.Or(text, previous)
	}
}

func (w *writer) writeRetryAfter(r *RetryAfter) {
	w.unsigned(r.Seconds)
	if r.Comment != "" || r.EmptyComment {
		w.byte(' ')
		w.comment("Comment", "("+r.Comment+")")
	}
	w.moreParams(r.Params)
}

func (w *writer) writeTimestamp(t *Timestamp) {
	w.decimal("Time", t.Time)
	if t.Delay != "" {
		w.byte(' ')
		w.decimal("Delay", t.Delay)
	}
}
