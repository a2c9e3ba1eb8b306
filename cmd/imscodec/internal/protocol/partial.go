package protocol

import (
	"bytes"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn"
)

const (
	noStartLine = "the header lines have no start line: copy the message from its first line on"
	cutHeader   = "the text of the message stops within its header: export the packets as pcapng"
)

// DecodePartial returns the JSON form of a SIP message whose body was shortened
// or left out. Its Content-Length stays as it was sent.
func DecodePartial(text []byte) ([]byte, error) {
	if siptext.LacksStartLine(text) {
		return nil, fault.Syntax(0, "", noStartLine)
	}
	if siptext.HeadLength(text) < 0 {
		return nil, fault.Syntax(len(text), "", cutHeader)
	}
	length, _ := siptext.ContentLength(text)
	m, err := sip.Decode(withoutLength(text))
	if err != nil {
		return SIP.Decode(text) // whose error has the right offset
	}
	m.MessageHeader().ContentLength = &length
	return ttcn.Marshal(m)
}

// withoutLength returns a message without its Content-Length.
func withoutLength(text []byte) []byte {
	for s := sip.NewScanner(text); s.Scan(); {
		if line := s.Line(); line.Is("Content-Length") {
			rest := text[line.Offset+len(line.Text):]
			return slices.Concat(text[:line.Offset], rest[slices.Index(rest, '\n')+1:])
		}
	}
	return text
}

// lineRules judge a line without regard to the rest of its message.
var lineRules = []string{
	"sip.too-large", "sip.syntax", "sip.range", "sip.version", "sip.param-syntax", "sip.param-repeated",
	"sip.uri-brackets",
}

// CheckPartial returns the findings of a SIP message of which a text shows only
// a part. One says what is missing, and none follows from that.
func CheckPartial(text []byte) []diag.Finding {
	if siptext.LacksStartLine(text) {
		return checkHeaderLines(text)
	}
	if siptext.HeadLength(text) >= 0 {
		return checkShortBody(text)
	}
	// The last line may have been cut too.
	last := 0
	for s := sip.NewScanner(text); s.Scan(); {
		last = s.Line().Offset
	}
	findings := slices.DeleteFunc(sip.Check(text), func(f diag.Finding) bool {
		return f.Offset >= last || !slices.Contains(lineRules, f.Rule)
	})
	return append(findings, truncated(len(text), cutHeader))
}

// checkShortBody does not judge the last line of the body, or what may have followed it.
func checkShortBody(text []byte) []diag.Finding {
	body := siptext.HeadLength(text)
	last := max(bytes.LastIndexByte(bytes.TrimRight(text, "\r\n"), '\n')+1, body)
	return slices.DeleteFunc(sip.Check(text), func(f diag.Finding) bool {
		absent := f.Rule == "sip.multipart" || strings.Contains(f.Rule, "missing")
		return f.Rule != "sip.too-large" && (f.Offset >= last || f.Offset >= body && absent)
	})
}

func truncated(offset int, message string) diag.Finding {
	return diag.Finding{
		Severity: diag.SeverityError, Rule: "sip.truncated", Offset: offset, Message: message, Clause: "RFC 3261 §7",
	}
}

func checkHeaderLines(text []byte) []diag.Finding {
	const standIn = "SIP/2.0 200 OK\r\n"
	findings := []diag.Finding{truncated(0, noStartLine)}
	for _, f := range sip.Check(slices.Concat([]byte(standIn), text)) {
		if slices.Contains(lineRules, f.Rule) {
			f.Offset = max(f.Offset-len(standIn), 0)
			findings = append(findings, f)
		}
	}
	return findings
}
