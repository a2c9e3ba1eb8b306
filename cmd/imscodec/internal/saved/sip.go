package saved

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

// splitSIP returns the SIP messages in text.
func (f *File) splitSIP(text []byte) iter.Seq[Message] {
	return func(yield func(Message) bool) { f.yieldSIP(text, yield) }
}

func (f *File) yieldSIP(text []byte, yield func(Message) bool) {
	line, hasBody := 1, false
	tail := blankTail(len(text) - len(bytes.TrimRight(text, blank+utf8BOM)))
	for len(text) > 0 {
		// CR LF may come before a message (RFC 3261 §7.5).
		before := text[:len(text)-len(trimBefore(text))]
		text = text[len(before):]
		if len(text) == 0 {
			// So may line ends after one that has no body to be mistaken for.
			if hasBody || len(bytes.TrimLeft(before, crlf)) > 0 {
				f.Repairs |= repair.After
			}
			break
		}
		if len(before) > len(crlf)*count(before, crlf) {
			f.Repairs |= repair.Before
		}
		line += count(before, "\n")
		data, n := f.cutSIP(text, tail, count(before, crlf) > 0)
		if !yield(Message{Type: protocol.SIP, Data: data, Line: line, Partial: siptext.IsPartial(data)}) {
			return
		}
		text, line, hasBody = text[n:], line+count(text[:n], "\n"), siptext.HeadLength(data) < len(data)
	}
}

// trimBefore removes what may precede a message, such as the byte-order mark of
// each of several files that were joined.
func trimBefore(b []byte) []byte { return bytes.TrimLeft(b, blank+utf8BOM) }

// A blankTail is the length of the blank space that a text ends in.
type blankTail int

// isBoundary reports whether a message can end before rest: only blank space
// follows, or another message.
func (tail blankTail) isBoundary(rest []byte) bool {
	// Many wrong lengths can lead into one run of blanks, so only a page is passed.
	const page = 4096
	ahead := rest[:min(len(rest), page)]
	return len(rest) <= int(tail) || siptext.Starts(rest[len(ahead)-len(trimBefore(ahead)):])
}

// cutSIP returns the message that text starts with, and how much of text it took.
// If afterCRLF is set, an empty line before it has shown that line ends were kept.
func (f *File) cutSIP(text []byte, tail blankTail, afterCRLF bool) (message []byte, n int) {
	n, closed := headLength(text)
	head, rest := text[:n], text[n:]
	if n > sip.DefaultMaxSize {
		return head, n // no repair would help
	}
	if !closed {
		head = f.endLastLine(head)
		head = append(head[:len(head):len(head)], lineEnd(head)...)
		f.Repairs |= repair.EmptyLine
		rest = nil
	}
	// Mixed line ends are the sender's, unless Content-Length shows otherwise.
	converted := !afterCRLF && bareLFs(head) > 0 && count(head, crlf) == 0
	b := bodyOf(head, rest, tail, converted)
	if closed && b.taken > sip.DefaultMaxSize {
		return text[:n+b.taken], n + b.taken
	}
	if converted || b.repairs&repair.LineEnds != 0 {
		head = toCRLF(head)
		f.Repairs |= repair.LineEnds
	}
	f.Repairs |= b.repairs
	return slices.Concat(head, b.data), n + b.taken
}

// headLength returns the length of the start line and header that text starts
// with, and whether an empty line closes them.
func headLength(text []byte) (n int, closed bool) {
	for line := range bytes.Lines(text) {
		if n > 0 && siptext.Starts(text[n:]) {
			break
		}
		n += len(line)
		if string(bytes.TrimLeft(line, "\r")) == "\n" {
			return n, true
		}
	}
	return n, false
}

// exactLength returns the length of the first message in b if another follows
// it on the wire, or else the length of b.
func exactLength(b []byte) int {
	start := len(b) - len(bytes.TrimLeft(b, crlf))
	head, closed := headLength(b[start:])
	length, _ := siptext.ContentLength(b[start : start+head])
	if end := start + head + length; closed && end < len(b) && siptext.Starts(bytes.TrimLeft(b[end:], crlf)) {
		return end
	}
	return len(b)
}

// A body is one way to read the text after a header.
type body struct {
	data    []byte
	taken   int // of the text
	repairs repair.Set
}

// bodyOf returns the body that rest starts with. If converted is set, the line
// ends of the file have been changed to LF.
func bodyOf(head, rest []byte, tail blankTail, converted bool) body {
	length, declared := siptext.ContentLength(head)
	fits := declared && length <= len(rest) && tail.isBoundary(rest[length:])
	if fits && (!converted || length == 0) {
		return body{data: rest[:length], taken: length}
	}
	extent := undeclaredLength(head, rest, length)
	if declared && bareLFs(head) > 0 {
		// Both readings can fit if blank lines follow. A whole last line is likelier.
		if n, ok := countingCRLF(rest[:extent], length); ok && n < length && tail.isBoundary(rest[n:]) &&
			(!fits || endsLine(rest[:n]) || !endsLine(rest[:length])) {
			return body{toCRLF(rest[:n]), n, repair.LineEnds}
		}
	}
	if fits {
		return body{data: rest[:length], taken: length}
	}

	b := body{data: rest[:extent], taken: extent}
	if isBlank(b.data) && siptext.Header(head, "Content-Type") == "" {
		return body{}
	}
	if !declared && strings.Contains(mediaTypeOf(head), "/sdp") {
		// SDP has no blank lines (RFC 4566 §5), so those at its end belong to the file.
		if n := lastLineEnd(b.data); n < extent {
			b.data, b.repairs = rest[:n], repair.After
		}
	}
	if converted && extent <= sip.DefaultMaxSize && bareLFs(b.data) > 0 && count(b.data, "\r") == 0 {
		b.data, b.repairs = toCRLF(b.data), b.repairs|repair.LineEnds
	}
	// Only Content-Length can show that a body of several lines lost its last line end.
	if declared && count(b.data, "\n") > 0 && !endsLine(b.data) && len(b.data)+len(lineEnd(b.data)) == length {
		b.data, b.repairs = slices.Concat(b.data, []byte(lineEnd(b.data))), b.repairs|repair.LastLine
	}
	return b
}

// countingCRLF returns how much of b has the given length once its line ends are CR LF.
func countingCRLF(b []byte, length int) (n int, ok bool) {
	for ; length > 0 && n < len(b); n++ {
		length--
		if b[n] == '\n' && (n == 0 || b[n-1] != '\r') {
			length--
		}
	}
	return n, length == 0
}

// undeclaredLength returns the length of a body if Content-Length does not give
// it: the body ends where the next message starts, unless that may be a quotation.
func undeclaredLength(head, rest []byte, declared int) int {
	mediaType := mediaTypeOf(head)
	quotes := strings.HasPrefix(mediaType, "message/") || strings.HasPrefix(mediaType, "multipart/")
	from := 0
	switch {
	case mediaType == "" || strings.Contains(mediaType, "/sdp") || strings.Contains(mediaType, "xml"):
	case declared > 0 && declared <= len(rest):
		from = declared
	case declared == 0 || quotes:
		return len(rest)
	}
	if next := siptext.Index(rest[from:]); next >= 0 {
		return from + next
	}
	return len(rest)
}

func mediaTypeOf(head []byte) string { return ascii.ToLower(siptext.Header(head, "Content-Type")) }
