package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A trail records where the parser found the parts of each value, so that a
// finding can point at them. Decoding leaves none: a nil *trail records nothing.
type trail struct {
	base     int // the offset of the text that the parser is reading
	elements []elementPlace
	// params holds the offset of each parameter and URI header, in wire order.
	params []int
}

// An elementPlace locates a single value, or one element of a list.
type elementPlace struct {
	start            int
	uriStart, uriEnd int
	port             int // the offset of its digits
	// These index the trail's params: the first of the URI, and the first after it.
	uriParams, params int
}

// reset empties the trail, keeping its memory.
func (t *trail) reset() { t.elements, t.params = t.elements[:0], t.params[:0] }

// element notes that an element starts at position i of the text. The other
// methods add to that element.
func (t *trail) element(i int) {
	if t != nil {
		n := len(t.params)
		t.elements = append(t.elements, elementPlace{start: t.base + i, uriParams: n, params: n})
	}
}

func (t *trail) uri(start, end int) {
	if t != nil {
		e := &t.elements[len(t.elements)-1]
		e.uriStart, e.uriEnd, e.params = t.base+start, t.base+end, len(t.params)
	}
}

func (t *trail) port(i int) {
	if t != nil {
		t.elements[len(t.elements)-1].port = t.base + i
	}
}

func (t *trail) param(i int) {
	if t != nil {
		t.params = append(t.params, t.base+i)
	}
}

// element returns the place of the i-th element of the header being checked.
func (c *checker) element(i int) *elementPlace { return &c.trail.elements[c.firstElement+i] }

// place returns the place of the value being checked.
func (c *checker) place() *elementPlace { return c.element(max(c.index, 0)) }

// A paramList is a list of parameters of the value being checked.
type paramList struct {
	Params
	first int    // the index of the first in the trail's params
	field string // their path within the value
}

// paramsOf locates the parameters that follow the value being checked.
func (c *checker) paramsOf(ps Params) paramList { return c.paramsIn("Params", ps) }

// paramsIn is paramsOf for parameters that are not in a field called Params.
func (c *checker) paramsIn(field string, ps Params) paramList {
	if len(ps) == 0 {
		return paramList{field: field} // an empty list may have no element
	}
	return paramList{Params: ps, first: c.place().params, field: field}
}

// uriParamsOf locates the parameters of the URI in the value being checked.
func (c *checker) uriParamsOf(u *URI) paramList {
	return paramList{Params: u.Params, first: c.place().uriParams, field: "URI.Params"}
}

// nameAt returns the offset of the i-th parameter.
func (c *checker) nameAt(ps paramList, i int) int { return c.trail.params[ps.first+i] }

// firstParamAt returns the offset of the first parameter, or else of the header's value.
func (c *checker) firstParamAt(ps paramList) int {
	if len(ps.Params) == 0 {
		return c.offset
	}
	return c.nameAt(ps, 0)
}

// valueAt returns the offset of the i-th parameter's value, inside any quotes.
// The offset of the header's value stands in for that of an empty one.
func (c *checker) valueAt(ps paramList, i int) int {
	p := &ps.Params[i]
	if p.Value == "" {
		return c.offset
	}
	rest := ascii.TrimLeft(c.flat[c.nameAt(ps, i)+len(p.Name):])
	rest = ascii.TrimLeft(strings.TrimPrefix(rest, "="))
	if p.Quoted {
		rest = rest[len(`"`):]
	}
	return len(c.flat) - len(rest)
}

// namedValueAt is valueAt for the first parameter with a name. The offset of the
// header's value stands in if there is none.
func (c *checker) namedValueAt(ps paramList, name string) int {
	for i := range ps.Params {
		if ascii.EqualFold(ps.Params[i].Name, name) {
			return c.valueAt(ps, i)
		}
	}
	return c.offset
}

// paramText returns the i-th parameter, which has a name, as it was received.
func (c *checker) paramText(ps paramList, i int) string {
	p, start := &ps.Params[i], c.nameAt(ps, i)
	text := c.flat[start:]
	if at := len(p.Name); !p.Quoted && at+1 < len(text) && text[at] == '=' && !ascii.IsBlank(text[at+1]) {
		return text[:at+len("=")+len(p.Value)]
	}
	return c.flat[start:c.paramEnd(ps, i)]
}

// paramEnd returns the offset after the i-th parameter, which has a name.
func (c *checker) paramEnd(ps paramList, i int) int {
	p := &ps.Params[i]
	nameEnd := c.nameAt(ps, i) + len(p.Name)
	switch {
	case p.Quoted:
		end := nameEnd + strings.IndexByte(c.flat[nameEnd:], '"') + 1
		for ; c.flat[end] != '"'; end++ {
			if c.flat[end] == '\\' {
				end++
			}
		}
		return end + len(`"`)
	case p.Value != "":
		return c.valueAt(ps, i) + len(p.Value)
	case strings.HasPrefix(c.flat[nameEnd:], "="):
		return nameEnd + len("=")
	}
	return nameEnd
}
