package flow

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var ruleGap = finding.Should("flow.gap", "")

// The paths of findings in the start line. Any other is a header's name.
const (
	pathMessage    = ""
	pathRequestURI = "URI"
)

// report notes that a header, or another path, breaks a rule.
func (m *message) report(rule finding.Rule, earlier int, path, format string, args ...any) {
	m.reportAt(rule, earlier, m.offset(path), pathOf(path), fmt.Sprintf(format, args...))
}

func (m *message) reportAt(rule finding.Rule, earlier, offset int, path, text string) {
	if len(m.findings) >= finding.MaxPerRule && m.countOf(rule) >= finding.MaxPerRule {
		return
	}
	f := diag.Finding{
		Severity: rule.Severity, Rule: rule.ID, Offset: offset, Path: path, Message: text, Clause: rule.Clause,
	}
	m.findings = append(m.findings, Finding{Finding: f, ID: m.ID, Earlier: earlier})
}

// offset returns where the value of a header starts, or else the header's end.
func (m *message) offset(path string) int {
	s := sip.NewScanner(m.Data)
	line := s.StartLine()
	switch path {
	case pathMessage:
		return line.Offset
	case pathRequestURI:
		return line.Offset + len(m.method) + 1
	}
	for s.Scan() {
		line = s.Line()
		if line.Is(path) {
			return line.ValueOffset
		}
	}
	end := line.Offset + len(line.Text)
	for end < len(m.Data) && m.Data[end] == '\r' {
		end++
	}
	return min(end+1, len(m.Data))
}

// found returns the value of a header in quotes, or "none".
func (m *message) found(name string) string {
	var values []string
	s := sip.NewScanner(m.Data)
	for s.Scan() {
		line := s.Line()
		if line.Is(name) {
			values = append(values, line.Unfolded())
		}
	}
	if values == nil {
		return "none"
	}
	return quote(strings.Join(values, ", "))
}

// expect reports a header that does not hold what is described.
func (m *message) expect(rule finding.Rule, earlier int, name, expected string) {
	if !m.isMalformed(name) {
		m.report(rule, earlier, name, "expected %s, found %s", expected, m.found(name))
	}
}

func (m *message) countOf(rule finding.Rule) int {
	n := 0
	for i := range m.findings {
		if m.findings[i].Rule == rule.ID {
			n++
		}
	}
	return n
}

// unlessLost is for a breach that lost messages would explain. It returns the
// rule itself if none can be lost, a warning if nothing suggests a loss, and
// otherwise false.
func (m *message) unlessLost(rule finding.Rule) (finding.Rule, bool) {
	if m.complete {
		return rule, true
	}
	return ruleGap.In(rule.Clause), !m.call.lossy
}

// shown is the most octets that are quoted. It has room for a URI with its parameters.
const shown = 160

// quote shows text from a message.
func quote(s string) string {
	if len(s) > shown {
		return strconv.Quote(s[:shown]) + "..."
	}
	return strconv.Quote(s)
}

// bodyOffset returns where the octets of the body, or of one of its parts, start.
func (m *message) bodyOffset(raw []byte) int {
	s := sip.NewScanner(m.Data)
	body, _ := s.Body()
	return len(m.Data) - len(body) + max(bytes.Index(body, raw), 0)
}

// rootAttribute returns where an attribute of a reginfo element starts, or else that element.
func (m *message) rootAttribute(name string) int {
	raw := m.body.Raw
	root := max(bytes.Index(raw, []byte("reginfo")), 0)
	tag, _, _ := bytes.Cut(raw[root:], []byte(">"))
	return m.bodyOffset(raw) + root + max(bytes.Index(tag, []byte(name)), 0)
}

// pathOf returns the field of [sip.Header] that holds a header.
func pathOf(name string) string { return strings.ReplaceAll(name, "-", "") }

// paramOffset returns where a parameter with a value starts in a header, or else the header's value.
func (m *message) paramOffset(header, name, value string) int {
	s := sip.NewScanner(m.Data)
	for s.Scan() {
		line := s.Line()
		if !line.Is(header) {
			continue
		}
		offset := line.ValueOffset
		for piece := range bytes.SplitAfterSeq(line.Value, []byte(",")) {
			before, after, _ := bytes.Cut(piece, []byte("="))
			before = bytes.TrimRight(before, " \t")
			start := bytes.LastIndexAny(before, " \t\n") + 1
			if bytes.EqualFold(before[start:], []byte(name)) && bytes.Contains(after, []byte(value)) {
				return offset + start
			}
			offset += len(piece)
		}
	}
	return m.offset(header)
}
