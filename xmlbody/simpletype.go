package xmlbody

import (
	"cmp"
	"strings"
	"time"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

// A simpleType says what text an attribute or an element may hold (XML Schema
// part 2). Unless it is exact, white space around the text is no part of the value.
type simpleType struct {
	exact    bool
	oneOf    string            // the values of an enumeration, separated by spaces
	valid    func(string) bool // nil allows all
	expected string            // describes what is valid
	ifEmpty  string            // the schema's default for an empty element
}

var (
	anyString    = simpleType{exact: true}
	token        = simpleType{}
	nothing      = simpleType{exact: true, expected: "an empty element", valid: func(s string) bool { return s == "" }}
	anyURI       = simpleType{expected: "a URI", valid: isURIReference}
	absoluteURI  = simpleType{expected: "a URI with a scheme", valid: isAbsoluteURI}
	identifier   = simpleType{expected: "an XML name without a colon", valid: xmltree.IsName}
	language     = simpleType{expected: "a language tag", valid: isLanguage}
	decimal      = simpleType{expected: "a decimal number", valid: isDecimal}
	dateTime     = simpleType{expected: `a time such as "2026-01-31T18:00:00Z"`, valid: isDateTime}
	unsignedInt  = simpleType{expected: "an unsigned number of 32 bits", valid: isNumber[uint32]}
	unsignedLong = simpleType{expected: "an unsigned number of 64 bits", valid: isNumber[uint64]}
	boolean      = simpleType{expected: booleans, valid: isBoolean}
	trueIfEmpty  = simpleType{expected: booleans, valid: isBoolean, ifEmpty: "true"}
	falseIfEmpty = simpleType{expected: booleans, valid: isBoolean, ifEmpty: "false"}
)

const booleans = `"true", "false", "1" or "0"`

// value returns what text stands for.
func (t *simpleType) value(text string) string {
	if t.exact {
		return text
	}
	return xmltree.Trim(cmp.Or(text, t.ifEmpty))
}

// allows reports whether the schema allows text. Its enumerations restrict
// xs:string, so they allow no white space.
func (t *simpleType) allows(text string) bool {
	if t.oneOf == "" {
		return t.valid == nil || t.valid(t.value(text))
	}
	for word := range strings.SplitSeq(t.oneOf, " ") {
		if word == cmp.Or(text, t.ifEmpty) {
			return true
		}
	}
	return false
}

func (t *simpleType) complaint(text string) string {
	expected := t.expected
	if t.oneOf != "" {
		expected = `one of "` + strings.ReplaceAll(t.oneOf, " ", `", "`) + `"`
	}
	return "expected " + expected + ", found " + fault.Quote(text)
}

func isBoolean(s string) bool { return s == "true" || s == "false" || s == "1" || s == "0" }

func isNumber[T unsigned](s string) bool {
	_, ok := parseNumber[T](s)
	return ok
}

func isDecimal(s string) bool {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		s = s[1:]
	}
	return ascii.IsDigits(strings.Replace(s, ".", "", 1))
}

const (
	letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	digits  = "0123456789"
)

func consistsOf(s, chars string) bool { return s != "" && strings.Trim(s, chars) == "" }

// isLanguage reports whether xml:lang may be s.
func isLanguage(s string) bool {
	chars := letters
	for subtag := range strings.SplitSeq(s, "-") {
		if len(subtag) > 8 || !consistsOf(subtag, chars) {
			return s == ""
		}
		chars = letters + digits
	}
	return true
}

// isURIReference reports whether s is a URI reference once the characters that
// a URI cannot hold are escaped, which is all that xs:anyURI asks.
func isURIReference(s string) bool {
	for rest := s; strings.Contains(rest, "%"); {
		_, rest, _ = strings.Cut(rest, "%")
		if len(rest) < 2 || !consistsOf(rest[:2], digits+"abcdefABCDEF") {
			return false
		}
	}
	if i := strings.IndexAny(s, ":/?#"); i >= 0 && s[i] == ':' && !hasScheme(s) {
		return false
	}
	return strings.Count(s, "#") <= 1
}

func hasScheme(s string) bool {
	scheme, _, found := strings.Cut(s, ":")
	return found && consistsOf(scheme, letters+digits+"+-.") && consistsOf(scheme[:1], letters)
}

func isAbsoluteURI(s string) bool { return hasScheme(s) && isURIReference(s) }

// isDateTime reports whether s is an xs:dateTime.
func isDateTime(s string) bool {
	year, rest, _ := strings.Cut(strings.TrimPrefix(s, "-"), "-")
	if len(year) < 4 || !ascii.IsDigits(year) || year == "0000" || len(year) > 4 && year[0] == '0' {
		return false
	}
	if zone := len(rest) - len("+00:00"); zone > 0 && (rest[zone] == '+' || rest[zone] == '-') {
		offset := rest[zone+1:]
		if _, err := time.Parse("15:04", offset); err != nil || offset > "14:00" {
			return false
		}
		rest = rest[:zone]
	} else {
		rest = strings.TrimSuffix(rest, "Z")
	}
	rest, fraction, hasFraction := strings.Cut(rest, ".")
	if strings.Trim(fraction, "0") == "" {
		rest = strings.Replace(rest, "T24:00:00", "T00:00:00", 1)
	}
	// The last four digits of a year decide whether it is a leap year.
	const layout = "2006-01-02T15:04:05"
	rest = year[len(year)-4:] + "-" + rest
	_, err := time.Parse(layout, rest)
	return err == nil && len(rest) == len(layout) && (!hasFraction || ascii.IsDigits(fraction))
}
