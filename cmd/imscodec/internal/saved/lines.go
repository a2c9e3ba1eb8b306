package saved

import (
	"bytes"
	"iter"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

const crlf = "\r\n"

func count(b []byte, s string) int { return bytes.Count(b, []byte(s)) }

func endsLine(b []byte) bool { return bytes.HasSuffix(b, []byte("\n")) }

// bareLFs returns how many lines of b end in LF alone.
func bareLFs(b []byte) int { return count(b, "\n") - count(b, crlf) }

// toCRLF returns a copy of b with a CR before each LF that has none.
func toCRLF(b []byte) []byte {
	out := make([]byte, 0, len(b)+bareLFs(b)+len(crlf))
	for i, c := range b {
		if c == '\n' && (i == 0 || b[i-1] != '\r') {
			out = append(out, '\r')
		}
		out = append(out, c)
	}
	return out
}

// undoLineEnds mends a text whose every line ends in CR, or in the CR CR LF that
// writing CR LF in text mode gives on Windows.
func (f *File) undoLineEnds(text []byte) []byte {
	lines := count(text, "\n")
	switch {
	case lines == 0 && count(text, "\r") > 0:
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	case lines > 0 && lines == count(text, "\r\r\n"):
		text = bytes.ReplaceAll(text, []byte("\r\r\n"), []byte(crlf))
	default:
		return text
	}
	f.Repairs |= repair.LineEnds
	return text
}

// unpad mends a text whose every line ends in blanks, as in a copy from a
// terminal. Blanks after only some lines are the sender's.
func (f *File) unpad(text []byte) []byte {
	const fewest = 3
	padded := 0
	for line := range bytes.Lines(text) {
		content := bytes.TrimRight(line, crlf)
		if len(bytes.TrimRight(content, "\t ")) < len(content) {
			padded++
		} else if len(content) > 0 && endsLine(line) {
			return text
		}
	}
	if padded < fewest {
		return text
	}
	out := make([]byte, 0, len(text))
	for line := range bytes.Lines(text) {
		content := bytes.TrimRight(line, crlf)
		out = append(append(out, bytes.TrimRight(content, "\t ")...), line[len(content):]...)
	}
	f.Repairs |= repair.Padding
	return out
}

// splitSDP returns the session descriptions in text, each of which starts with
// "v=" and then "o=".
func (f *File) splitSDP(text []byte) iter.Seq[Message] {
	return func(yield func(Message) bool) {
		for rest, line := text, 1; !isBlank(rest); {
			before := len(rest) - len(bytes.TrimLeft(rest, blank))
			if before > 0 {
				f.Repairs |= repair.Before
			}
			end := before + nextSDP(rest[before:])
			data := f.repairSDP(rest[before:end])
			if !yield(Message{Type: protocol.SDP, Data: data, Line: line + count(rest[:before], "\n")}) {
				return
			}
			rest, line = rest[end:], line+count(rest[:end], "\n")
		}
	}
}

func nextSDP(text []byte) int {
	offset, version := 0, 0
	for line := range bytes.Lines(text) {
		if version > 0 && bytes.HasPrefix(line, []byte("o=")) {
			return version
		}
		version = 0
		if bytes.HasPrefix(line, []byte("v=")) {
			version = offset
		}
		offset += len(line)
	}
	return len(text)
}

func (f *File) repairSDP(b []byte) []byte {
	b = f.endLastLine(b)
	if count(b, "\n") == bareLFs(b) {
		f.Repairs |= repair.LineEnds
		return toCRLF(b)
	}
	return b
}

// endLastLine returns b with one line end after its last line that is not blank.
func (f *File) endLastLine(b []byte) []byte {
	if end := lastLineEnd(b); endsLine(b[:end]) {
		if end < len(b) {
			f.Repairs |= repair.After
		}
		return b[:end]
	}
	f.Repairs |= repair.LastLine
	b = bytes.TrimRight(b, "\r\x1a")
	return append(b[:len(b):len(b)], lineEnd(b)...)
}

// lastLineEnd returns the offset after the last line of b that is not blank.
func lastLineEnd(b []byte) int {
	end := len(bytes.TrimRight(b, blank))
	if end == 0 {
		return 0
	}
	if i := bytes.IndexByte(b[end:], '\n'); i >= 0 {
		return end + i + 1
	}
	return len(b)
}

// lineEnd returns the last line end in b, or CR LF.
func lineEnd(b []byte) string {
	if i := bytes.LastIndexByte(b, '\n'); i == 0 || i > 0 && b[i-1] != '\r' {
		return "\n"
	}
	return crlf
}
