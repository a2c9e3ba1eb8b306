package ladder

import (
	"bytes"
	"encoding/hex"
	"strings"
	"unicode"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/tree"
	"github.com/imscodec/imscodec/diag"
)

type htmlLine struct {
	Text     string
	Severity diag.Severity
}

// lines returns the text of a message with its faulty lines marked. For a binary
// message that is its tree, and then its octets.
func lines(s Step) []htmlLine {
	var view []htmlLine
	findings := s.Findings
	add := func(text string, end int) {
		n := 0
		for n < len(findings) && (findings[n].Offset < end || end == len(s.Data)) {
			n++
		}
		view, findings = append(view, htmlLine{text, severity(findings[:n])}), findings[n:]
	}
	end := 0
	if isText(s) {
		for line := range bytes.Lines(s.Data) {
			end += len(line)
			add(report.Line(bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r"))), end)
		}
		return view
	}
	if text := treeOf(s); text != "" {
		view = append(view, htmlLine{Text: text + "\n"})
	}
	for row := range strings.Lines(hex.Dump(s.Data)) {
		end = min(end+16, len(s.Data))
		add(strings.TrimSuffix(row, "\n"), end)
	}
	return view
}

func isText(s Step) bool {
	if s.Type != "" {
		return !s.Type.IsBinary()
	}
	isBinary := func(r rune) bool { return r == unicode.ReplacementChar || unicode.IsControl(r) && !unicode.IsSpace(r) }
	return !bytes.ContainsFunc(s.Data, isBinary)
}

// treeOf returns the tree of a step's message, or "" if it is undecodable.
func treeOf(s Step) string {
	if s.Type == "" {
		return ""
	}
	value, err := s.Type.Decode(s.Data)
	if err != nil {
		return ""
	}
	text, err := tree.Format(s.Type, value)
	if err != nil {
		return ""
	}
	return text
}

// hasSDP reports whether a step's body is a session description, or has one as a part.
func hasSDP(s Step) bool {
	if s.Type != protocol.SIP {
		return false
	}
	head := siptext.HeadLength(s.Data)
	if head < 0 || head == len(s.Data) {
		return false
	}
	const sdp = "application/sdp"
	kind := strings.ToLower(siptext.Header(s.Data, "Content-Type"))
	if strings.HasPrefix(kind, "multipart/") {
		return bytes.Contains(bytes.ToLower(s.Data[head:]), []byte(sdp))
	}
	return strings.HasPrefix(kind, sdp)
}

// method returns the method of a SIP transaction, or the type of another message.
func method(s Step) string {
	if s.Type != protocol.SIP {
		return strings.ToUpper(string(s.Type))
	}
	if cseq := strings.Fields(siptext.Header(s.Data, "CSeq")); len(cseq) == 2 {
		return cseq[1]
	}
	return ""
}
