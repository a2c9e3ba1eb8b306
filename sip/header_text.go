package sip

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// Values returns the text of each line of the named header, or nil if it is
// absent. The name may be long or compact, in any case. A typed header is given
// as [Encode] would write it; an undefined or malformed one as received. So a
// program that uses Values keeps working when a later release types the header.
func (h *Header) Values(name string) []string {
	var values []string
	r := findRow(headerIndex(), name)
	if r.isTyped() && h.present().has(r) {
		values = h.texts(r)
	}
	for _, list := range [...][]RawHeader{h.Undefined, h.Malformed} {
		for _, raw := range list {
			if raw.isNamed(name, r) {
				values = append(values, raw.Value)
			}
		}
	}
	return values
}

// Get returns the first of [Header.Values], and whether there is one.
func (h *Header) Get(name string) (string, bool) {
	if values := h.Values(name); len(values) > 0 {
		return values[0], true
	}
	return "", false
}

// Set replaces the named header by the given lines, as [Decode] would read
// them. With no lines it removes the header. If a line is unreadable, Set
// returns a [*diag.Error] and leaves h as it was.
func (h *Header) Set(name string, values ...string) error {
	if !tokenChars.word(name) {
		return fault.Value("", "cannot write "+fault.Quote(name)+" as a header name")
	}
	var text []byte
	for _, value := range values {
		if !lineChars.all(value) {
			return fault.Value(name, "cannot write "+fault.Quote(value)+" here")
		}
		text = append(text, name+":"+value+"\n"...)
	}
	r := findRow(headerIndex(), name)
	if r.isTyped() {
		// A failed read spoils the field, so try it on another Header first.
		if err := new(Header).setTyped(r, text); err != nil {
			return err
		}
		if err := h.setTyped(r, text); err != nil {
			return err
		}
	}
	h.Undefined, h.Malformed = without(h.Undefined, name, r), without(h.Malformed, name, r)
	if !r.isTyped() {
		for _, value := range values {
			h.Undefined = append(h.Undefined, RawHeader{Name: name, Value: ascii.Trim(value)})
		}
	}
	return nil
}

// Add appends a line to the named header, as [Decode] would read it. If the line
// or one that h has already is unreadable, or the header may appear once and has
// another value, Add returns a [*diag.Error] and leaves h as it was.
func (h *Header) Add(name, value string) error {
	if findRow(headerIndex(), name).isTyped() {
		return h.Set(name, append(h.Values(name), value)...)
	}
	var added Header
	err := added.Set(name, value)
	h.Undefined = append(slices.Clip(h.Undefined), added.Undefined...)
	return err
}

// setTyped replaces a typed header by the lines in text.
func (h *Header) setTyped(r row, text []byte) error {
	h.clear(r)
	scanner := headerScanner(text)
	lines := scanner.section(nil).lines
	if len(lines) == 0 {
		return nil
	}
	var p parser
	head := string(text)
	if bad := p.typed(h, head, lines, &lines[0]); bad != nil {
		return fault.Syntax(bad.offset(head, p.i)-bad.value, r.spec().name, p.failure())
	}
	return nil
}

// without returns a new list that lacks the lines of the named header.
func without(list []RawHeader, name string, r row) []RawHeader {
	list = slices.DeleteFunc(slices.Clone(list), func(raw RawHeader) bool { return raw.isNamed(name, r) })
	if len(list) == 0 {
		return nil
	}
	return list
}

// isNamed reports whether raw is a line of the header with that name and row.
func (raw RawHeader) isNamed(name string, r row) bool {
	if !r.isTyped() {
		return ascii.EqualFold(raw.Name, name)
	}
	return findRow(headerIndex(), raw.Name) == r
}

// texts returns the value of each line of a header that is present in h. What
// cannot be normalised is given literally.
func (h *Header) texts(r row) []string {
	var w writer
	w.typed(h, r)
	if w.err != nil {
		w = writer{literal: true}
		w.typed(h, r)
	}
	written := "\r\n" + strings.TrimSuffix(string(w.buf), "\r\n")
	lines := strings.Split(written, "\r\n"+r.spec().name+":")[1:]
	for i, text := range lines {
		lines[i] = strings.TrimPrefix(text, " ")
	}
	return lines
}
