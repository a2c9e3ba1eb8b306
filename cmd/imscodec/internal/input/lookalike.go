package input

import (
	"bytes"
	"fmt"
	"regexp"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
)

// foreignStart matches the start lines of the protocols whose headers are like
// those of SIP, and captures their names.
var foreignStart = regexp.MustCompile(
	`^(?:[A-Z_-]+ \S+ (HTTP|RTSP)/[\d.]+\s*$|(HTTP|RTSP)/[\d.]+ \d{3}|(MSRP) \S+ (?:[A-Z]+\s*$|\d{3}))`)

// refuseLookalike returns an error that names the protocol of a text, if that
// could be mistaken for SIP. The type is the user's, or "".
func refuseLookalike(text []byte, t protocol.Type) error {
	text = bytes.TrimLeft(text, "\ufeff\r\n\t ")
	start := siptext.FirstLine(text[:min(len(text), siptext.MaxStartLine)])
	names := foreignStart.FindSubmatch(start)
	// With SIP's Via, it is SIP with a wrong start line.
	if names == nil || t == protocol.SIP || t.IsBinary() || siptext.Resembles(text) {
		return nil
	}
	return fmt.Errorf("the file is an %s message, which is not read: save an XML or SDP body by itself",
		bytes.Join(names[1:], nil))
}
