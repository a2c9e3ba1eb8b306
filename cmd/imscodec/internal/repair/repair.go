// Package repair names the changes that reading makes to a saved text.
package repair

import "strings"

// A Set is a set of repairs.
type Set uint

// The repairs.
const (
	BOM Set = 1 << iota
	Unicode
	Colours
	NoBreakSpaces
	ZeroWidth
	Entities
	AtSigns
	DoubledQuotes
	Prefix
	Suffix
	Wrapping
	Segments
	WrittenLineEnds
	DoubleSpacing
	LineEnds
	Padding
	Before
	After
	LastLine
	EmptyLine
)

var texts = [...]string{
	"removed a byte-order mark",
	"converted UTF-16 or UTF-32 to UTF-8",
	"removed colour codes",
	"read no-break spaces as spaces",
	"removed zero-width spaces",
	"read HTML entities as characters",
	`read " at " in addresses as "@"`,
	"read doubled quotation marks as one",
	"removed the prefix of each line",
	"removed what followed each line",
	"joined wrapped lines",
	"joined TCP segments",
	"read dots or escapes as line ends",
	"removed the empty line after every line",
	"changed line ends to CR LF",
	"removed the blanks that ended every line",
	"removed blank space before a message",
	"removed blank space after a message",
	"ended the last line",
	"added the empty line after the header",
}

// String lists the repairs.
func (s Set) String() string {
	var list []string
	for i, text := range texts {
		if s&(1<<i) != 0 {
			list = append(list, text)
		}
	}
	return strings.Join(list, ", ")
}
