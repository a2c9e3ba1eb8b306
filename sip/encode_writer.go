package sip

import (
	"math"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// A writer appends lexical elements to a buffer, and remembers the first field
// that cannot be written.
type writer struct {
	buf     []byte
	literal bool
	delimit bool        // even if literal
	spec    *headerSpec // the header being written
	err     *diag.Error
}

func (w *writer) byte(c byte)     { w.buf = append(w.buf, c) }
func (w *writer) string(s string) { w.buf = append(w.buf, s...) }
func (w *writer) endLine()        { w.buf = append(w.buf, '\r', '\n') }

// delimits reports whether w adds the quotes and brackets that the grammar needs.
func (w *writer) delimits() bool { return !w.literal || w.delimit }

// check refuses the field's value unless ok.
func (w *writer) check(field, value string, ok bool) {
	if !ok {
		w.refuse(field, value)
	}
}

func (w *writer) refuse(field, value string) {
	if w.err == nil && !w.literal {
		w.reject(field, "cannot write "+fault.Quote(value)+" here")
	}
}

func (w *writer) reject(field, message string) {
	if w.err == nil && !w.literal {
		w.err = fault.Value(field, message)
	}
}

// within puts parent before the path of the error, if there is one.
func (w *writer) within(parent string) {
	if w.err != nil {
		w.err = fault.Within(parent, w.err)
	}
}

// failedAt reports whether there is an error. If so, it puts the list's i-th
// element before the error's path.
func (w *writer) failedAt(list string, i int) bool {
	if w.err == nil {
		return false
	}
	w.within(fault.Index(list, i))
	return true
}

// text writes any number of octets of class c.
func (w *writer) text(field, s string, c class) {
	w.check(field, s, c.all(s))
	w.string(s)
}

// word writes one or more octets of class c.
func (w *writer) word(field, s string, c class) {
	w.check(field, s, s != "" && c.all(s))
	w.string(s)
}

func (w *writer) unsigned(n uint32) { w.buf = strconv.AppendUint(w.buf, uint64(n), 10) }

func (w *writer) integer(field string, n int) {
	if n < 0 || int64(n) > math.MaxInt32 {
		w.refuse(field, strconv.Itoa(n))
	}
	w.buf = strconv.AppendInt(w.buf, int64(n), 10)
}

// quoted writes a quoted-string. Even a literal writer adds the backslashes,
// because a value holds none of its own. It does let line ends through.
func (w *writer) quoted(field, s string) {
	w.byte('"')
	if quotedChars.all(s) {
		w.string(s)
	} else {
		w.escaped(field, s, "")
	}
	w.byte('"')
}

// escaped writes s within a quoted-string, with a backslash before each octet
// that needs one or is in also.
func (w *writer) escaped(field, s, also string) {
	w.check(field, s, lineChars.all(s))
	for i := range len(s) {
		if !quotedChars.has(s[i]) && lineChars.has(s[i]) || strings.IndexByte(also, s[i]) >= 0 {
			w.byte('\\')
		}
		w.byte(s[i])
	}
}

// separator writes sep before every element of a list but the first.
func (w *writer) separator(i int, sep string) {
	if i > 0 {
		w.string(sep)
	}
}

func (w *writer) trim(s string) string {
	if w.literal {
		return s
	}
	return ascii.Trim(s)
}
