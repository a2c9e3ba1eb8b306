// Package dnsname converts domain names between the wire form of RFC 1035 §3.1,
// with or without compression, and text.
//
// The text keeps case and any octet. Labels are joined by dots, with none at
// the end, and the root is ".". Within a label a dot is `\.`, a backslash is
// `\\`, and an octet that is not visible ASCII is `\DDD` in decimal (RFC 1035
// §5.1). Text to be written may also end in a dot, hold any octet unescaped,
// or be "" for the root.
package dnsname

import (
	"math"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// Limits of RFC 1035 §2.3.4, in octets of the wire form.
const (
	MaxLabel = 63
	MaxName  = 255
)

// Root is the text of the name with no labels.
const Root = "."

// Write writes name without compression. A literal writer lets through an
// empty label, a label of up to 255 octets and a name of any length.
func Write(w *wire.Writer, field, name string) {
	if _, plain := writePlain(w, name); !plain {
		writeAny(w, field, name)
	}
}

// writePlain writes a legal name that needs no escapes, and returns it without
// a final dot. For any other name, and the root, it does nothing.
func writePlain(w *wire.Writer, name string) (_ string, plain bool) {
	text := strings.TrimSuffix(name, ".")
	if len(text) > MaxName-2 {
		return name, false
	}
	// The wire form is the text with a length before it and for each dot.
	buf := append(append(append(w.Buf, 0), text...), 0)
	form := buf[len(w.Buf):]
	for i := 0; i <= len(text); i++ {
		start := i
		for i < len(text) && special[text[i]] == 0 {
			i++
		}
		if i == start || i-start > MaxLabel || i < len(text) && text[i] != '.' {
			return name, false
		}
		form[start] = byte(i - start)
	}
	w.Buf = buf
	return text, true
}

// writeAny writes any name, and reports whether it is legal.
func writeAny(w *wire.Writer, field, name string) (legal bool) {
	buf, start := w.Buf, len(w.Buf)
	legal = true
	for i := 0; i < len(name) && name != Root; i++ {
		buf = append(buf, 0)
		mark := len(buf)
		for i < len(name) && name[i] != '.' {
			plain := i
			for i < len(name) && name[i] != '.' && name[i] != '\\' {
				i++
			}
			buf = append(buf, name[plain:i]...)
			if i < len(name) && name[i] == '\\' {
				c, n := unescape(name[i:])
				if n == 0 {
					w.Fail(field,
						`expected a character or a number from 000 to 255 after "\", found %s`, fault.Quote(name[i:]))
					return false
				}
				buf, i = append(buf, c), i+n
			}
		}
		n := len(buf) - mark
		if n == 0 || n > MaxLabel {
			legal = false
			if !w.Literal || n > math.MaxUint8 {
				w.Fail(field, "expected a label of 1 to %d octets, found %d in %s", MaxLabel, n, fault.Quote(name))
				return false
			}
		}
		buf[mark-1] = byte(n)
	}
	w.Buf = append(buf, 0)
	if n := len(w.Buf) - start; n > MaxName {
		legal = false
		if !w.Literal {
			w.Fail(field, "expected a name of at most %d octets, found %d in %s", MaxName, n, fault.Quote(name))
		}
	}
	return legal
}

// unescape returns the octet that the escape at the start of s stands for, and
// the escape's length, which is 0 if it is malformed.
func unescape(s string) (c byte, n int) {
	if len(s) >= 2 && !ascii.IsDigit(s[1]) {
		return s[1], 2
	}
	if len(s) >= 4 {
		if v, ok := ascii.Number(s[1:4], math.MaxUint8); ok {
			return byte(v), 4
		}
	}
	return 0, 0
}

// special is 0 for an octet that stands for itself in text, and otherwise 1.
var special = [256]byte{
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
	1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
	0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0,
	0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1,
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
}

// appendEscaped appends the text of the name at message[at:], which is known to
// be readable. It appends nothing for the root.
func appendEscaped(text, message []byte, at int) []byte {
	for start := len(text); message[at] != 0; {
		if target, ok := Pointer(message, at); ok {
			at = target
			continue
		}
		if len(text) > start {
			text = append(text, '.')
		}
		end := at + 1 + int(message[at])
		for _, c := range message[at+1 : end] {
			switch {
			case special[c] == 0:
				text = append(text, c)
			case c == '.' || c == '\\':
				text = append(text, '\\', c)
			default:
				text = append(text, '\\', '0'+c/100, '0'+c/10%10, '0'+c%10)
			}
		}
		at = end
	}
	return text
}

// Equivalent reports whether a and b are the same name: they may differ in
// case, in escapes and in a final dot. Text that is no name equals only itself.
func Equivalent(a, b string) bool {
	if a == b {
		return true
	}
	var x, y wire.Writer
	// A length octet is at most 63, so folding cannot take it for a letter.
	return writeAny(&x, "", a) && writeAny(&y, "", b) && ascii.EqualFold(string(x.Buf), string(y.Buf))
}
