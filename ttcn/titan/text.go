package titan

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"unicode/utf8"
)

// This file bridges the two kinds of string that our JSON form and Titan's write
// differently.
//
// Text that is not UTF-8 is {"hex":"…"} for us, which fits no string type. For
// Titan each stray octet becomes the character strayBase plus the octet.
//
// Titan does not join a pair of escaped surrogates, so it gets the character itself.

// strayBase starts the low surrogates, which no text holds.
const strayBase = 0xDC00

const (
	hexStart = `{"hex":"`
	hexEnd   = `"}`
)

// toTitan rewrites JSON that jsonform wrote so that Titan reads it.
func toTitan(value []byte) []byte {
	if !bytes.Contains(value, []byte(hexStart)) && !bytes.Contains(value, []byte(`\ud`)) {
		return value
	}
	out := make([]byte, 0, len(value))
	for len(value) > 0 {
		if digits, isHex := bytes.CutPrefix(value, []byte(hexStart)); isHex {
			digits, value, _ = bytes.Cut(digits, []byte(hexEnd))
			text, _ := hex.AppendDecode(nil, digits) // jsonform wrote them
			// Text in hex that is UTF-8 is spelt like an enumerated value, and must stay apart from it.
			out = appendString(out, text, utf8.Valid(text))
			continue
		}
		var token []byte
		token, value = nextToken(value)
		var text string
		if bytes.Contains(token, []byte(`\ud`)) && json.Unmarshal(token, &text) == nil {
			out = appendString(out, []byte(text), false)
		} else {
			out = append(out, token...)
		}
	}
	return out
}

// nextToken cuts off a whole string, or else one octet.
func nextToken(value []byte) (token, rest []byte) {
	if value[0] != '"' {
		return value[:1], value[1:]
	}
	end := 1
	for end < len(value) && value[end] != '"' {
		if value[end] == '\\' {
			end++
		}
		end++
	}
	end = min(end+1, len(value))
	return value[:end], value[end:]
}

func appendString(out, text []byte, firstIsStray bool) []byte {
	out = append(out, '"')
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRune(text[i:])
		switch {
		case r == utf8.RuneError && size == 1, i == 0 && firstIsStray && size == 1:
			out = fmt.Appendf(out, `\u%04x`, strayBase+int(text[i]))
		case r < ' ':
			out = fmt.Appendf(out, `\u%04x`, r)
		case r == '"' || r == '\\':
			out = append(out, '\\', text[i])
		default:
			out = append(out, text[i:i+size]...)
		}
		i += size
	}
	return append(out, '"')
}

// fromTitan rewrites JSON that Titan wrote so that jsonform reads it. Titan
// writes a surrogate in the manner of UTF-8. What is unreadable stays as it is,
// for jsonform to refuse.
func fromTitan(value []byte) []byte {
	if utf8.Valid(value) {
		return value
	}
	out := make([]byte, 0, len(value))
	for len(value) > 0 {
		var token []byte
		token, value = nextToken(value)
		if text, ok := readStrayString(token); ok {
			out = append(hex.AppendEncode(append(out, hexStart...), text), hexEnd...)
		} else {
			out = append(out, token...)
		}
	}
	return out
}

// readStrayString returns the octets of a string token that has stray ones.
func readStrayString(token []byte) (text []byte, ok bool) {
	if len(token) < 2 || token[len(token)-1] != '"' || utf8.Valid(token) {
		return nil, false
	}
	rest := token[1 : len(token)-1]
	for {
		end := indexStray(rest)
		var part string
		if !utf8.Valid(rest[:end]) || json.Unmarshal(fmt.Appendf(nil, `"%s"`, rest[:end]), &part) != nil {
			return nil, false
		}
		text = append(text, part...)
		if end == len(rest) {
			return text, true
		}
		text = append(text, rest[end+1]<<6|rest[end+2]&0x3F)
		rest = rest[end+3:]
	}
}

// indexStray returns the offset of the first character from strayBase to
// strayBase+255, which is ED B0..B3 80..BF, or else len(b).
func indexStray(b []byte) int {
	for i := range len(b) - 2 {
		if b[i] == 0xED && b[i+1]&0xFC == 0xB0 && b[i+2]&0xC0 == 0x80 {
			return i
		}
	}
	return len(b)
}
