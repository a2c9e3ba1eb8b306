package saved

import (
	"bytes"
	"fmt"
	"regexp"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/logs"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
)

// isWhole reports whether text is messages of type t and nothing else, so that
// whatever else it resembles is their content.
func isWhole(text []byte, t protocol.Type) bool {
	switch t {
	case "":
		return sigcomp.IsCompressed(text)
	case protocol.SIP:
		marked := logs.Marks(text)&pageRepairs != 0
		return isFramed(text) && (!marked || diag.FirstError(t.Check(text)) == nil)
	}
	return t.IsBinary() && bytes.IndexByte(text, 0) >= 0 || diag.FirstError(t.Check(text)) == nil
}

// isFramed reports whether each piece of text has a start line, only header
// lines, and the body that it declares.
func isFramed(text []byte) bool {
	if !siptext.Starts(trimBefore(text)) {
		return false
	}
	for m := range new(File).splitSIP(text) {
		if m.Partial || !siptext.Starts(m.Data) || siptext.Surplus(m.Data) > 0 || isIntroduced(m.Data) {
			return false
		}
		s := sip.NewScanner(m.Data)
		for s.Scan() {
			if len(s.Line().Name) == 0 {
				return false
			}
		}
		body, _ := s.Body()
		if _, declared := siptext.ContentLength(m.Data); !declared && len(body) > 0 {
			return false
		}
	}
	return true
}

// isIntroduced reports whether words stand before the method of a request, as in "got BYE sip:a SIP/2.0".
func isIntroduced(message []byte) bool {
	words := bytes.Fields(siptext.FirstLine(message))
	if len(words) <= 3 || bytes.HasPrefix(message, []byte("SIP/")) {
		return false
	}
	method := words[len(words)-3]
	return bytes.Equal(method, bytes.ToUpper(method))
}

// isOtherText reports whether text has several lines, and none is a header's.
func isOtherText(text []byte) bool {
	text = bytes.Trim(text, blank)
	for line := range bytes.Lines(text) {
		if siptext.LacksStartLine(line) {
			return false
		}
	}
	return count(text, "\n") > 0 && !siptext.Starts(text)
}

var packetDetails = regexp.MustCompile(`(?m)^[ \t]*Message Header[ \t\r]*$`)

// readAmongText reads messages or their dumps from among other text. It returns
// neither a file nor an error if there are none.
func readAmongText(text []byte, t protocol.Type) (*File, error) {
	details := bytes.Contains(text, []byte("Message Header")) && packetDetails.Match(text)
	switch {
	case !details && isLog(text):
		return readLog(text), nil
	case !siptext.Starts(trimBefore(text)) && holdsDump(text):
		return readDumps(text, t)
	case details:
		return nil, ErrPacketDetails
	}
	return nil, nil
}

const (
	// pageRepairs are those that a web page makes necessary.
	pageRepairs = repair.NoBreakSpaces | repair.ZeroWidth | repair.Entities | repair.AtSigns
	// logRepairs are those that no editor does.
	logRepairs = pageRepairs | repair.Colours | repair.Prefix | repair.Suffix |
		repair.Wrapping | repair.Segments | repair.WrittenLineEnds | repair.DoubleSpacing
)

// isLog reports whether text holds SIP and something that no sender wrote.
// Other octets after a message with its own line ends may be the sender's.
func isLog(text []byte) bool {
	text = new(File).undoLineEnds(text)
	s := logs.NewScanner(text)
	found := 0
	for _, ok := s.Next(); ok; _, ok = s.Next() {
		found++
		if s.Introduced || s.Repairs&logRepairs != 0 || found == 1 && s.Preceded {
			return true
		}
	}
	switch {
	case s.LostAt > 0 && !siptext.Starts(trimBefore(text)):
		return true
	case s.Squeezed && count(text, crlf) == 0:
		return true
	case found == 0 || s.Skipped == 0:
		return false
	}
	return s.Preceded || s.SkippedBanner || count(text, crlf) == 0
}

func readLog(text []byte) *File {
	f := new(File)
	text = f.undoLineEnds(text)
	f.Messages = func(yield func(Message) bool) {
		s := logs.NewScanner(text)
		for m, ok := s.Next(); ok; m, ok = s.Next() {
			if !yield(Message{
				Type: protocol.SIP, Data: m.Data, Line: m.Origins[0].Line, Origins: m.Origins, Banner: m.Banner,
				Partial: siptext.IsPartial(m.Data),
			}) {
				return
			}
		}
		f.Repairs |= s.Repairs
		f.Skipped = s.Skipped
		if s.LostAt > 0 {
			f.Lost = fmt.Errorf("line %d: a SIP message has lost its lines and cannot be rebuilt: "+
				"export the log as plain text, or the packets as pcapng", s.LostAt)
		}
	}
	return f
}
