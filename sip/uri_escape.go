package sip

import (
	"encoding/hex"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// EscapeUser percent-escapes s for the User of a [URI] (RFC 3261 §19.1.2).
func EscapeUser(s string) string { return escape(s, "&=+$,;?/") }

// EscapeParam percent-escapes s for a name or value in the Params of a [URI].
func EscapeParam(s string) string { return escape(s, "[]/:&+$") }

// EscapeHeader percent-escapes s for a name or value in the Headers of a [URI].
func EscapeHeader(s string) string { return escape(s, "[]/?:+$") }

// escape escapes every octet that is neither unreserved nor in allowed.
func escape(s, allowed string) string {
	var b strings.Builder
	for i := range len(s) {
		if c := s[i]; isUnreserved(c) || strings.IndexByte(allowed, c) >= 0 {
			b.WriteByte(c)
		} else {
			const digits = "0123456789ABCDEF"
			b.Write([]byte{'%', digits[c>>4], digits[c&0xf]})
		}
	}
	return b.String()
}

func isUnreserved(c byte) bool {
	return ascii.Lower(c)-'a' <= 'z'-'a' || ascii.IsDigit(c) || strings.IndexByte("-_.!~*'()", c) >= 0
}

// Unescape undoes the percent-escapes in s. A "%" without two hexadecimal
// digits gives a [*diag.Error].
func Unescape(s string) (string, error) {
	var b strings.Builder
	for i := 0; i < len(s); i++ {
		c := s[i]
		if c == '%' {
			var ok bool
			c, ok = escapedAt(s, i)
			if !ok {
				return "", fault.Syntax(i, "", `expected two hexadecimal digits after "%", found `+fault.Quote(s[i+1:]))
			}
			i += 2
		}
		b.WriteByte(c)
	}
	return b.String(), nil
}

// escapedAt returns the octet that is escaped at s[i], if one is.
func escapedAt(s string, i int) (byte, bool) {
	if s[i] != '%' || i+3 > len(s) {
		return 0, false
	}
	var c [1]byte
	_, err := hex.Decode(c[:], []byte(s[i+1:i+3]))
	return c[0], err == nil
}

// comparableText undoes the escapes that RFC 3261 §19.1.4 ignores, and spells
// those of reserved characters in one way.
func comparableText(s string) string {
	var b strings.Builder
	for i := 0; i < len(s); i++ {
		c, escaped := escapedAt(s, i)
		switch {
		case !escaped:
			b.WriteByte(s[i])
			continue
		case strings.IndexByte(";/?:@&=+$,%", c) >= 0:
			b.WriteString(strings.ToUpper(s[i : i+3]))
		default:
			b.WriteByte(c)
		}
		i += 2
	}
	return b.String()
}
