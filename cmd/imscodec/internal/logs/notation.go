package logs

import (
	"bytes"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// A notation is a way to write CR and LF as visible text. The zero value is none.
type notation struct {
	cr, lf string
	// escaped says how many times the text was escaped with backslashes.
	escaped int
}

var dots = notation{cr: ".", lf: "."}

var notations = []notation{
	{`\r`, `\n`, 1},
	{`\\r`, `\\n`, 2},
	{`\x0d`, `\x0a`, 1},
	{`\x0D`, `\x0A`, 1},
	{`\u000d`, `\u000a`, 1},
	{`\015`, `\012`, 1},
	{"#015", "#012", 0},
	{"^M", "^J", 0},
	{"<CR>", "<LF>", 0},
	{"␍", "␊", 0},
	dots,
}

// notationStarts holds the first octet of each notation.
const notationStarts = "\\#^<\xe2."

// notationOf returns the notation of the CR that text ends in, if any.
func notationOf(text []byte) notation {
	for _, n := range notations {
		if hasSuffix(text, n.cr) {
			return n
		}
	}
	return notation{}
}

// ends reports whether a line of the file holds the end of a line in notation n.
func (n notation) ends(text []byte) bool {
	return hasSuffix(bytes.TrimRight(text, blanks), n.cr) || n != dots && contains(text, n.lf)
}

// cut returns the length of the first line in text, its end, and the offset of
// the next line. It is not for dots.
func (n notation) cut(text []byte) (length int, end string, next int) {
	for from := 0; ; from = next {
		i := bytes.Index(text[from:], []byte(n.lf))
		if i < 0 {
			return len(text), "", len(text)
		}
		length, next = from+i, from+i+len(n.lf)
		switch {
		case n.escaped == 1 && isEscaped(text, length):
		case hasSuffix(text[:length], n.cr):
			return length - len(n.cr), crlf, next
		default:
			return length, "\n", next
		}
	}
}

// isEscaped reports whether an odd number of backslashes stands before text[i].
func isEscaped(text []byte, i int) bool {
	return (i-len(bytes.TrimRight(text[:i], `\`)))%2 == 1
}

// cutHeaderAtDots is [notation.cut] for a header in which dots stand for all
// that is not printable. Two of them end a line only where a line may start.
func cutHeaderAtDots(text []byte) (length int, end string, next int) {
	for from := 0; ; from = next {
		i := bytes.Index(text[from:], []byte(".."))
		if i < 0 {
			return len(text), "", len(text)
		}
		length = from + i
		next = len(text) - len(bytes.TrimLeft(text[length:], "."))
		run, after := next-length, text[next:]
		switch {
		case length == 0:
			return 0, crlf, 2
		case run >= 4 && (!isKnownHeader(after) || isHeader(text, "Content-Length")):
			return length, crlf, length + 2
		case len(after) == 0 || after[0] == ' ' || headerName(after) != nil:
			return next - 2, crlf, next
		}
	}
}

// cutBodyAtDots is [cutHeaderAtDots] for a body, where XML may end lines in LF.
func cutBodyAtDots(text []byte) (length int, end string, next int) {
	for i, c := range text {
		switch after := text[i+1:]; {
		case c != '.':
		case hasPrefix(after, ".") && (!hasPrefix(after, "..") || hasPrefix(after, "...")):
			return i, crlf, i + 2
		case hasSuffix(text[:i], ">") && (len(after) == 0 || after[0] == ' ' || after[0] == '<'):
			return i, "\n", i + 1
		}
	}
	return len(text), "", len(text)
}

// closingQuote returns the offset of the quotation mark that ends a string of
// JSON, or -1.
func closingQuote(text []byte) int {
	for i, c := range text {
		if c != '"' || isEscaped(text, i) {
			continue
		}
		after := text[i+1:]
		if hasPrefix(after, `,"`) || hasPrefix(after, `, "`) || hasPrefix(after, "}") || hasPrefix(after, "]") {
			return i
		}
	}
	return -1
}

// unescape undoes the escapes of JSON, C and their kin. An unknown one stays.
func unescape(text []byte) []byte {
	if !contains(text, `\`) {
		return text
	}
	out := make([]byte, 0, len(text))
	for s := string(text); s != ""; {
		if s[0] != '\\' || len(s) == 1 {
			out, s = append(out, s[0]), s[1:]
			continue
		}
		if s[1] == '/' || s[1] == '\'' {
			out, s = append(out, s[1]), s[2:]
			continue
		}
		if r := surrogatePair(s); r != utf8.RuneError {
			out, s = utf8.AppendRune(out, r), s[len(`\ud83d\ude00`):]
			continue
		}
		switch r, multibyte, tail, err := strconv.UnquoteChar(s, '"'); {
		case err != nil || r == '\n':
			out, s = append(out, s[0]), s[1:]
		case multibyte:
			out, s = utf8.AppendRune(out, r), tail
		default:
			out, s = append(out, byte(r)), tail
		}
	}
	return out
}

// surrogatePair returns the character whose two \u escapes start s, or utf8.RuneError.
func surrogatePair(s string) rune {
	if len(s) < 12 || s[:2] != `\u` || s[6:8] != `\u` {
		return utf8.RuneError
	}
	high, _ := strconv.ParseUint(s[2:6], 16, 16) // 0 is no surrogate
	low, _ := strconv.ParseUint(s[8:12], 16, 16)
	return utf16.DecodeRune(rune(high), rune(low))
}
