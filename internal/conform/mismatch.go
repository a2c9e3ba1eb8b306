package conform

import (
	"strings"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// Mismatch reports that text, which starts at offset, does not match syntax, in
// words that need no knowledge of the grammar. If text is a line with its line
// end, that is not quoted.
//
// The finding stands at the furthest octet that can be right. It names a common
// slip if the grammar confirms that undoing the slip mends the text, and
// otherwise what could stand there.
func Mismatch(r *finding.Report, rule finding.Rule, offset int, path string, syntax *abnf.Rule, text string) {
	if !r.Wants(rule) {
		return
	}
	line, _ := strings.CutSuffix(text, "\r\n")
	m := mismatch{syntax: syntax, text: line, lineEnd: text[len(line):], at: min(syntax.Reach(text), len(line))}
	m.backToKeyword()
	r.Add(rule, offset+m.at, path, m.message())
}

// A mismatch is a text that a rule refuses.
type mismatch struct {
	syntax  *abnf.Rule
	text    string
	lineEnd string // what the rule wants after text: CR LF or nothing
	at      int    // the place of the fault
}

func (m *mismatch) message() string {
	for _, slip := range slips {
		message := slip(m)
		if message != "" {
			return message
		}
	}
	return m.expected(m.alternatives() + m.after(m.at))
}

// backToKeyword moves the fault to the start of a word that merely begins as a
// keyword does, so that the whole keywords are named.
func (m *mismatch) backToKeyword() {
	start := m.startOf(m.at, isWordChar)
	if start < m.at && !m.matches(m.text[:m.at]) && onlyKeywords(m.next(m.text[:m.at])) {
		m.at = start
	}
}

// matches reports whether the rule takes text as a whole.
func (m *mismatch) matches(text string) bool { return m.syntax.MatchString(text + m.lineEnd) }

// allows reports whether a match can start with text.
func (m *mismatch) allows(text string) bool { return m.syntax.Reach(text) == len(text) }

// reachWith replaces the text from start to end, and returns the place in the
// text as it was to which the rule then comes. A match comes beyond the end.
func (m *mismatch) reachWith(start, end int, replacement string) int {
	edited := m.text[:start] + replacement + m.text[end:]
	if m.matches(edited) {
		return len(m.text) + 1
	}
	reach := m.syntax.Reach(edited) - start - len(replacement)
	if reach < 0 {
		return 0
	}
	return end + reach
}

// startOf returns the start of the run of a class of octets that ends at i.
func (m *mismatch) startOf(i int, in func(byte) bool) int {
	for i > 0 && in(m.text[i-1]) {
		i--
	}
	return i
}

// endOf returns the end of the run of a class of octets that starts at i.
func (m *mismatch) endOf(i int, in func(byte) bool) int {
	for i < len(m.text) && in(m.text[i]) {
		i++
	}
	return i
}

// expected words a finding that quotes the text from the fault on.
func (m *mismatch) expected(what string) string { return expected(what, m.text[m.at:]) }

func expected(what, found string) string {
	if found == "" {
		return "expected " + what + ", found the end"
	}
	return "expected " + what + ", found " + fault.Quote(found)
}

// after names the place i by the word, parameter or element before it.
func (m *mismatch) after(i int) string {
	const longest = 30
	end := m.startOf(i, isSpace)
	if end == 0 {
		return ""
	}
	start := m.startOf(end-1, func(c byte) bool { return !isSpace(c) && c != ',' && c != ';' })
	if end-start > longest {
		return " after ..." + fault.Quote(m.text[end-longest:end])
	}
	return " after " + fault.Quote(m.text[start:end])
}

func isLetter(c byte) bool       { return ascii.Lower(c)-'a' <= 'z'-'a' }
func isAlphanumeric(c byte) bool { return isLetter(c) || ascii.IsDigit(c) }
func isWordChar(c byte) bool     { return isAlphanumeric(c) || c == '-' }

// isNameChar reports whether c belongs to what people take for one name.
func isNameChar(c byte) bool { return isWordChar(c) || c == '.' || c == '_' || c >= 0x80 }

// isSpace reports whether c is a blank, or part of the line end in a folded line.
func isSpace(c byte) bool { return ascii.IsBlank(c) || c == '\r' || c == '\n' }
