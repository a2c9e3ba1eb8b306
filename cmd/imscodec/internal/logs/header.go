package logs

import (
	"bytes"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/internal/ascii"
)

// maxLines is the most lines of a header, and of a body.
const maxLines = 1 << 16

// closers may end the quotation that a log puts a message in.
const closers = `"')]}>`

// A header is the header of a message.
type header struct {
	lines []line
	// core counts the kinds of core header among the lines.
	core int
	// closed says that the empty line was found.
	closed    bool
	empty     line // as it was found
	hasLength bool
}

// header reads header lines, up to the empty line or to what belongs to the log.
func (r *reader) header() (h header) {
	var seen [len(coreHeaders)]bool
	for len(h.lines) < maxLines {
		ahead := *r
		l, ok := ahead.next()
		if !ok || startsMessage(l) {
			break
		}
		if isBlank(l.text) {
			// Where line ends are written out, one that is not is the log's own.
			if h.closed = l.end == crlf || l.end != "" && (r.notation.cr == "" || r.inline); h.closed {
				*r, h.empty = ahead, l
			}
			break
		}
		folded := blankLength(l.text) > 0 && len(h.lines) > 0 && !isHeader(h.lines[len(h.lines)-1].text, "Content-Length")
		if headerName(l.text) == nil && (!folded || banner.Is(l.text)) {
			if banner.HasRoute(l.text) || !ahead.inHeader(l, h) {
				break
			}
			if banner.HasTime(l.text) {
				*r = ahead
				r.foreign++
				continue
			}
		}
		if h.hasLength && ahead.introduces(l) {
			break
		}
		if i := coreIndex(l.text); i >= 0 && !seen[i] {
			seen[i] = true
			h.core++
		}
		if isHeader(l.text, "Content-Length") {
			h.hasLength = true
			if l.end != crlf {
				l.text = bytes.TrimRight(l.text, closers)
			}
		}
		*r = ahead
		h.lines = append(h.lines, l)
	}
	return h
}

// introduces reports whether l, which r has just passed, only looks like a
// header, as "Sent:" does above a start line.
func (r reader) introduces(l line) bool {
	if isKnownHeader(l.text) {
		return false
	}
	next, _ := r.next()
	return startsMessage(next)
}

// inHeader reports whether l, which r has just passed and is no header line,
// lies within the header.
func (r reader) inHeader(l line, h header) bool {
	const farthest = 8
	for i := range farthest {
		next, ok := r.next()
		switch {
		case !ok || startsMessage(next) || banner.HasRoute(next.text):
			return false
		case isKnownHeader(next.text):
			return true
		case isBlank(next.text):
			// Most senders put Content-Length last, and most logs drop the CR of their own lines.
			sent := l.end == crlf && next.end == crlf
			return i == 0 && len(h.lines) > 0 && isLetter(l.text[0]) && (sent || !h.hasLength) && !isSDPLine(l.text)
		}
	}
	return false
}

// startsMessage reports whether l holds a start line, other than in the value of a header.
func startsMessage(l line) bool {
	_, ok := findStart(l.text)
	return ok && !isKnownHeader(l.text) && !contains(headerName(l.text), "-")
}

// method returns the method in CSeq, or nil.
func (h header) method() []byte {
	for _, l := range h.lines {
		if isHeader(l.text, "CSeq") {
			text := bytes.TrimRight(l.text, blanks)
			return text[bytes.LastIndexAny(text, blanks)+1:]
		}
	}
	return nil
}

// headerName returns the name of a header line, or nil if text is none.
func headerName(text []byte) []byte {
	const longest = 128
	name, _, ok := bytes.Cut(text[:min(len(text), longest)], []byte(":"))
	name = bytes.TrimRight(name, blanks)
	if !ok || !siptext.IsToken(name) || !isLetter(name[0]) {
		return nil
	}
	return name
}

func isHeader(text []byte, name string) bool { return siptext.SameHeader(headerName(text), name) }

func isKnownHeader(text []byte) bool { return siptext.IsHeaderName(headerName(text)) }

// coreHeaders are in nearly every message, and in hardly any other text.
var coreHeaders = [...]string{"Via", "Call-ID", "CSeq", "Max-Forwards", "Content-Length"}

// coreIndex returns the index in coreHeaders of the header that text is a line of, or -1.
func coreIndex(text []byte) int {
	name := headerName(text)
	for i, core := range coreHeaders {
		if siptext.SameHeader(name, core) {
			return i
		}
	}
	return -1
}

// findCoreHeader returns the offset at which a core header starts, after any prefix.
func findCoreHeader(text []byte) (int, bool) {
	head := text[:min(len(text), maxPrefix)]
	for colon, c := range head {
		if c != ':' {
			continue
		}
		end := len(bytes.TrimRight(head[:colon], blanks))
		begin := end
		for begin > 0 && (isLetter(head[begin-1]) || head[begin-1] == '-') {
			begin--
		}
		for begin < end && head[begin] == '-' {
			begin++
		}
		if end-begin == 1 || ascii.EqualFold(string(head[begin:end]), "Via") {
			// These are too short to be trusted without their value.
			if !hasPrefix(bytes.TrimLeft(text[colon+1:], blanks), "SIP/") {
				continue
			}
		}
		if begin < end && coreIndex(text[begin:]) >= 0 {
			return begin, !endsInDump(text[:begin])
		}
	}
	return 0, false
}
