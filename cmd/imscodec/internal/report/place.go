// Package report writes the findings of messages: for people, as JSON, and as
// a JUnit report.
package report

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/diag"
)

// A Packet is the JSON form of a place in a capture.
type Packet struct {
	Frame     int    `json:"frame,omitzero"`
	Time      string `json:"time,omitzero"`
	Src       string `json:"src,omitzero"`
	Dst       string `json:"dst,omitzero"`
	Transport string `json:"transport,omitzero"`
	SigComp   bool   `json:"sigcomp,omitzero"`
}

// PacketOf returns the JSON form of p, which is empty if p is nil.
func PacketOf(p *capture.Place) Packet {
	if p == nil {
		return Packet{}
	}
	packet := Packet{
		Frame: p.Frame, Src: capture.Address(p.Src), Dst: capture.Address(p.Dst), Transport: p.Transport,
		SigComp: p.SigComp,
	}
	if !p.Time.IsZero() {
		packet.Time = p.Time.UTC().Format(time.RFC3339Nano)
	}
	return packet
}

// Heading returns a line that says where a message is from and what it is.
func Heading(m input.Message) string {
	return printable.String(m.Name()+": "+m.Title()) + Route(m.Place)
}

// Route returns the time and the addresses of p in brackets, or "" if p is nil.
func Route(place *capture.Place) string {
	if place == nil {
		return ""
	}
	p := PacketOf(place)
	if p.SigComp {
		p.Transport += ", SigComp"
	}
	if p.Time != "" {
		p.Time += ", "
	}
	return fmt.Sprintf(" (%s%s → %s, %s)", p.Time, p.Src, p.Dst, p.Transport)
}

// IsText reports whether the findings of m are placed by line and column.
func IsText(m input.Message) bool {
	return !m.Type.IsBinary() && m.Err == nil && bytes.IndexByte(m.Data[:min(len(m.Data), 4)], 0) < 0 // not UTF-16
}

// position returns the line and the column of an offset, and the offset at which
// that line starts. Lines are the file's where the message is text of the file.
// Columns count octets from 1.
func position(m input.Message, offset int) (line, column, start int) {
	before := m.Data[:min(max(offset, 0), len(m.Data))]
	start = bytes.LastIndexByte(before, '\n') + 1
	index := bytes.Count(before, []byte("\n"))
	if len(m.Origins) == 0 {
		return max(m.Line, 1) + index, len(before) - start + 1, start
	}
	if index >= len(m.Origins) {
		return m.Origins[len(m.Origins)-1].Line + 1, 1, start
	}
	at := m.Origins[index].Add(len(before) - start)
	return at.Line, at.Column, start
}

// lineName returns "file:line:col", or "file#number:line:col" if the line is the
// message's and not the file's.
func lineName(m input.Message, line, column int) string {
	if m.Line > 0 {
		return fmt.Sprintf("%s:%d:%d", m.File, line, column)
	}
	return fmt.Sprintf("%s#%d:%d:%d", m.File, m.Number, line, column)
}

// Locate names the place of a decoder's error, with its line and column if it has them.
func Locate(m input.Message, err error) string {
	if e, ok := errors.AsType[*diag.Error](err); ok && e.Offset != diag.NoOffset && IsText(m) {
		line, column, _ := position(m, e.Offset)
		return lineName(m, line, column)
	}
	return m.Name()
}

// Sentence returns a finding as "severity: message [rule] (clause)".
func Sentence(f diag.Finding) string {
	return printable.String(fmt.Sprintf("%s: %s [%s] (%s)", f.Severity, f.Message, f.Rule, f.Clause))
}
