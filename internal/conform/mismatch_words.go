package conform

import (
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/ascii"
)

// Words that more than one place needs.
const (
	aBlank        = "a blank"
	aWord         = "a word"
	aNumber       = "a number"
	aURI          = "a URI"
	aBracketedURI = "a URI in angle brackets"
)

// nouns gives people's words for rules of the SIP and SDP grammars. A rule that
// is not here is told by what it starts with, so no rule's name is ever shown.
// One with no words is not worth a mention.
var nouns = map[string]string{
	"SWS": "", "CRLF": "", "escaped": "", "pct-encoded": "", "quoted-pair": "", "UTF8-NONASCII": "",
	"LWS":    aBlank,
	"HCOLON": `":"`,
	"LDQUOT": "a value in quotes",
	"RDQUOT": "a closing quote",

	"token":         aWord,
	"token-nodot":   aWord,
	"quoted-string": "text in quotes",
	"comment":       "a comment in parentheses",
	"port":          "a port number",
	"host":          "a host",
	"hostname":      "a host name",
	"IPv4address":   "an IPv4 address",
	"IPv6address":   "an IPv6 address",
	"h16":           "a group of hexadecimal digits",
	"dec-octet":     "a number from 0 to 255",

	// SIP.
	"Method":               "a method",
	"SIP-Version":          `"SIP/2.0"`,
	"Status-Code":          "a status code of three digits",
	"Request-URI":          aURI,
	"absoluteURI":          aURI,
	"SIP-URI":              aURI,
	"SIPS-URI":             aURI,
	"telephone-uri":        aURI,
	"fax-url":              aURI,
	"service-URN":          aURI,
	"bare-addr-spec":       aURI,
	"identity-SIP-URI":     aURI,
	"name-addr":            aBracketedURI,
	"userinfo":             "a user",
	"bare-userinfo":        "a user",
	"telephone-subscriber": "a telephone number",
	"global-number-digits": `a number that starts with "+"`,
	"uri-parameter":        "a parameter",
	"generic-param":        "a parameter",
	"tel-parameter":        "a parameter",
	"m-parameter":          "a parameter",
	"auth-param":           "a parameter",
	"feature-cap":          `a feature that starts with "+"`,
	"header":               "a header",
	"gen-value":            "a value",
	"m-value":              "a value",
	"pvalue":               "a value",
	"delta-seconds":        "a number of seconds",
	"qvalue":               "a number from 0 to 1",
	"option-tag":           "an option tag",
	"callid":               "a Call-ID",
	"media-type":           "a media type",
	"media-range":          "a media type",
	"m-subtype":            "a media subtype",
	"language-range":       "a language tag",
	"language-tag":         "a language tag",
	"sent-protocol":        `a protocol, as in "SIP/2.0/UDP"`,
	"transport":            "a transport",
	"product":              "a product",
	"product-version":      "a version",
	"event-type":           "an event package",
	"auth-scheme":          "an authentication scheme",
	"warn-code":            "a code of three digits",
	"nc-value":             "eight hexadecimal digits in lower case",
	"sess-uuid":            "32 hexadecimal digits in lower case",
	"tag-value":            "a feature value",
	"string-value":         "text in angle brackets",
	"index-val":            `an index, as in "1.2"`,

	// SDP.
	"username":               "a user name",
	"sess-id":                "a numeric session id",
	"sess-version":           "a numeric session version",
	"nettype":                "a network type",
	"addrtype":               "an address type",
	"unicast-address":        "an address",
	"connection-address":     "an address",
	"text":                   "text",
	"URI-reference":          aURI,
	"email-address":          "an email address",
	"phone-number":           "a telephone number",
	"bwtype":                 "a bandwidth type",
	"start-time":             "a start time (0, or ten digits or more)",
	"stop-time":              "a stop time (0, or ten digits or more)",
	"typed-time":             "a length of time",
	"media":                  "a media type",
	"proto":                  "a transport protocol",
	"fmt":                    "a format",
	"attribute":              "an attribute",
	"attribute-value":        "a value",
	"payload-type":           "a payload type number",
	"encoding-name":          "an encoding name",
	"clock-rate":             "a clock rate",
	"channels":               "a number of channels",
	"format-specific-params": "the format's parameters",
	"precondition-type":      "a precondition type",
	"Language-Tag":           "a language tag",
	"integer":                "a number above 0",
	"zero-based-integer":     aNumber,
	"non-zero-int-or-real":   "a number above 0",
}

func hasNoun(rule string) bool {
	_, ok := nouns[rule]
	return ok
}

// next returns what may follow prefix.
func (m *mismatch) next(prefix string) abnf.Choices { return m.syntax.Next(prefix, hasNoun) }

// onlyKeywords reports whether only some letters or digits, spelt out, would do.
func onlyKeywords(next abnf.Choices) bool {
	const mostForms = 2 // of one letter
	other := func(s string) bool { return !isAlphanumeric(s[0]) }
	wide := func(set string) bool { return other(set) || len(set) > mostForms }
	return len(next.Rules) == 0 && !slices.ContainsFunc(next.Strings, other) && !slices.ContainsFunc(next.Octets, wide)
}

// alternatives lists what could stand at the fault.
func (m *mismatch) alternatives() string {
	prefix := m.text[:m.at]
	list := m.labels(prefix)
	switch {
	case m.matches(prefix) && len(list) == 0:
		return "nothing more"
	case m.matches(prefix):
		return join(append(list, "the end"))
	case len(list) == 1 && strings.Contains(list[0], "digit"):
		return m.moreDigits(prefix, list[0])
	case m.at < len(m.text):
		return join(list)
	case slices.Contains(list, aBlank):
		return aBlank + m.then(prefix+" ")
	}
	delimiter, err := strconv.Unquote(join(list))
	if err == nil && len(delimiter) == 1 {
		return list[0] + m.then(prefix+delimiter)
	}
	return join(list)
}

// then says what must follow a delimiter that a line stops short of.
func (m *mismatch) then(prefix string) string {
	list := m.labels(prefix)
	if len(list) == 0 || m.matches(prefix) {
		return ""
	}
	return " and then " + join(list)
}

// moreDigits counts the digits that a field of a fixed length lacks. Label names one.
func (m *mismatch) moreDigits(prefix, label string) string {
	const most = 32
	kind, ok := strings.CutPrefix(label, "a ")
	if !ok || !strings.HasPrefix(kind, "digit") && !strings.HasPrefix(kind, "hexadecimal") {
		return label
	}
	n := 1
	for ; n < most; n++ {
		prefix += "0"
		if m.matches(prefix) || !slices.Equal(m.labels(prefix), []string{label}) {
			break
		}
	}
	if n == 1 {
		return label
	}
	return strconv.Itoa(n) + " more " + strings.Replace(kind, "digit", "digits", 1)
}

// labels words what may follow prefix, leaving out what would only be noise.
func (m *mismatch) labels(prefix string) []string {
	next := m.next(prefix)
	last := byte(' ')
	if prefix != "" {
		last = prefix[len(prefix)-1]
	}
	var named, literals, classes, more []string
	for _, rule := range next.Rules {
		named = append(named, nouns[rule])
	}
	for _, s := range next.Strings {
		literals = append(literals, strconv.Quote(s))
	}
	for _, set := range next.Octets {
		class := className(set)
		switch {
		case class == "":
			literals = append(literals, octetLabels(set)...)
		case class == aNumber && ascii.IsDigit(last):
			classes = append(classes, "a digit")
		case class != aNumber && strings.IndexByte(set, last) >= 0 && len(set) > len(hexDigits):
			more = append(more, class) // that a word may go on is seldom the point
		default:
			classes = append(classes, class)
		}
	}
	if len(named)+len(classes)+len(more) > 0 && m.allows(prefix+"zq") {
		// Any word will do, so the well-known ones need no mention.
		literals = slices.DeleteFunc(literals, isWordLabel)
	}
	if slices.Contains(named, aURI) {
		named = slices.DeleteFunc(named, func(label string) bool { return label == aBracketedURI })
	}
	list := distinct(slices.Concat(named, classes, literals))
	if len(list) > 1 && isSpace(last) {
		list = slices.DeleteFunc(list, func(label string) bool { return label == aBlank })
	}
	if len(list) == 0 && !m.matches(prefix) {
		return distinct(more)
	}
	return list
}

// isWordLabel reports whether a label is a word, or the start of one, in quotes.
func isWordLabel(label string) bool {
	return label[0] == '"' && (isLetter(label[1]) || label[1] == '+')
}

const (
	digits    = "0123456789"
	hexDigits = digits + "ABCDEFabcdef"
)

// className words a set of octets that is too large to list, or returns "".
func className(set string) string {
	has := func(c byte) bool { return strings.IndexByte(set, c) >= 0 }
	switch {
	case set[0] >= 0x80:
		return "the rest of a UTF-8 character"
	case has('(') && has('z') && has('{'):
		return "text"
	case has('z') && has('0'):
		return "a letter or a digit"
	case has('z') || has('Z'):
		return "a letter"
	case has('0') && has('f') && has('F'):
		return "a hexadecimal digit"
	case has('0') && has('f'):
		return "a hexadecimal digit in lower case"
	case strings.Contains(set, digits[1:]):
		return aNumber
	}
	return ""
}

// octetLabels words each visible octet of a set, a letter in one case only.
func octetLabels(set string) (labels []string) {
	for _, c := range []byte(set) {
		switch {
		case c == ' ':
			labels = append(labels, aBlank)
		case c == '"':
			labels = append(labels, "a quote")
		case c < ' ' || c > '~':
		case c == ascii.Lower(c) || strings.IndexByte(set, ascii.Lower(c)) < 0:
			labels = append(labels, strconv.Quote(string(c)))
		}
	}
	return labels
}

// distinct drops the labels that are empty or repeat an earlier one.
func distinct(labels []string) (list []string) {
	for _, label := range labels {
		if label != "" && !slices.Contains(list, label) {
			list = append(list, label)
		}
	}
	return list
}

// join makes "a, b or c" of a list.
func join(list []string) string {
	last := len(list) - 1
	switch len(list) {
	case 0:
		return "something else"
	case 1:
		return list[0]
	}
	return strings.Join(list[:last], ", ") + " or " + list[last]
}
