package sip

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

func (w *writer) address(a *Address) {
	if a.DisplayName != "" {
		w.quoted("DisplayName", a.DisplayName)
		w.byte(' ')
	}
	if a.Bare && (w.literal || canBeBare(a, w.spec)) {
		w.uri(&a.URI)
	} else {
		w.enclosedURI(&a.URI)
	}
	w.moreParams(a.Params)
}

func (w *writer) enclosedURI(u *URI) {
	w.byte('<')
	w.uri(u)
	w.byte('>')
}

func (w *writer) via(v *Via) {
	w.word("Protocol", cmp.Or(v.Protocol, "SIP"), tokenChars)
	w.byte('/')
	w.word("Version", cmp.Or(v.Version, "2.0"), tokenChars)
	w.byte('/')
	w.word("Transport", v.Transport, tokenChars)
	w.byte(' ')
	w.host("Host", v.Host)
	w.port("Port", v.Port)
	w.moreParams(v.Params)
}

func (w *writer) item(item *Item) {
	switch value := item.Value; {
	case item.Quoted || !w.literal && w.spec.has(quotable) && !tokenChars.word(value):
		w.check("Quoted", value, w.spec.has(quotable))
		w.quoted("Value", value)
	case w.spec.has(mediaTypes):
		kind, subtype, _ := strings.Cut(value, "/")
		w.check("Value", value, tokenChars.word(kind) && tokenChars.word(subtype))
		w.string(value)
	default:
		w.word("Value", value, wordChars)
	}
	w.moreParams(item.Params)
}

func (w *writer) auth(a *Auth) {
	isDigest := ascii.EqualFold(a.Scheme, digestScheme)
	if isDigest && !w.literal {
		w.string(digestScheme)
	} else {
		w.word("Scheme", a.Scheme, tokenChars)
	}
	if a.Token68 != "" {
		w.check("Token68", a.Token68, isToken68(a.Token68) && len(a.Params) == 0 && !isDigest)
		w.byte(' ')
		w.string(a.Token68)
	}
	for i := range a.Params {
		w.separator(i, ",")
		w.byte(' ')
		w.param(&a.Params[i])
	}
}

func (w *writer) products(list []string) {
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

// comment writes a comment that has its parentheses.
func (w *writer) comment(field, text string) {
	sc := scanner{s: text}
	var read string
	w.check(field, text, sc.comment(&read) && sc.done())
	w.text(field, text, lineChars)
}

func (w *writer) retryAfter(r *RetryAfter) {
	w.unsigned(r.Seconds)
	if r.Comment != "" {
		w.byte(' ')
		w.comment("Comment", "("+r.Comment+")")
	}
	w.moreParams(r.Params)
}

func (w *writer) timestamp(t *Timestamp) {
	w.decimal("Time", t.Time)
	if t.Delay != "" {
		w.byte(' ')
		w.decimal("Delay", t.Delay)
	}
}

func (w *writer) decimal(field, text string) {
	sc := scanner{s: text}
	w.check(field, text, text != "" && sc.decimal() == text)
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
