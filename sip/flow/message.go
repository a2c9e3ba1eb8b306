package flow

import (
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

// A message is the observation that is being judged, with its findings.
type message struct {
	Observation
	header  *sip.Header
	body    *sip.Body
	request *sip.Request // nil in a response
	status  int          // 0 in a request
	method  sip.Method   // in a response, that of CSeq
	seq     uint32

	callID         hash
	fromTag, toTag hash // empty if there is none
	sentBy         hash // of the top Via

	findings []Finding
}

// read fills m, and reports whether the message has what places it in a flow.
func (m *message) read(o Observation, decoded sip.Message) bool {
	h := decoded.MessageHeader()
	if len(h.Via) == 0 || h.From == nil || h.To == nil || h.CallID == "" || h.CSeq == nil {
		return false
	}
	m.Observation = o
	m.header, m.body = h, decoded.MessageBody()
	m.method, m.seq = h.CSeq.Method, h.CSeq.Seq
	m.callID = empty.text(h.CallID)
	m.fromTag, m.toTag = tagOf(h.From), tagOf(h.To)
	m.sentBy = empty.hostPort(h.Via[0].Host, h.Via[0].Port)
	switch decoded := decoded.(type) {
	case *sip.Request:
		m.request = decoded
		return decoded.Method == m.method
	case *sip.Response:
		m.status = decoded.StatusCode
	}
	return 100 <= m.status && m.status <= 699
}

func (m *message) clear() { *m = message{} }

func tagOf(a *sip.Address) hash {
	tag := a.Tag()
	if tag == "" {
		return empty
	}
	return empty.fold(tag)
}

func (m *message) isRequest(method sip.Method) bool { return m.request != nil && m.method == method }

func isSuccess(status int) bool { return 200 <= status && status < 300 }

// The paths of findings in the start line. Any other is a header's name.
const (
	pathMessage    = ""
	pathRequestURI = "URI"
)

// report notes that a header, or another path, breaks a rule.
func (m *message) report(rule finding.Rule, earlier int, path, format string, args ...any) {
	m.reportAt(rule, earlier, m.offset(path), strings.ReplaceAll(path, "-", ""), fmt.Sprintf(format, args...))
}

func (m *message) reportAt(rule finding.Rule, earlier, offset int, path, text string) {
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
		if line := s.Line(); line.Is(name) {
			values = append(values, line.Unfolded())
		}
	}
	if values == nil {
		return "none"
	}
	return fault.Quote(strings.Join(values, ", "))
}

// expect reports a header that does not hold what is described.
func (m *message) expect(rule finding.Rule, earlier int, name, expected string) {
	if !m.isMalformed(name) {
		m.report(rule, earlier, name, "expected %s, found %s", expected, m.found(name))
	}
}

// isMalformed reports whether a header is there but unreadable, which is sip.Check's to report.
func (m *message) isMalformed(name string) bool {
	for _, raw := range m.header.Malformed {
		if strings.EqualFold(raw.Name, name) {
			return true
		}
	}
	return false
}
