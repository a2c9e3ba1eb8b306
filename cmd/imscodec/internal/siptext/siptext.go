// Package siptext recognises SIP in octets that have not been decoded, and may
// be undecodable: a faulty message must be found before it can be reported.
package siptext

import (
	"bytes"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

const (
	version = "SIP/2.0"

	// MaxStartLine is the length up to which a line is recognised as a start line.
	MaxStartLine = 4096
)

// FirstLine returns the first line of b that is not empty, without its line end.
func FirstLine(b []byte) []byte {
	s := sip.NewScanner(b)
	return s.StartLine().Text
}

// Resembles reports whether b was meant as a SIP message. Its start line may be
// faulty, if it names SIP or a Via header does.
func Resembles(b []byte) bool {
	b = bytes.TrimLeft(b, "\r\n\t ")
	if len(b) == 0 || !isLetter(b[0]) {
		return Starts(b)
	}
	line := FirstLine(b[:min(len(b), MaxStartLine)])
	if bytes.ContainsFunc(line, func(r rune) bool { return r < '\t' }) {
		return Starts(b)
	}
	line = bytes.TrimRight(line, "\t ")
	last := line[bytes.LastIndexAny(line, "\t ")+1:]
	return isVersion(line) || isVersion(last) || isVia(line) || isVersion([]byte(Header(b, "Via"))) || Starts(b)
}

// isVia reports whether a first line is a Via header: the start line is missing.
func isVia(line []byte) bool {
	name, value, _ := bytes.Cut(line, []byte(":"))
	via := sip.Line{Name: bytes.TrimRight(name, "\t ")}
	return via.Is("Via") && isVersion(bytes.TrimLeft(value, "\t "))
}

func isVersion(b []byte) bool {
	return len(b) > len("SIP/") && ascii.EqualFold(string(b[:len("SIP/")]), "SIP/")
}

// Starts reports whether b starts with a sound start line and then a header
// line. A status line alone is no message: it is the usual message/sipfrag.
func Starts(b []byte) bool {
	if len(b) == 0 || b[0] <= ' ' {
		return false
	}
	s := sip.NewScanner(b[:min(len(b), 2*MaxStartLine)])
	first := s.StartLine().Text
	line := bytes.TrimRight(first, "\r\t ")
	if len(first) >= MaxStartLine || !isStatusLine(line) && !isRequestLine(line) {
		return false
	}
	return s.Scan() && len(s.Line().Name) > 0
}

func isRequestLine(line []byte) bool {
	rest, ok := bytes.CutSuffix(line, []byte(" "+version))
	method, uri, _ := bytes.Cut(rest, []byte(" "))
	return ok && IsToken(method) && bytes.IndexByte(uri, ':') > 0
}

// IsToken reports whether b is a token (RFC 3261 §25.1).
func IsToken(b []byte) bool {
	for _, c := range b {
		if !isLetter(c) && !ascii.IsDigit(c) && strings.IndexByte("-.!%*_+`'~", c) < 0 {
			return false
		}
	}
	return len(b) > 0
}

func isStatusLine(line []byte) bool {
	code, ok := bytes.CutPrefix(line, []byte(version+" "))
	return ok && len(code) >= 3 && ascii.IsDigits(string(code[:3]))
}

func isLetter(c byte) bool { return 'a' <= ascii.Lower(c) && ascii.Lower(c) <= 'z' }

// Index returns the first offset in b of which [Starts] holds, or -1. A message
// may start within a line, since the body before it need not end one.
func Index(b []byte) int {
	for offset := 0; ; {
		found := bytes.Index(b[offset:], []byte(version))
		if found < 0 {
			return -1
		}
		at := offset + found
		if after := b[at+len(version):]; len(after) > 0 && after[0] != '/' {
			if start := offset + requestStart(b[offset:at]); Starts(b[start:]) {
				return start
			}
			if Starts(b[at:]) {
				return at
			}
		}
		offset = at + len(version)
	}
}

// requestStart returns the offset of the method, if b ends in "METHOD URI ".
func requestStart(b []byte) int {
	start := max(bytes.LastIndexAny(bytes.TrimSuffix(b, []byte(" ")), " \n"), 0)
	for start > 0 && 'A' <= b[start-1] && b[start-1] <= 'Z' {
		start--
	}
	return start
}

// HeadLength returns the offset after the empty line that ends the header, or -1.
func HeadLength(message []byte) int {
	s := sip.NewScanner(message)
	body, ok := s.Body()
	if !ok {
		return -1
	}
	return len(message) - len(body)
}

// Header returns the unfolded value of the first line of the named header, or "".
func Header(message []byte, name string) string {
	for s := sip.NewScanner(message); s.Scan(); {
		if line := s.Line(); line.Is(name) {
			return line.Unfolded()
		}
	}
	return ""
}

// ContentLength returns the length of the body that a message declares, if any.
func ContentLength(message []byte) (int, bool) {
	n, ok := ascii.Number(Header(message, "Content-Length"), 1<<30)
	return int(n), ok
}
