package conform

import (
	"net/netip"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// slips holds the common slips, the surest first. Each returns its message, or
// "" if the mismatch is not of its kind. None knows a header: they ask the grammar.
var slips = [...]func(*mismatch) string{
	(*mismatch).openQuote,
	(*mismatch).bareName,
	(*mismatch).strangeOctet,
	(*mismatch).openBracket,
	(*mismatch).openParenthesis,
	(*mismatch).bareURI,
	(*mismatch).bareIPv6,
	(*mismatch).badHostPort,
	(*mismatch).bareValue,
	(*mismatch).badSeparator,
	(*mismatch).noHost,
	(*mismatch).noScheme,
	(*mismatch).needlessQuotes,
	(*mismatch).badEscape,
	(*mismatch).unescaped,
}

// strangeOctet finds what cannot be seen in the text, or is not ASCII.
func (m *mismatch) strangeOctet() string {
	if m.at == len(m.text) {
		return ""
	}
	c := m.text[m.at]
	switch {
	case isSpace(c) || ' ' < c && c <= '~':
		return ""
	case c < utf8.RuneSelf:
		return m.expected("no control character" + m.after(m.at))
	case m.allows(m.text[:m.at] + "é"):
		return m.expected("valid UTF-8" + m.after(m.at))
	case m.allows(m.text[:m.at] + "%C3"):
		return m.expected("only ASCII characters" + m.after(m.at))
	}
	return ""
}

// opens reports whether the octet at i has a meaning to the grammar. Where any
// text may stand, or a Call-ID, a brace may too.
func (m *mismatch) opens(i int) bool { return !m.allows(m.text[:i] + "{") }

// quotes returns the last opening quote before the fault, or -1, and whether
// the quotes of the whole text fail to pair up.
func (m *mismatch) quotes() (opening int, odd bool) {
	opening = -1
	for i := 0; i < len(m.text); i++ {
		switch {
		case m.text[i] == '\\' && odd:
			i++
		case m.text[i] == '"':
			odd = !odd
			if odd && i < m.at {
				opening = i
			}
		}
	}
	return opening, odd
}

func (m *mismatch) openQuote() string {
	opening, odd := m.quotes()
	if !odd || opening < 0 || !m.opens(opening) {
		return ""
	}
	// The string runs to the end, or to the opening quote of the next one.
	inside := m.text[opening+1 : m.at]
	runsOn := strings.HasSuffix(inside, `"`) && m.at < len(m.text) && isAlphanumeric(m.text[m.at])
	if !runsOn && strings.Contains(strings.ReplaceAll(m.text[opening+1:], `\"`, ""), `"`) {
		return ""
	}
	return "expected a closing quote for " + fault.Quote(strings.TrimSuffix(inside, `"`)) + ", found none"
}

// bareName finds a display name that has more than words, and no quotes.
func (m *mismatch) bareName() string {
	bracket := strings.IndexByte(m.text[m.at:], '<')
	if bracket <= 0 {
		return ""
	}
	end := m.startOf(m.at+bracket, isSpace)
	start := m.endOf(strings.LastIndexAny(m.text[:m.at], ":,")+1, isSpace)
	if start >= end || m.hasScheme(start) || strings.ContainsAny(m.text[start:end], `">`) ||
		m.reachWith(start, end, `"a"`) <= m.at+bracket {
		return ""
	}
	return expected("quotes around a display name with such characters", m.text[start:end])
}

// bracket returns the place of the "<" within which the fault is, or -1.
func (m *mismatch) bracket() int {
	i := strings.LastIndexAny(m.text[:m.at], "<>")
	if i < 0 || m.text[i] == '>' || !m.opens(i) {
		return -1
	}
	return i
}

func (m *mismatch) openBracket() string {
	opening := m.bracket()
	next := strings.IndexAny(m.text[m.at:], "<>")
	if opening < 0 || next >= 0 && (m.text[m.at+next] == '>' || m.at == opening+1) {
		return ""
	}
	return `expected a closing ">" for ` + fault.Quote(m.text[opening:m.at]) + ", found none"
}

func (m *mismatch) openParenthesis() string {
	opening := strings.IndexByte(m.text, '(')
	if opening < 0 || m.at < len(m.text) || !m.matches(m.text+")") || m.matches(m.text+"x") {
		return ""
	}
	return `expected a closing ")" for ` + fault.Quote(m.text[opening:]) + ", found none"
}

// hasScheme reports whether the text at i starts as a URI does.
func (m *mismatch) hasScheme(i int) bool {
	colon := m.endOf(i, isWordChar)
	return colon > i && isLetter(m.text[i]) && colon+1 < len(m.text) && m.text[colon] == ':' &&
		!isSpace(m.text[colon+1])
}

func (m *mismatch) bareURI() string {
	start := m.startOf(m.at, isWordChar)
	if !m.hasScheme(start) || !m.opens(start) {
		return ""
	}
	end := m.endOf(start, func(c byte) bool { return !isSpace(c) && c != ',' && c != '>' })
	uri := m.text[start:end]
	if !m.allows(m.text[:start] + "<" + uri) {
		return ""
	}
	if strings.HasPrefix(m.text[end:], ">") {
		return expected(`"<" before the URI`, m.text[start:end+1])
	}
	return expected(`angle brackets, "<" and ">", around the URI`, uri)
}

func (m *mismatch) bareIPv6() string {
	inAddress := func(c byte) bool { return c == ':' || c == '.' || strings.IndexByte(hexDigits, c) >= 0 }
	start, end := m.startOf(m.at, inAddress), m.endOf(m.at, inAddress)
	if start > 0 && start < end && isLetter(m.text[start-1]) {
		start++ // the colon of the scheme
	}
	address := m.text[start:end]
	ip, err := netip.ParseAddr(address)
	if err != nil || !ip.Is6() || !m.mends(start, end, "host", "h") {
		return ""
	}
	return expected("square brackets around an IPv6 address", address)
}

// badHostPort looks at the last few names up to the fault. It may lie well past
// a bad host, as what follows "sip:" can be a user until the URI ends without "@".
func (m *mismatch) badHostPort() string {
	const mostNames = 12
	i := m.at
	for range mostNames {
		start, end := m.startOf(i, isNameChar), m.endOf(i, isNameChar)
		name := m.text[start:end]
		wanted := hostFault(name)
		if wanted != "" && m.mends(start, end, "host", "h") {
			return expected(wanted, name)
		}
		if name != "" && !ascii.IsDigits(name) && m.mends(start, end, "port", "1") {
			return expected("a port number"+m.after(start), name)
		}
		if start == 0 {
			break
		}
		i = m.startOf(start, func(c byte) bool { return !isNameChar(c) })
	}
	return ""
}

// mends reports whether a rule may stand at start, and an example of it in place
// of the text up to end leads past the fault.
func (m *mismatch) mends(start, end int, rule, example string) bool {
	return m.reachWith(start, end, example) > m.at && m.takes(start, rule)
}

// takes reports whether one of the rules may start at i.
func (m *mismatch) takes(i int, rules ...string) bool {
	next := m.syntax.Next(m.text[:i], func(name string) bool { return slices.Contains(rules, name) })
	return len(next.Rules) > 0
}

// hostFault says what a host would have to be that name is not (RFC 3261 §25.1), or "".
func hostFault(name string) string {
	_, err := netip.ParseAddr(name)
	if name == "" || err == nil {
		return ""
	}
	labels := strings.TrimSuffix(name, ".")
	last := labels[strings.LastIndexByte(labels, '.')+1:]
	dotted := "." + labels + "."
	switch {
	case strings.Contains(name, "_"):
		return "a host name without an underscore"
	case strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }):
		return "a host name of ASCII letters, digits and hyphens"
	case strings.Contains(dotted, ".."):
		return "a host name without an empty label"
	case strings.Contains(dotted, ".-") || strings.Contains(dotted, "-."):
		return "a host name with no hyphen at either end of a label"
	case strings.Trim(name, "0123456789.") == "":
		return "an IPv4 address (four numbers from 0 to 255, without leading zeros) " +
			"or a host name whose last label starts with a letter"
	case !isLetter(last[0]):
		return "a host name whose last label starts with a letter"
	}
	return ""
}

// bareValue finds a parameter's value that has several words, and no quotes.
func (m *mismatch) bareValue() string {
	start := strings.LastIndexByte(m.text[:m.at], '=') + 1
	end := m.endOf(start, func(c byte) bool { return c != ';' && c != ',' })
	value := m.text[start:end]
	if start == 0 || end <= m.at || len(strings.Fields(value)) < 2 || strings.ContainsAny(value, `=:<>"`) ||
		!m.takes(start, "quoted-string") || m.reachWith(start, end, `"a"`) <= end {
		return ""
	}
	return expected("quotes around a value with blanks", value)
}

// badSeparator finds a missing comma or semicolon, or a blank too many. Of
// those that lead past the next word, it takes the one that leads furthest.
func (m *mismatch) badSeparator() string {
	start, end := m.startOf(m.at, isSpace), m.endOf(m.at, isSpace)
	if end == len(m.text) {
		if start < end && m.matches(m.text[:start]) {
			return "expected no blank at the end of the line, found one" + m.after(start)
		}
		return ""
	}
	message, furthest := "", m.endOf(end, isNameChar)
	try := func(replacement, says string) {
		reach := m.reachWith(start, end, replacement)
		if reach > furthest {
			message, furthest = says, reach
		}
	}
	// The blank after each keeps it from passing for a character of a URI.
	separable := start > 0 && (start < end || strings.IndexByte(`>"`, m.text[start-1]) >= 0)
	if separable {
		try(", ", expected("a comma"+m.after(start), m.text[end:]))
	}
	// Where a blank may stand, joining two words is a guess, unless it mends all.
	if start < end && (m.at == start || m.reachWith(start, end, "") > len(m.text)) {
		try("", m.strayBlank(start))
	}
	if start < end {
		try(" ", expected("a single space"+m.after(start), m.text[start:]))
	}
	if separable {
		try("; ", expected("a semicolon"+m.after(start), m.text[end:]))
	}
	return message
}

func (m *mismatch) strayBlank(i int) string {
	uri := m.uriStart(i)
	if uri < 0 {
		return "expected no blank" + m.after(i) + ", found one"
	}
	end := m.endOf(m.endOf(i, isSpace), func(c byte) bool { return !isSpace(c) && c != '>' })
	return expected("no blank in a URI", m.text[uri:end])
}

// uriStart returns the start of the URI that goes on at i, or -1.
func (m *mismatch) uriStart(i int) int {
	start := m.startOf(i, func(c byte) bool { return !isSpace(c) && strings.IndexByte(`<>"`, c) < 0 })
	bracketed := start > 0 && m.text[start-1] == '<'
	if bracketed || start > 0 && start < i && m.hasScheme(start) {
		return start
	}
	return -1
}

// noHost finds a URI that ends after its user.
func (m *mismatch) noHost() string {
	uri := m.uriStart(m.at)
	if uri < 0 || m.reachWith(m.at, m.at, "@h") <= m.at {
		return ""
	}
	return expected(`a host, or a user with "@" and a host, in the URI`, m.text[uri:m.at])
}

func (m *mismatch) noScheme() string {
	inURI := func(c byte) bool { return !isSpace(c) && strings.IndexByte(`<>:,"`, c) < 0 }
	start, end := m.startOf(m.at, inURI), m.endOf(m.at, inURI)
	if start == end || m.reachWith(start, start, "sip:") < end || !m.takes(start, "SIP-URI", "bare-SIP-URI") {
		return ""
	}
	return expected(`a URI, which starts with a scheme such as "sip:" or "tel:"`, m.text[start:end])
}

func (m *mismatch) needlessQuotes() string {
	rest, quoted := strings.CutPrefix(m.text[m.at:], `"`)
	value, _, closed := strings.Cut(rest, `"`)
	end := m.at + len(value) + len(`""`)
	if !quoted || !closed || value == "" || m.reachWith(m.at, end, value) <= end {
		return ""
	}
	return "expected a value without quotes" + m.after(m.at) + ", found " + fault.Quote(value) + " in quotes"
}

func (m *mismatch) badEscape() string {
	start := max(m.at-len("%0"), 0)
	i := strings.LastIndexByte(m.text[start:m.at], '%')
	if i < 0 || m.reachWith(start+i, start+i+1, "%25") <= m.at {
		return ""
	}
	return expected(`two hexadecimal digits after "%"`, m.text[start+i:])
}

// unescaped finds a character that a URI or a reason phrase holds only as an escape.
func (m *mismatch) unescaped() string {
	const hex = "0123456789ABCDEF"
	if m.at == len(m.text) || isAlphanumeric(m.text[m.at]) || isSpace(m.text[m.at]) {
		return ""
	}
	c := m.text[m.at]
	escape := string([]byte{'%', hex[c>>4], hex[c&0xF]})
	// A token may have "%" too, but there it escapes nothing.
	if m.allows(m.text[:m.at]+"%x") || m.reachWith(m.at, m.at+1, escape) <= m.at+1 {
		return ""
	}
	return m.expected(fault.Quote(m.text[m.at:m.at+1]) + " to be escaped as " + escape + m.after(m.at))
}
