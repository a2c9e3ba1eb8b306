package saved

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

const (
	utf8BOM = "\ufeff"
	// sniffLength is how many octets show a text to be UTF-16 without a mark.
	sniffLength = 16
)

// wideEncoding returns the UTF-16 or UTF-32 that a text starts in, or nil, and
// the length of its byte-order mark.
func wideEncoding(head []byte) (e encoding.Encoding, mark int) {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	}
	for low, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		// The mark alone could be the ID of a DNS message.
		if len(head) >= 2 && head[low] == 0xff && head[1-low] == 0xfe && isWideASCII(head[2:min(len(head), 6)], low) {
			return unicode.UTF16(order, unicode.IgnoreBOM), 2
		}
		if len(head) >= sniffLength && isWideASCII(head[:sniffLength], low) {
			return unicode.UTF16(order, unicode.IgnoreBOM), 0
		}
	}
	return nil, 0
}

// isWideASCII reports whether b is ASCII text in UTF-16, with each character at
// index low of its pair.
func isWideASCII(b []byte, low int) bool {
	for ; len(b) >= 2; b = b[2:] {
		if b[1-low] != 0 || b[low] < '\t' || b[low] > '~' {
			return false
		}
	}
	return true
}

// toUTF8 returns a text in UTF-8 without a byte-order mark. Anything else it
// returns as it is.
func toUTF8(b []byte) ([]byte, repair.Set, error) {
	e, mark := wideEncoding(b)
	if e == nil {
		if text, ok := bytes.CutPrefix(b, []byte(utf8BOM)); ok {
			return text, repair.BOM, nil
		}
		return b, 0, nil
	}
	// The decoder replaces what it cannot read, which the way back shows.
	text, err := e.NewDecoder().Bytes(b[mark:])
	damaged := err != nil
	if bytes.ContainsRune(text, '\ufffd') {
		back, _ := e.NewEncoder().Bytes(text)
		damaged = !bytes.Equal(back, b[mark:])
	}
	if damaged {
		return nil, 0, errors.New("the file starts as UTF-16 or UTF-32 text, but is damaged: save it as UTF-8")
	}
	return text, repair.Unicode, nil
}

// Text returns the text of r in UTF-8, without a byte-order mark.
func Text(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	head, _ := in.Peek(sniffLength) // an error comes again with the next read
	e, mark := wideEncoding(head)
	if bytes.HasPrefix(head, []byte(utf8BOM)) {
		mark = len(utf8BOM)
	}
	_, _ = in.Discard(mark) // it is buffered
	if e == nil {
		return in
	}
	return e.NewDecoder().Reader(in)
}
