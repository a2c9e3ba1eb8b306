package main

import (
	"fmt"
	"strings"
)

// A class is a set of octets.
type class struct {
	name, doc string
	has       func(c byte) bool
}

const (
	alphanumeric = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	tokenOctets  = alphanumeric + "-.!%*_+`'~"
)

var classes = []class{
	only("tokenChars", "token (RFC 3261 §25.1)", tokenOctets),
	only("mimeTokenChars", "token (RFC 2045 §5.1)", tokenOctets+"#$&^{|}"),
	visibleBut("fieldNameChars", `:`),
	only("schemeChars", "letters, digits and + - .", alphanumeric+"+-."),
	only("ipv6Chars", "token and :", tokenOctets+":"),
	visibleBut("wordChars", `,;"<>=`),
	visibleBut("valueChars", `,;"`),
	visibleBut("authValueChars", `,"`),
	visibleBut("callIDChars", `,;`),
	visibleBut("userInfoChars", `<>"@`),
	visibleBut("hostChars", `<>"@:;?,[]`),
	visibleBut("uriNameChars", `<>";?=`),
	visibleBut("uriValueChars", `<>";?`),
	visibleBut("telChars", `<>";`),
	visibleBut("headerNameChars", `<>"&=`),
	visibleBut("headerValueChars", `<>"&`),
	visibleBut("opaqueChars", `<>"`),
	{name: "quotedChars", doc: `visible but " \, and space and tab`, has: func(c byte) bool {
		return isVisible(c) && c != '"' && c != '\\' || c == ' ' || c == '\t'
	}},
	{name: "lineChars", doc: "all but CR and LF", has: func(c byte) bool { return c != '\r' && c != '\n' }},
}

func isVisible(c byte) bool { return c > ' ' && c != 0x7f }

func only(name, doc, members string) class {
	has := func(c byte) bool { return strings.IndexByte(members, c) >= 0 }
	return class{name: name, doc: doc, has: has}
}

func visibleBut(name, others string) class {
	has := func(c byte) bool { return isVisible(c) && strings.IndexByte(others, c) < 0 }
	return class{name: name, doc: "visible but " + strings.Join(strings.Split(others, ""), " "), has: has}
}

// classCode returns the classes' constants, and the table of each octet's classes.
func classCode(string) (string, error) {
	var code strings.Builder
	code.WriteString("package sip\n\n")
	code.WriteString("// The classes. \"Visible\" means any octet but space and the ASCII controls.\nconst (\n")
	for bit, c := range classes {
		fmt.Fprintf(&code, "%s class = 1 << %d // %s\n", c.name, bit, c.doc)
	}
	code.WriteString(")\n\n// classes holds the classes of each octet.\nvar classes = [256]class{\n")
	for octet := range 256 {
		bits := 0
		for bit, c := range classes {
			if c.has(byte(octet)) {
				bits |= 1 << bit
			}
		}
		fmt.Fprintf(&code, "%+q: %#05x,\n", rune(octet), bits)
	}
	code.WriteString("}\n")
	return code.String(), nil
}
