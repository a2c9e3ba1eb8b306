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
func hexWords(line string) []string {
	for _, prefix := range []string{"0x", "0X", `\x`} {
		line = strings.ReplaceAll(line, prefix, " ")
	}
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(blank+":,", r) })
}

// isHex reports whether the first line of a text is hexadecimal.
func isHex(text []byte) bool {
	const enough = 256
	if bytes.IndexByte(text[:min(len(text), enough)], 0) >= 0 {
		return false // such as a DNS message whose ID is "a\n"
	}
	line := firstLine(text)
	words := hexWords(line)
	return isDumpRow(line) || len(words) > 0 &&
		!slices.ContainsFunc(words, func(w string) bool { return !isHexNumber(w) })
}

// readHex reads a text that starts in hexadecimal.
func readHex(text []byte, t protocol.Type) (*File, error) {
	if isDumpRow(firstLine(text)) {
		return readDumps(text, t)
	}
	pieces, err := unhex(text, func(b []byte) bool {
		found := typeOf(b, t)
		return found.IsBinary() && found.Decodes(b) || !t.IsBinary() && sigcomp.IsCompressed(b)
	})
	if err != nil {
		return nil, fmt.Errorf("reading hexadecimal text: %w", err)
	}
	return &File{Hex: true, Messages: messagesOf(pieces, t)}, nil
}

// messagesOf returns the messages in pieces of exact octets. Only SIP can have several in one.
func messagesOf(pieces [][]byte, t protocol.Type) iter.Seq[Message] {
	return func(yield func(Message) bool) {
		for _, rest := range pieces {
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
func unhex(text []byte, whole func([]byte) bool) ([][]byte, error) {
	var rows, paragraphs [][]byte
	fresh := true
	for number, line := range numberedLines(text) {
		var row []byte
		for _, word := range hexWords(line) {
			var err error
			row, err = hex.AppendDecode(row, []byte(word))
			if err != nil {
				return nil, fmt.Errorf("line %d: expected pairs of hexadecimal digits, found %s", number,
					fault.Quote(word))
			}
		}
		if len(row) > 0 {
			rows = append(rows, row)
			if fresh {
				paragraphs = append(paragraphs, nil)
			}
			paragraphs[len(paragraphs)-1] = append(paragraphs[len(paragraphs)-1], row...)
		}
		fresh = len(row) == 0
	}
	for _, pieces := range [][][]byte{rows, paragraphs} {
		if len(pieces) > 1 && !slices.ContainsFunc(pieces, func(b []byte) bool { return !whole(b) }) {
			return pieces, nil
		}
	}
	return [][]byte{slices.Concat(rows...)}, nil
}
