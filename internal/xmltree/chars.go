package xmltree

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// IsSpace reports whether c is white space (XML 1.0 §2.3).
func IsSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// Trim returns s without white space at either end.
func Trim(s string) string {
	for s != "" && IsSpace(s[0]) {
		s = s[1:]
	}
	for s != "" && IsSpace(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// isChar reports whether a document may hold r (XML 1.0 §2.2).
func isChar(r rune) bool {
	if r < ' ' {
		return r == '\t' || r == '\n' || r == '\r'
	}
	return utf8.ValidRune(r) && r != 0xFFFE && r != 0xFFFF
}

// IndexIllegal returns the index of the first octet of s that is not UTF-8 or
// starts a character that XML forbids, or -1.
func IndexIllegal(s string) int {
	for i := 0; i < len(s); {
		if c := s[i]; ' ' <= c && c < utf8.RuneSelf {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		if !isChar(r) || r == utf8.RuneError && size == 1 {
			return i
		}
		i += size
	}
	return -1
}

// nameStarts holds the ranges of NameStartChar above ASCII (XML 1.0 §2.3).
var nameStarts = [...][2]rune{
	{0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
	{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
}

func isNameStart(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || r == '_'
	}
	for _, span := range &nameStarts {
		if span[0] <= r && r <= span[1] {
			return true
		}
	}
	return false
}

// isNameRest reports whether r is in names only after their first character.
func isNameRest(r rune) bool {
	return '0' <= r && r <= '9' || r == '-' || r == '.' || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F ||
		r == 0x2040
}

// nameLen returns the length of the name without a colon that s starts with.
func nameLen(s string) int {
	for i, r := range s {
		if ('a' > r || r > 'z') && !isNameStart(r) && (i == 0 || !isNameRest(r)) {
			return i
		}
	}
	return len(s)
}

// IsName reports whether s is a name without a colon (NCName).
func IsName(s string) bool { return s != "" && nameLen(s) == len(s) && utf8.ValidString(s) }

// Prefixes yields each name in text that a colon follows: all that a qualified
// name or a path in it may use as a prefix.
func Prefixes(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for {
			before, after, found := strings.Cut(text, ":")
			if !found {
				return
			}
			start := len(before)
			for start > 0 {
				r, size := utf8.DecodeLastRuneInString(before[:start])
				if !isNameStart(r) && !isNameRest(r) {
					break
				}
				start -= size
			}
			if start < len(before) && !yield(before[start:]) {
				return
			}
			text = after
		}
	}
}

// CanBind reports whether a declaration may bind prefix, which is empty for
// the default, to namespace (Namespaces in XML 1.0 §3).
func CanBind(prefix, namespace string) bool {
	return (prefix == "xml") == (namespace == NamespaceXML) && prefix != "xmlns" && namespace != NamespaceXMLNS &&
		(prefix == "" || namespace != "")
}
