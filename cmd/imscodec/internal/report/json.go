package report

import (
	"encoding/json"
	"io"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/diag"
)

type jsonFinding struct {
	File string        `json:"file"`
	Type protocol.Type `json:"type"`
	// Index counts the messages of a file that is not a capture.
	Index int `json:"index,omitzero"`
	Packet
	Line   int `json:"line,omitzero"`
	Column int `json:"column,omitzero"`
	diag.Finding
}

// JSON writes one object a line for each finding.
func JSON(w io.Writer, m input.Message, findings []diag.Finding) error {
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	for _, f := range findings {
		f.Message, f.Path = printable.String(f.Message), printable.String(f.Path)
		record := jsonFinding{File: printable.String(m.File), Type: m.Type, Packet: PacketOf(m.Place), Finding: f}
		if m.Place == nil {
			record.Index = m.Number
		}
		if IsText(m) {
			record.Line, record.Column, _ = position(m, f.Offset)
		}
		if err := out.Encode(record); err != nil {
			return err
		}
	}
	return nil
}
