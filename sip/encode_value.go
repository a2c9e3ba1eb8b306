package sip

import (
	"strconv"
	"strings"
)

func (w *writer) item(item *Item) {
	switch value := item.Value; {
	case item.Quoted || w.delimits() && w.spec.has(quotable) && !tokenChars.word(value):
		w.check("Quoted", value, w.spec.has(quotable))
		w.quoted("Value", value)
	case w.spec.has(mediaTypes):
		kind, subtype, _ := strings.Cut(value, "/")
		w.check("Value", value, mimeTokenChars.word(kind) && mimeTokenChars.word(subtype))
		w.string(value)
	default:
		w.word("Value", value, wordChars)
	}
	w.moreParams(item.Params)
}

// comment writes a comment that has its parentheses.
func (w *writer) comment(field, text string) {
	lx := lexer{s: text}
	var read string
	w.check(field, text, lx.comment(&read) && lx.done())
	w.text(field, text, lineChars)
}

func (w *writer) decimal(field, text string) {
	lx := lexer{s: text}
	w.check(field, text, text != "" && lx.decimal() == text)
	w.string(text)
}

func (w *writer) warning(v *Warning) {
	switch {
	case v.Code < 0 || v.Code > 999:
		w.refuse("Code", strconv.Itoa(v.Code))
	case v.Code < 10:
		w.string("00")
	case v.Code < 100:
		w.byte('0')
	}
	w.integer("Code", v.Code)
	w.byte(' ')
	w.host("Host", v.Host)
	w.port("Port", v.Port)
	w.byte(' ')
	w.quoted("Text", v.Text)
}

func (w *writer) sequence(seq uint32, method Method) {
	w.unsigned(seq)
	w.byte(' ')
	w.word("Method", string(method), tokenChars)
}
