package xcap

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
	"github.com/imscodec/imscodec/xmlbody"
)

const (
	separator         = "~~"
	namespaceSelector = "namespace::*"
)

// ParseURI parses an XCAP URI, or the path and query of one. The document
// selector starts one segment before the first "users" or "global".
//
// Characters that should have been percent-encoded are taken as they are, and
// parts of the query other than xmlns() are ignored (RFC 4825 §6.4). On failure
// it returns nil and a [*diag.Error].
func ParseURI(s string) (*URI, error) {
	u, err := parseURI(s, "")
	if err != nil {
		return nil, err
	}
	return u, nil
}

// parseURI is ParseURI for a path that must start with root.
func parseURI(s, root string) (*URI, *diag.Error) {
	if err := checkEscapes(s); err != nil {
		return nil, err
	}
	path, query, _ := strings.Cut(s, "?")
	start := pathStart(path)
	root = strings.TrimSuffix(root, "/")
	if !strings.HasPrefix(path[start:], root+"/") {
		return nil, fault.Syntax(start, "Root",
			"expected a path that starts with "+fault.Quote(root+"/")+", found "+fault.Quote(path[start:]))
	}
	u := new(URI)
	segments := split(path, start+len(root))
	end := slices.IndexFunc(segments, func(s segment) bool { return s.text == separator })
	if end < 0 {
		end = len(segments)
	}
	first, err := u.parseDocumentSelector(segments[:end], start+len(root))
	if err != nil {
		return nil, err
	}
	u.Root = path[:first-1]
	if end < len(segments) {
		at := len(path)
		if end+1 < len(segments) {
			at = segments[end+1].offset
		}
		if err := u.parseNodeSelector(newCursor(s, at, len(path))); err != nil {
			return nil, err
		}
	}
	if err := u.parseQuery(newCursor(s, len(s)-len(query), len(s))); err != nil {
		return nil, err
	}
	return u, nil
}

// pathStart returns the length of the scheme and authority that s starts with.
func pathStart(s string) int {
	scheme, rest, found := strings.Cut(s, "://")
	if !found || !ascii.EqualFold(scheme, "http") && !ascii.EqualFold(scheme, "https") {
		return 0
	}
	authority, _, _ := strings.Cut(rest, "/")
	return len(s) - len(rest) + len(authority)
}

func escapedAt(s string, i int) (c byte, ok bool) {
	n, err := strconv.ParseUint(s[i+1:min(i+3, len(s))], 16, 8)
	return byte(n), err == nil && i+3 <= len(s)
}

func checkEscapes(s string) *diag.Error {
	for i := range len(s) {
		if s[i] != '%' {
			continue
		}
		if _, ok := escapedAt(s, i); !ok {
			return fault.Syntax(i, "", `expected two hexadecimal digits after "%", found `+fault.Quote(s[i+1:]))
		}
	}
	return nil
}

// unescape decodes the percent-escapes of s, which have been checked.
func unescape(s string) string {
	if !strings.Contains(s, "%") {
		return s
	}
	b := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		c := s[i]
		if c == '%' {
			c, _ = escapedAt(s, i)
			i += 2
		}
		b = append(b, c)
	}
	return string(b)
}

// A segment is a decoded path segment, and where it starts in the URI.
type segment struct {
	text   string
	offset int
}

// split returns the segments that follow the slash at path[start].
func split(path string, start int) []segment {
	segments := make([]segment, 0, strings.Count(path, "/"))
	offset := start + 1
	for raw := range strings.SplitSeq(path[offset:], "/") {
		segments = append(segments, segment{unescape(raw), offset})
		offset += len(raw) + 1
	}
	return segments
}

// parseDocumentSelector finds the selector in segments, which start at an
// offset, and returns where it starts (RFC 4825 §6.2).
func (u *URI) parseDocumentSelector(segments []segment, offset int) (int, *diag.Error) {
	for len(segments) > 1 && segments[1].text != "users" && segments[1].text != "global" {
		segments = segments[1:]
	}
	if len(segments) < 2 {
		return 0, fault.Syntax(offset, "", `expected an AUID and then "users" or "global" in the path, found neither`)
	}
	if i := slices.IndexFunc(segments, func(s segment) bool { return s.text == "" }); i >= 0 {
		return 0, fault.Syntax(segments[i].offset, "",
			"expected a segment of the document selector, found an empty one")
	}
	u.AUID = segments[0].text
	rest := segments[2:]
	if segments[1].text == "users" && len(rest) > 0 {
		u.User, rest = rest[0].text, rest[1:]
	}
	if len(rest) == 0 {
		last := segments[len(segments)-1]
		return 0, fault.Syntax(last.offset, "Filename",
			"expected a document's name after "+fault.Quote(last.text)+", found none")
	}
	for _, directory := range rest[:len(rest)-1] {
		u.Directories = append(u.Directories, directory.text)
	}
	u.Filename = rest[len(rest)-1].text
	return segments[0].offset, nil
}

// A cursor reads a part of a URI after percent-decoding it.
type cursor struct {
	rest  string // decoded, and not yet consumed
	size  int    // of all that was decoded
	uri   string
	start int // of the part in uri
}

func newCursor(uri string, start, end int) cursor {
	text := unescape(uri[start:end])
	return cursor{text, len(text), uri, start}
}

func (c *cursor) skip(prefix string) (ok bool) {
	c.rest, ok = strings.CutPrefix(c.rest, prefix)
	return ok
}

// until consumes and returns all before the first of stops.
func (c *cursor) until(stops string) string {
	n := strings.IndexAny(c.rest, stops)
	if n < 0 {
		n = len(c.rest)
	}
	text := c.rest[:n]
	c.rest = c.rest[n:]
	return text
}

// expected returns an error at the cursor's place in the undecoded URI.
func (c *cursor) expected(path, what string) *diag.Error {
	offset := c.start
	for range c.size - len(c.rest) {
		if c.uri[offset] == '%' {
			offset += 2
		}
		offset++
	}
	return fault.Syntax(offset, path, "expected "+what+", found "+fault.Quote(c.rest))
}

func parseName(s string) (Name, bool) {
	prefix, local, qualified := strings.Cut(s, ":")
	if !qualified {
		prefix, local = "", s
	}
	return Name{prefix, local}, xmltree.IsName(local) && (!qualified || xmltree.IsName(prefix))
}

// parseNodeSelector parses by RFC 4825 §6.3.
func (u *URI) parseNodeSelector(c cursor) *diag.Error {
	for {
		step, err := c.step()
		if err != nil {
			return fault.Within(fault.Index("Steps", len(u.Steps)), err)
		}
		u.Steps = append(u.Steps, step)
		if !c.skip("/") {
			return nil
		}
		if c.rest == namespaceSelector {
			u.NamespaceSelector = true
			return nil
		}
		if last := c; last.skip("@") {
			if name, ok := parseName(last.until("/")); ok && last.rest == "" {
				u.Attribute = name
				return nil
			}
		}
	}
}

// step consumes one step. What has none of the forms of RFC 4825 is an
// extension, unless it opens an attribute's value and then goes wrong.
func (c *cursor) step() (Step, *diag.Error) {
	start := *c
	name := c.until("[/")
	var s Step
	var ok bool
	s.Name, ok = parseName(name)
	ok = ok || name == "*"
	if before := *c; ok && c.skip("[") {
		if n, isNumber := ascii.Number(c.until("]/"), math.MaxInt32); isNumber && n > 0 && c.skip("]") {
			s.Position = int(n)
		} else {
			*c = before
		}
	}
	if ok && c.skip("[@") {
		s.Attribute, ok = parseName(c.until("=/"))
		ok = ok && c.skip("=") && strings.IndexAny(c.rest[:min(1, len(c.rest))], `"'`) == 0
		if ok {
			return s, c.attributeValue(&s.Value)
		}
	}
	if ok && c.atStepEnd() {
		return s, nil
	}
	*c = start
	if c.atStepEnd() {
		return s, c.expected("", "a step")
	}
	return Step{Extension: c.until("/")}, nil
}

func (c *cursor) atStepEnd() bool { return c.rest == "" || c.rest[0] == '/' }

// attributeValue consumes the rest of a step, from the quote before a value on.
func (c *cursor) attributeValue(value *string) *diag.Error {
	size := strings.IndexByte(c.rest[1:], c.rest[0]) + 2
	text, err := xmltree.AttValue(c.rest[:size])
	if err != nil {
		return c.expected("Value", "an XML attribute value in quotes")
	}
	*value, c.rest = text, c.rest[size:]
	if !c.skip("]") {
		return c.expected("", `"]"`)
	}
	if !c.atStepEnd() {
		return c.expected("", `"/" or the end of the node selector`)
	}
	return nil
}

// parseQuery parses pointer parts (XPointer Framework §3.1, and its xmlns() scheme).
func (u *URI) parseQuery(c cursor) *diag.Error {
	for {
		// Some clients join the parts as they would join a form's fields.
		c.rest = strings.TrimLeft(c.rest, " \t\r\n&")
		if c.rest == "" {
			return nil
		}
		start := c
		scheme, ok := parseName(c.until("("))
		data, closed := c.schemeData()
		if !ok || !closed {
			return start.expected("Namespaces", `a part such as "xmlns(prefix=namespace)"`)
		}
		if scheme != (Name{Local: "xmlns"}) {
			continue
		}
		prefix, namespace, _ := strings.Cut(data, "=")
		b := xmlbody.Binding{Prefix: xmltree.Trim(prefix), Namespace: xmltree.Trim(namespace)}
		if !xmltree.IsName(b.Prefix) || !xmltree.CanBind(b.Prefix, b.Namespace) ||
			len(b.Namespace) > xmlbody.MaxNamespace || xmltree.IndexIllegal(b.Namespace) >= 0 {
			return start.expected(fault.Index("Namespaces", len(u.Namespaces)),
				"a prefix and a namespace that it may be bound to")
		}
		u.Namespaces = append(u.Namespaces, b)
	}
}

// schemeData consumes text in balanced parentheses, and undoes its escapes.
func (c *cursor) schemeData() (data string, closed bool) {
	if !c.skip("(") {
		return "", false
	}
	var b []byte
	for depth, i := 1, 0; i < len(c.rest); i++ {
		switch c.rest[i] {
		case '^':
			i++
			if i == len(c.rest) || strings.IndexByte("^()", c.rest[i]) < 0 {
				return "", false
			}
		case '(':
			depth++
		case ')':
			depth--
			if depth == 0 {
				c.rest = c.rest[i+1:]
				return string(b), true
			}
		}
		b = append(b, c.rest[i])
	}
	return "", false
}
