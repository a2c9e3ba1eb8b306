// Package siptext recognises SIP in octets that have not been decoded, and may
// be undecodable: a faulty message must be found before it can be reported.
package siptext

import (
	"bytes"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

const (
	version = "SIP/2.0"

	// MaxStartLine is the length up to which a line is recognised as a start line.
	MaxStartLine = 4096
)

// FirstLine returns the first line of b that is not empty, without its line end.
func FirstLine(b []byte) []byte {
	line, _, _ := bytes.Cut(bytes.TrimLeft(b, "\r\n"), []byte("\n"))
	return bytes.TrimRight(line, "\r")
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
	return isVersion(line) || isVersion(last) || isVersion([]byte(Header(b, "Via", "v"))) || Starts(b)
}

func isVersion(b []byte) bool {
	return len(b) > len("SIP/") && ascii.EqualFold(string(b[:len("SIP/")]), "SIP/")
}

// Starts reports whether b starts with a sound start line and then a header
// line. A status line alone is no message: it is the usual message/sipfrag.
func Starts(b []byte) bool {
	end := bytes.IndexByte(b[:min(len(b), MaxStartLine)], '\n')
	if end < 0 {
		return false
	}
	line := bytes.TrimRight(b[:end], "\r\t ")
	return (isStatusLine(line) || isRequestLine(line)) && isHeaderLine(b[end+1:])
}

func isStatusLine(line []byte) bool {
	code, ok := bytes.CutPrefix(line, []byte(version+" "))
	return ok && len(code) >= 3 && ascii.IsDigits(string(code[:3]))
}

func isRequestLine(line []byte) bool {
	rest, ok := bytes.CutSuffix(line, []byte(" "+version))
	method, uri, _ := bytes.Cut(rest, []byte(" "))
	return ok && len(method) > 0 && tokenLength(method) == len(method) && bytes.IndexByte(uri, ':') > 0
}

func isHeaderLine(b []byte) bool {
	n := tokenLength(b)
	return n > 0 && bytes.HasPrefix(bytes.TrimLeft(b[n:], "\t "), []byte(":"))
}

// tokenLength returns the length of the token that b starts with (RFC 3261 §25.1).
func tokenLength(b []byte) int {
	for i, c := range b {
		if !isLetter(c) && !ascii.IsDigit(c) && strings.IndexByte("-.!%*_+`'~", c) < 0 {
			return i
		}
	}
	return len(b)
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

// HeadLength returns the offset after the first empty line that follows a line
// of b, or -1.
func HeadLength(b []byte) int {
	n := 0
	for line := range bytes.Lines(b) {
		if n > 0 && line[len(line)-1] == '\n' && len(bytes.TrimLeft(line, "\r")) == 1 {
			return n + len(line)
		}
		n += len(line)
	}
	return -1
}

// Header returns the unfolded value of the first header of a message that has
// the given name or compact name, or "".
func Header(message []byte, name, compact string) string {
	var value []byte
	found := false
	for line := range bytes.Lines(bytes.TrimLeft(message, "\r\n")) {
		line = bytes.TrimRight(line, "\r\n")
		if len(line) == 0 || found && !ascii.IsBlank(line[0]) {
			break
		}
		if found {
			value = append(append(value, ' '), bytes.Trim(line, "\t ")...)
			continue
		}
		have, rest, ok := bytes.Cut(line, []byte(":"))
		have = bytes.TrimRight(have, "\t ")
		if ok && len(have) > 0 && (ascii.EqualFold(string(have), name) || ascii.EqualFold(string(have), compact)) {
			value, found = append(value, rest...), true
		}
	}
	return ascii.Trim(string(value))
}

// ContentLength returns the length of the body that a message declares, if any.
func ContentLength(message []byte) (int, bool) {
	n, ok := ascii.Number(Header(message, "Content-Length", "l"), 1<<30)
	return int(n), ok
}

// Surplus returns how many octets follow the body that a message declares.
func Surplus(message []byte) int {
	message = bytes.TrimLeft(message, "\r\n")
	length, declared := ContentLength(message)
	if head := HeadLength(message); declared && head >= 0 {
		return max(len(message)-head-length, 0)
	}
	return 0
}
