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
	row := findRow(headerIndex(), name)
	if row != undefinedRow && headers[row].isSet(h) {
		values = headers[row].texts(h)
	}
	for _, list := range [...][]RawHeader{h.Undefined, h.Malformed} {
		for _, raw := range list {
			if raw.isNamed(name, row) {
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
	row := findRow(headerIndex(), name)
	if row != undefinedRow {
		head, lines := string(text), cutSection(text, 0, nil).lines
		p := new(parser)
		if len(lines) > 0 {
			if bad := p.typed(new(Header), head, lines, &lines[0]); bad != nil {
				return fault.Syntax(bad.offset(head, p.i)-bad.value, headers[row].name, p.failure())
			}
		}
		if headers[row].clear(h); len(lines) > 0 {
			p.typed(h, head, lines, &lines[0])
		}
	}
	h.Undefined, h.Malformed = without(h.Undefined, name, row), without(h.Malformed, name, row)
	if row == undefinedRow {
		for _, value := range values {
			h.Undefined = append(h.Undefined, RawHeader{Name: name, Value: ascii.Trim(value)})
		}
	}
	return nil
}

// without returns a new list that lacks the lines of the named header.
func without(list []RawHeader, name string, row int) []RawHeader {
	list = slices.DeleteFunc(slices.Clone(list), func(raw RawHeader) bool { return raw.isNamed(name, row) })
	if len(list) == 0 {
		return nil
	}
	return list
}

// isNamed reports whether raw is a line of the header with that name and row.
func (raw RawHeader) isNamed(name string, row int) bool {
	if row == undefinedRow {
		return ascii.EqualFold(raw.Name, name)
	}
	return findRow(headerIndex(), raw.Name) == row
}

// texts returns the value of each line of a header that is present in h. What
// cannot be normalised is given literally.
func (spec *headerSpec) texts(h *Header) []string {
	var w writer
	if w.typed(h, spec); w.err != nil {
		w = writer{literal: true}
		w.typed(h, spec)
	}
	lines := strings.Split(strings.TrimSuffix("\r\n"+string(w.buf), "\r\n"), "\r\n"+spec.name+":")[1:]
	for i, text := range lines {
		lines[i] = strings.TrimPrefix(text, " ")
	}
	return lines
}
