package saved

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sigcomp"
)

const hexDigits = "0123456789abcdefABCDEF"

func isHexNumber(s string) bool { return s != "" && strings.Trim(s, hexDigits) == "" }

// numberedLines returns the lines of text without the blanks around them, counted from 1.
func numberedLines(text []byte) iter.Seq2[int, string] {
	end := []byte("\n")
	if !bytes.Contains(text, end) {
		end = []byte("\r")
	}
	return func(yield func(int, string) bool) {
		number := 0
		for line := range bytes.SplitSeq(text, end) {
			if number++; !yield(number, string(bytes.Trim(line, blank))) {
				return
			}
		}
	}
}

// firstLine returns the start of the first line that is not blank.
func firstLine(text []byte) string {
	const enough = 256
	text = bytes.TrimLeft(text, blank)
	text = text[:min(len(text), enough)]
	if end := bytes.IndexAny(text, crlf); end >= 0 {
		text = text[:end]
	}
	return string(text)
}

// hexWords splits a line of a plain stream, which may be written as 4e56,
// 4e 56, 4e:56, 0x4e, 0x56 or \x4e\x56.
func hexWords(line string) iter.Seq[string] {
	for _, prefix := range []string{"0x", "0X", `\x`} {
		line = strings.ReplaceAll(line, prefix, " ")
	}
	return strings.FieldsFuncSeq(line, func(r rune) bool { return strings.ContainsRune(blank+":,", r) })
}

// isHex reports whether the first line of a text is hexadecimal.
func isHex(text []byte) bool {
	const enough = 256
	if bytes.IndexByte(text[:min(len(text), enough)], 0) >= 0 {
		return false // such as a DNS message whose ID is "a\n"
	}
	line := firstLine(text)
	words := slices.Collect(hexWords(line))
	return isDumpRow(line) || len(words) > 0 &&
		!slices.ContainsFunc(words, func(w string) bool { return !isHexNumber(w) })
}

// readHex reads a text that starts in hexadecimal.
func readHex(text []byte, t protocol.Type) (*File, error) {
	if isDumpRow(firstLine(text)) {
		return readDumps(text, t)
	}
	p, err := unhex(text, func(b []byte) bool {
		found := typeOf(b, t)
		return found.IsBinary() && found.Decodes(b) || !t.IsBinary() && sigcomp.IsCompressed(b)
	})
	if err != nil {
		return nil, fmt.Errorf("reading hexadecimal text: %w", err)
	}
	return &File{Hex: true, Messages: messagesOf(p, t)}, nil
}

// pieces are runs of exact octets. They share one array, since there may be millions.
type pieces struct {
	octets []byte
	starts []int32
}

// start starts a piece with the next octet.
func (p *pieces) start() { p.starts = append(p.starts, int32(len(p.octets))) }

func (p pieces) all(yield func([]byte) bool) {
	for i, start := range p.starts {
		end := len(p.octets)
		if i+1 < len(p.starts) {
			end = int(p.starts[i+1])
		}
		if !yield(p.octets[start:end:end]) {
			return
		}
	}
}

// messagesOf returns the messages in the pieces. Only SIP can have several in one.
func messagesOf(p pieces, t protocol.Type) iter.Seq[Message] {
	return func(yield func(Message) bool) {
		for rest := range p.all {
			found := typeOf(rest, t)
			for more := true; more; more = len(rest) > 0 {
				n := len(rest)
				if found == protocol.SIP {
					n = exactLength(rest)
				}
				if !yield(Message{Type: found, Data: rest[:n]}) {
					return
				}
				rest = rest[n:]
			}
		}
	}
}

// unhex returns the octets that a plain stream spells. They are one piece,
// unless each line or paragraph is a whole message.
func unhex(text []byte, whole func([]byte) bool) (pieces, error) {
	octets := make([]byte, 0, len(text)/2)
	rows, paragraphs := division{whole: whole}, division{whole: whole}
	for number, line := range numberedLines(text) {
		before := len(octets)
		for word := range hexWords(line) {
			var err error
			octets, err = hex.AppendDecode(octets, []byte(word))
			if err != nil {
				return pieces{}, fmt.Errorf("line %d: expected pairs of hexadecimal digits, found %s", number,
					fault.Quote(word))
			}
		}
		rows.cut(octets)
		if len(octets) == before {
			paragraphs.cut(octets)
		}
	}
	paragraphs.cut(octets)
	for _, d := range []division{rows, paragraphs} {
		if !d.failed && len(d.starts) > 1 {
			return pieces{octets, d.starts}, nil
		}
	}
	return pieces{octets, []int32{0}}, nil
}

// A division divides octets into whole messages, until a piece is none.
type division struct {
	whole  func([]byte) bool
	starts []int32
	end    int
	failed bool
}

// cut ends a piece after the octets so far.
func (d *division) cut(octets []byte) {
	if !d.failed && len(octets) > d.end {
		d.failed = !d.whole(octets[d.end:])
		d.starts, d.end = append(d.starts, int32(d.end)), len(octets)
	}
}
