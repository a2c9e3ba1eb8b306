package sdp

import (
	"math"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// This file reads the values of lines. Each function reports whether it could,
// and adds nothing to the message if not.

// split fills words from the blank-separated words of s, and reports whether
// there are exactly that many.
func split(s string, words []string) bool {
	for i := range words {
		words[i], s = ascii.Field(s)
		if words[i] == "" {
			return false
		}
	}
	return ascii.TrimLeft(s) == ""
}

func setOnce(field *string, value string) bool {
	if *field != "" || value == "" {
		return false
	}
	*field = value
	return true
}

func (o *Origin) parse(value string) bool {
	var w [6]string
	if !split(value, w[:]) {
		return false
	}
	*o = Origin{Username: w[0], SessionID: w[1], SessionVersion: w[2], NetType: w[3], AddrType: w[4], Address: w[5]}
	return true
}

func appendContact(list *[]Contact, value string) bool {
	c := parseContact(value)
	if c.Address == "" {
		return false
	}
	*list = append(*list, c)
	return true
}

func parseContact(value string) Contact {
	value = ascii.Trim(value)
	var address, name string
	if open := strings.LastIndexByte(value, '('); open > 0 && strings.HasSuffix(value, ")") {
		address, name = value[:open], value[open+1:len(value)-1]
	} else if open := strings.IndexByte(value, '<'); open >= 0 && strings.HasSuffix(value, ">") {
		name, address = ascii.TrimRight(value[:open]), value[open+1:len(value)-1]
	}
	address = ascii.Trim(address)
	// The grammar lets a name before "<" be all blanks, which is no name. The
	// address then goes out alone, so it must not end as if it had one.
	nameless := name == "" && value != "" && value[0] == '<' && !strings.HasSuffix(address, ")") &&
		!strings.HasSuffix(address, ">")
	if address == "" || name == "" && !nameless || strings.ContainsAny(name, "()<>") {
		return Contact{Address: value}
	}
	return Contact{Address: address, DisplayName: name}
}

func (c *Connection) parse(value string) bool {
	var w [3]string
	if !split(value, w[:]) {
		return false
	}
	*c = Connection{NetType: w[0], AddrType: w[1], Address: w[2]}
	address, suffix, found := strings.Cut(w[2], "/")
	if !found || address == "" {
		return true
	}
	// Any other suffix stays in the address, as extn-addr allows.
	one, two, both := strings.Cut(suffix, "/")
	first, firstOK := number(one)
	second, secondOK := number(two)
	switch {
	case c.AddrType == "IP4" && firstOK && secondOK:
		c.Address, c.TTL, c.Count = address, new(first), new(second)
	case c.AddrType == "IP4" && firstOK && !both:
		c.Address, c.TTL = address, new(first)
	case c.AddrType == "IP6" && firstOK && !both:
		c.Address, c.Count = address, new(first)
	}
	return true
}

func (p *parser) bandwidth(list *[]Bandwidth, value string) bool {
	kind, amount, _ := strings.Cut(value, ":")
	kind = ascii.Trim(kind)
	n, ok := ascii.Number(ascii.Trim(amount), math.MaxInt64)
	if !ok || !isWord(kind) {
		return false
	}
	*list = p.bandwidths.Append(*list, Bandwidth{Type: kind, Value: n})
	return true
}

func (p *parser) time(value string) bool {
	var w [2]string
	if !split(value, w[:]) {
		return false
	}
	m := &p.message
	if m.Times == nil {
		m.Times = p.oneTime[:0]
	} else {
		m.Times[len(m.Times)-1].Zones, m.Zones = m.Zones, nil
	}
	m.Times = append(m.Times, Time{Start: w[0], Stop: w[1]})
	return true
}

func parseTypedTime(word string) (t TypedTime, ok bool) {
	if last := len(word) - 1; last > 0 && isUnit(word[last:]) {
		word, t.Unit = word[:last], word[last:]
	}
	t.Value, ok = ascii.Number(word, math.MaxInt64)
	return t, ok
}

func isUnit(s string) bool { return s == "d" || s == "h" || s == "m" || s == "s" }

func appendRepeat(t *Time, value string) bool {
	var times []TypedTime
	for word, rest := ascii.Field(value); word != ""; word, rest = ascii.Field(rest) {
		typed, ok := parseTypedTime(word)
		if !ok {
			return false
		}
		times = append(times, typed)
	}
	if len(times) < 3 {
		return false
	}
	t.Repeats = append(t.Repeats, Repeat{Interval: times[0], Active: times[1], Offsets: times[2:]})
	return true
}

func appendZones(list *[]Zone, value string) bool {
	var zones []Zone
	for time, rest := ascii.Field(value); time != ""; time, rest = ascii.Field(rest) {
		var word string
		word, rest = ascii.Field(rest)
		word, negative := strings.CutPrefix(word, "-")
		offset, ok := parseTypedTime(word)
		if !ok {
			return false
		}
		if negative {
			offset.Value = -offset.Value
		}
		zones = append(zones, Zone{Time: time, Offset: offset})
	}
	*list = append(*list, zones...)
	return zones != nil
}

func setKey(key **Key, value string) bool {
	method, text, found := strings.Cut(value, ":")
	method = ascii.Trim(method)
	if *key != nil || !isWord(method) || found && text == "" {
		return false
	}
	*key = &Key{Method: method, Key: text}
	return true
}

func (p *parser) attribute(list *Attributes, text string) bool {
	end := 0
	for end < len(text) && text[end] != ':' {
		end++
	}
	name := ascii.Trim(text[:end])
	if name == "" {
		return false
	}
	a := p.attributes.Extend((*[]Attribute)(list))
	a.Name = name
	if end < len(text) {
		a.Value = trimValue(name, text[end+1:])
	}
	if isPrecondition(a.Name) {
		if status, ok := parsePrecondition(a.Name, a.Value); ok {
			a.Value, a.Precondition = "", p.preconditions.New(status)
		}
	}
	return true
}

// trimValue drops the trailing blanks of an attribute's value, unless they are
// all there is, or all that follows the format of an fmtp (RFC 8866 §6.15).
func trimValue(name, value string) string {
	trimmed := ascii.TrimRight(value)
	if len(trimmed) == len(value) || trimmed == "" || name == "fmtp" && !strings.Contains(trimmed, " ") {
		return value
	}
	return trimmed
}

func parsePrecondition(name, value string) (Precondition, bool) {
	var w [4]string
	if name == "des" {
		ok := split(value, w[:])
		return Precondition{Type: w[0], Strength: w[1], Status: w[2], Direction: w[3]}, ok
	}
	ok := split(value, w[:3])
	return Precondition{Type: w[0], Status: w[1], Direction: w[2]}, ok
}

func (p *parser) mediaField(m *Media, value string) bool {
	var ports string
	m.Type, value = ascii.Field(value)
	ports, value = ascii.Field(value)
	m.Proto, value = ascii.Field(value)
	port, count, hasCount := strings.Cut(ports, "/")
	var ok bool
	m.Port, ok = number(port)
	if !ok || m.Proto == "" {
		return false
	}
	if hasCount {
		n, ok := number(count)
		if !ok {
			return false
		}
		m.PortCount = new(n)
	}
	formats := p.formats.Open()
	for format, rest := ascii.Field(value); format != ""; format, rest = ascii.Field(rest) {
		formats = append(formats, format)
	}
	m.Formats = p.formats.Close(formats)
	return true
}

// isWord reports whether s can stand as one blank-separated word of a line.
func isWord(s string) bool {
	for i := range len(s) {
		if c := s[i]; c <= ' ' && (ascii.IsBlank(c) || c == '\r' || c == '\n') {
			return false
		}
	}
	return s != ""
}
