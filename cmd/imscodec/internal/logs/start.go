package logs

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/internal/ascii"
)

// maxReason is the longest reason phrase of a status line that is recognised.
const maxReason = 256

// A start locates a start line within a line of the file.
type start struct {
	begin int
	// methodEnd is 0 in a status line.
	methodEnd int
	ending
	suffix suffix
}

// An ending says how a start line ends.
type ending struct {
	notation notation
	// inline says that the header follows in the same line of the file.
	inline bool
}

// findStart returns the first start line in text. It is lenient, so that the
// faults of a start line reach the checker.
func findStart(text []byte) (start, bool) {
	const name, version = "SIP/", "SIP/2.0"
	text = bytes.TrimRight(text, blanks)
	for from := 0; ; {
		i := bytes.Index(text[from:], []byte(name))
		if i < 0 {
			return start{}, false
		}
		before, at := text[from:from+i], from+i
		from = at + len(name)
		if len(text) < at+len(version) || !isDigit(text[from]) || text[from+1] != '.' || !isDigit(text[from+2]) {
			continue
		}
		after := text[at+len(version):]
		code := after[blankLength(after):]
		if len(code) < len(after) && digitLength(code) > 0 {
			if e, ok := statusEnding(code); ok && !endsInDump(before) {
				return start{begin: at, ending: e}, true
			}
		} else if e, ok := endingAt(code); ok {
			if s, ok := requestBefore(text[:at]); ok && !endsInDump(before) {
				s.ending = e
				return s, true
			}
		}
	}
}

// startIn is [findStart] for a line that c has just passed, and that may have
// a suffix. It returns the line without that.
func startIn(c cursor, l line) (line, start, bool) {
	at, ok := findStart(l.text)
	if ok && at.notation.cr != "" {
		return l, at, true
	}
	s := suffixOf(c, l)
	if !s.exists() {
		return l, at, ok
	}
	l.text = s.cut(l.text, indexVersion(l.text))
	at, ok = findStart(l.text)
	at.suffix = s
	return l, at, ok
}

var dumpedOctets = regexp.MustCompile(
	`(?:^|\s)(?:0x)?[[:xdigit:]]{3,7}0:?\s+(?:(?:[[:xdigit:]]{2}){1,2} {1,2}){4}.{0,64}$`)

// endsInDump reports whether what follows b is the text in a row of a hex dump.
func endsInDump(b []byte) bool {
	const shortest, longest = 40, 100
	b = b[max(len(b)-longest, 0):]
	return len(b) >= shortest && dumpedOctets.Match(b)
}

// endingAt reports whether a start line can end before rest, and how.
func endingAt(rest []byte) (ending, bool) {
	if len(rest) == 0 {
		return ending{}, true
	}
	if strings.IndexByte(notationStarts, rest[0]) < 0 {
		return ending{}, false
	}
	for _, n := range notations {
		after, hasCR := bytes.CutPrefix(rest, []byte(n.cr))
		if hasCR && isBlank(after) {
			return ending{notation: n}, true
		}
		if after, hasLF := bytes.CutPrefix(after, []byte(n.lf)); hasLF {
			if inline := headerName(after) != nil; inline || n != dots {
				return ending{n, inline}, true
			}
		}
	}
	return ending{}, false
}

// statusEnding returns the ending of the status line whose code starts rest.
func statusEnding(rest []byte) (ending, bool) {
	for i := range min(len(rest), maxReason) + 1 {
		if e, ok := endingAt(rest[i:]); ok {
			// A summary may come before the message, in its line.
			return e, !e.inline || !contains(rest[:i], "SIP/2.0")
		}
	}
	return ending{}, false
}

// requestBefore finds the method, if text ends in a method, a URI and a blank.
// A faulty URI may hold blanks.
func requestBefore(text []byte) (start, bool) {
	const mostWords = 4
	offset := max(len(text)-siptext.MaxStartLine, 0)
	rest := text[offset:]
	if blankLength(rest[max(len(rest)-1, 0):]) == 0 {
		return start{}, false
	}
	rest = bytes.TrimRight(rest, blanks)
	for range mostWords {
		i := bytes.LastIndexAny(rest, blanks)
		if i < 0 {
			break
		}
		uri := rest[i+1:]
		rest = bytes.TrimRight(rest[:i], blanks)
		begin := len(rest)
		for begin > 0 && isLetter(rest[begin-1]) {
			begin--
		}
		if begin < len(rest) && contains(uri, ":") {
			return start{begin: offset + begin, methodEnd: offset + len(rest)}, true
		}
	}
	return start{}, false
}

var methods = strings.Fields(
	"ACK BYE CANCEL INFO INVITE MESSAGE NOTIFY OPTIONS PRACK PUBLISH REFER REGISTER SUBSCRIBE UPDATE")

// methodStart returns where the start line begins. Where a packet is printed as
// text, letters of its header may touch the method. The method is then the
// longest that CSeq or a standard names.
func (s start) methodStart(text, cseqMethod []byte, afterPacket bool) int {
	if s.methodEnd == 0 || s.begin == 0 && isUpper(text[0]) && !afterPacket {
		return s.begin
	}
	length := 0
	if bytes.HasSuffix(text[:s.methodEnd], cseqMethod) {
		length = len(cseqMethod)
	}
	word := text[s.begin:s.methodEnd]
	for _, method := range methods {
		if ascii.EqualFold(string(word[max(len(word)-len(method), 0):]), method) {
			length = max(length, len(method))
		}
	}
	if length == 0 {
		return s.begin
	}
	return s.methodEnd - length
}
