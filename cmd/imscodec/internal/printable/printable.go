// Package printable makes outside text safe to show.
package printable

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// String returns s with a Go escape in place of each character that is not
// printable and each octet that is not UTF-8. No terminal acts on the result,
// and XML can hold it.
func String(s string) string {
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if strconv.IsPrint(r) && (r != utf8.RuneError || size > 1) {
			b.WriteString(s[:size])
		} else {
			quoted := strconv.Quote(s[:size])
			b.WriteString(quoted[1 : len(quoted)-1])
		}
		s = s[size:]
	}
	return b.String()
}

// Width returns the number of columns that printable text takes on a terminal.
func Width(s string) int {
	n := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.In(r, unicode.Mn, unicode.Me):
			n++
		}
	}
	return n
}

// Shorten cuts printable text down to a number of columns, and marks the cut.
func Shorten(s string, columns int) string {
	if Width(s) <= columns {
		return s
	}
	for i, r := range s {
		columns -= Width(string(r))
		if columns < 1 {
			return s[:i] + "…"
		}
	}
	return s
}

// Count returns a number with its noun, in which "(s)" stands for the plural ending.
func Count[N int | int64](n N, noun string) string {
	ending := "s"
	if n == 1 {
		ending = ""
	}
	return strconv.FormatInt(int64(n), 10) + " " + strings.Replace(noun, "(s)", ending, 1)
}
