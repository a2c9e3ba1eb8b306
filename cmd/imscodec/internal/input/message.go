package input

import (
	"errors"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/logs"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/diag"
)

// A Message is a message with its origin.
type Message struct {
	File string
	// Number is the frame in a capture, or else counts the file's messages from 1.
	Number int
	// Line is the line of the file that Data starts in, or 0 if Data is not
	// text of the file.
	Line int
	// Origins, if not nil, say where each line of Data starts in the file.
	Origins []logs.Origin
	// Alone is set if the file is just this message.
	Alone bool
	// Place is nil unless the message is from a capture.
	Place *capture.Place
	// Banner is what a log says about the message, if anything.
	Banner banner.Banner

	Type protocol.Type
	// Data is valid only during the call that gets the message.
	Data []byte
	// Partial is set if a text holds only part of the message: its body is
	// shortened or left out, its header is cut, or its start line is missing.
	Partial bool
	// Err, if not nil, says why Data, a SigComp message, cannot be decompressed.
	Err error
	// Findings are those of the reader, about how the message came.
	Findings []diag.Finding
}

// Name returns "file", or "file#number" if the file holds more than the message.
func (m Message) Name() string {
	if m.Alone {
		return m.File
	}
	return m.File + "#" + strconv.Itoa(m.Number)
}

// JSON returns the JSON form of the message.
func (m Message) JSON() ([]byte, error) {
	if m.Err != nil {
		return nil, m.Err
	}
	if m.Partial {
		return protocol.DecodePartial(m.Data)
	}
	return m.Type.Decode(m.Data)
}

// Check returns the findings of the message.
func (m Message) Check() []diag.Finding {
	if errors.Is(m.Err, capture.ErrICV) {
		return m.Findings
	}
	if m.Err != nil {
		return []diag.Finding{
			{Severity: diag.SeverityError, Rule: "capture.sigcomp", Message: m.Err.Error(), Clause: "RFC 3320 §8.7"},
		}
	}
	if m.Partial {
		return slices.Concat(m.Findings, protocol.CheckPartial(m.Data))
	}
	return slices.Concat(m.Findings, m.Type.Check(m.Data))
}

// Surplus returns how many octets of Data a decoder leaves out.
func (m Message) Surplus() int {
	if m.Type != protocol.SIP {
		return 0
	}
	return siptext.Surplus(m.Data)
}

// Title returns a few words that say what the message is.
func (m Message) Title() string {
	if errors.Is(m.Err, capture.ErrICV) {
		return "ESP failure"
	}
	if m.Err != nil {
		return "SigComp failure"
	}
	return m.Type.Title(m.Data)
}
