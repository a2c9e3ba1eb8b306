package xmltree

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// UTF8 is the name of the encoding that a document has unless it says otherwise.
const UTF8 = "UTF-8"

// ByteOrderMark is the mark in UTF-8.
const ByteOrderMark = "\uFEFF"

// A Charset is a character encoding.
type Charset struct {
	// Name is the registered name.
	Name     string
	encoding encoding.Encoding // nil for UTF-8
}

// LookupCharset returns the encoding with an IANA name or a common misspelling
// of one. The empty label is UTF-8.
func LookupCharset(label string) (Charset, bool) {
	if label == "" || ascii.EqualFold(label, UTF8) || ascii.EqualFold(label, "utf8") {
		return Charset{Name: UTF8}, true
	}
	label = ascii.ToLower(label)
	switch {
	case label == "ascii":
		label = "us-ascii"
	case label == "utf16":
		label = "utf-16"
	case label == "gb2312":
		label = "gbk" // its superset
	case strings.HasPrefix(label, "cp125"):
		label = "windows-" + label[len("cp"):]
	}
	e, err := ianaindex.MIME.Encoding(label)
	if err != nil || e == nil {
		return Charset{}, false
	}
	name, err := ianaindex.MIME.Name(e)
	if name == UTF8 {
		e = nil
	}
	return Charset{name, e}, err == nil
}

func (c Charset) isUTF16() bool { return strings.HasPrefix(c.Name, "UTF-16") }

// Encode returns UTF-8 text in the encoding c, and whether it reads back the same.
func (c Charset) Encode(text []byte) ([]byte, bool) {
	if c.encoding == nil {
		return text, true
	}
	encoded, err := c.encoding.NewEncoder().Bytes(text)
	if err != nil {
		return nil, false
	}
	back, err := c.encoding.NewDecoder().Bytes(encoded)
	return encoded, err == nil && bytes.Equal(back, text)
}

// sniff returns the encoding that the first octets of b show, if any, and the
// length of their byte-order mark (XML 1.0 appendix F.1).
func sniff(b []byte) (label string, mark int) {
	switch head := string(b[:min(len(b), 4)]); {
	case strings.HasPrefix(head, ByteOrderMark):
		return UTF8, len(ByteOrderMark)
	case len(head) < 4:
	case head[:2] == "\x00\x00" || head[2:] == "\x00\x00":
		return "UTF-32", 0
	case head[:2] == "\xFE\xFF":
		return "UTF-16BE", 2
	case head[:2] == "\xFF\xFE":
		return "UTF-16LE", 2
	case head[0] == 0:
		return "UTF-16BE", 0
	case head[1] == 0:
		return "UTF-16LE", 0
	}
	return "", 0
}

func unsupported(offset int, label string) *diag.Error {
	return fault.Syntax(offset, "", "expected a supported character encoding, found "+fault.Quote(label))
}

// load makes b the parser's text, and reads its XML declaration. The first
// octets decide the encoding, then the charset parameter, then the declaration
// (RFC 7303 §3.2).
func (p *parser) load(b []byte) {
	outer, ok := LookupCharset(p.Charset)
	if !ok {
		p.err = unsupported(0, p.Charset)
		return
	}
	shown, mark := sniff(b)
	p.s, p.base = string(b[mark:]), mark
	label, at := shown, 0
	if label == "" && !outer.isUTF16() {
		label = p.Charset
	}
	if label == "" {
		label, at = p.declaration()
		p.i, p.tree.Slips = 0, nil
	}
	actual, ok := LookupCharset(label)
	switch {
	case p.err != nil:
		return
	case !ok:
		p.err = unsupported(at, label)
		return
	case actual.isUTF16() && shown == "":
		actual = Charset{Name: UTF8} // text in UTF-16 would have shown
	}
	p.tree.Charset = actual.Name
	if actual.encoding != nil {
		p.transcode(b[mark:], actual)
	}
	if i := IndexIllegal(p.s); i >= 0 && p.err == nil {
		p.illegal(i)
	}
	if p.err != nil {
		return
	}
	label, at = p.declaration()
	if p.Charset != "" {
		label, at = p.Charset, 0
	}
	p.checkLabel(label, at, actual, mark > 0)
}

// checkLabel notes a label that is not the document's encoding (XML 1.0 §4.3.3).
func (p *parser) checkLabel(label string, at int, actual Charset, marked bool) {
	said, _ := LookupCharset(label)
	switch {
	case said.Name == actual.Name:
	case !actual.isUTF16() || label != "" && said.Name != "UTF-16":
		p.slip(SlipEncoding, at, "expected text in "+fault.Quote(label)+", as it is labelled, found "+actual.Name)
	case !marked:
		p.slip(SlipEncoding, 0, "expected a byte-order mark before text in UTF-16, found none")
	}
}

func (p *parser) illegal(i int) {
	r, size := utf8.DecodeRuneInString(p.s[i:])
	switch found := fault.Quote(p.s[i : i+size]); {
	case !utf8.FullRuneInString(p.s[i:]):
		p.err = fault.Truncated(p.offset(i), "", "expected the rest of a UTF-8 character, found the end of the input")
	case r == utf8.RuneError:
		p.failAt(i, "expected UTF-8, found "+found+"; another encoding must be declared")
	default:
		p.failAt(i, "expected a character that XML allows, found "+found)
	}
}

// transcode converts b to UTF-8 a character at a time, to learn where each came from.
func (p *parser) transcode(b []byte, from Charset) {
	decoder := from.encoding.NewDecoder()
	// A decoder gives U+FFFD for what it cannot read, and for that character itself.
	replacement, _ := from.Encode([]byte(string(utf8.RuneError)))
	text := make([]byte, 0, len(b))
	p.origins = make([]int, 0, len(b)+1)
	var buf [32]byte
	for start, end := 0, 1; start < len(b); end = min(end+1, len(b)) {
		written, read, _ := decoder.Transform(buf[:], b[start:end], false)
		switch {
		case read == 0 && end == len(b):
			p.err = fault.Truncated(p.base+start, "",
				"expected the rest of a character in "+from.Name+", found the end of the input")
			return
		case bytes.ContainsRune(buf[:written], utf8.RuneError) && !bytes.Equal(b[start:start+read], replacement):
			p.err = fault.Syntax(p.base+start, "",
				"expected text in "+from.Name+", found "+fault.Quote(string(b[start:start+read])))
			return
		}
		text = append(text, buf[:written]...)
		for range written {
			p.origins = append(p.origins, start)
		}
		start += read
	}
	p.s, p.origins = string(text), append(p.origins, len(b))
}
