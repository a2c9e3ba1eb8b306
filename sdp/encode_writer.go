package sdp

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// A writer appends lines to a buffer, and remembers the first field that
// cannot be written.
type writer struct {
	buf      []byte
	literal  bool
	unparsed []string // those of the current section that are yet to be written
	err      *diag.Error
}

// check refuses the field's value unless ok.
func (w *writer) check(field, value string, ok bool) {
	if !ok {
		w.refuse(field, value)
	}
}

func (w *writer) refuse(field, value string) {
	if w.err == nil && !w.literal {
		w.err = fault.Value(field, "cannot write "+fault.Quote(value)+" here")
	}
}

// byPlace orders lines by their types.
func byPlace(a, b string) int { return place(lineType(a)) - place(lineType(b)) }

// within puts parent before the path of the error, if there is one.
func (w *writer) within(parent string) {
	if w.err != nil && w.err.Path != unparsedField {
		w.err = fault.Within(parent, w.err)
	}
}

// element is within for an element of a list.
func (w *writer) element(list string, i int) {
	if w.err != nil {
		w.within(fault.Index(list, i))
	}
}

// begin starts a line, after the unparsed lines that rank before it.
func (w *writer) begin(kind byte) {
	if len(w.unparsed) > 0 {
		w.flushUnparsed(place(kind))
	}
	w.buf = append(w.buf, kind, '=')
}

const unparsedField = "Unparsed"

// section starts a section that has the given unparsed lines.
func (w *writer) section(unparsed []string) {
	w.unparsed = unparsed
	if w.err == nil && !w.literal && !slices.IsSortedFunc(unparsed, byPlace) {
		w.err = fault.Value(unparsedField, "the lines are not in the order of their types ("+lineOrder+", then others)")
	}
}

func (w *writer) flushUnparsed(before int) {
	for len(w.unparsed) > 0 && place(lineType(w.unparsed[0])) < before {
		line := w.unparsed[0]
		w.unparsed = w.unparsed[1:]
		w.check(unparsedField, line, line != "" && !ascii.IsBlank(line[0]) && lineType(line) != 'm')
		w.text(unparsedField, line)
		w.end()
	}
}

func (w *writer) end()        { w.buf = append(w.buf, '\r', '\n') }
func (w *writer) byte(c byte) { w.buf = append(w.buf, c) }

func (w *writer) trim(s string) string {
	if w.literal {
		return s
	}
	return ascii.Trim(s)
}

func (w *writer) text(field, s string) {
	w.check(field, s, !ascii.HasLineEnd(s))
	w.buf = append(w.buf, s...)
}

func (w *writer) textLine(kind byte, field, s string) {
	w.begin(kind)
	w.text(field, s)
	w.end()
}

func (w *writer) word(field, s string) {
	w.check(field, s, isWord(s))
	w.buf = append(w.buf, s...)
}

func (w *writer) nextWord(field, s string) {
	w.byte(' ')
	w.word(field, s)
}

// name writes a word that a colon may follow.
func (w *writer) name(field, s string) {
	w.check(field, s, !strings.Contains(s, ":"))
	w.word(field, s)
}

func (w *writer) number(field string, n, limit int64) {
	if n < 0 || n > limit {
		w.refuse(field, strconv.FormatInt(n, 10))
	}
	w.buf = strconv.AppendInt(w.buf, n, 10)
}

// suffix writes an optional "/n".
func (w *writer) suffix(field string, n *int) {
	if n != nil {
		w.byte('/')
		w.number(field, int64(*n), math.MaxInt32)
	}
}
