package report

import (
	"encoding/json"
	"io"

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
	Earlier jsonRef `json:"earlier,omitzero"`
}

type jsonRef struct {
	Frame int `json:"frame,omitzero"`
	Line  int `json:"line,omitzero"`
	Index int `json:"index,omitzero"`
}

func jsonRefOf(r Ref) jsonRef {
	switch r.Unit {
	case UnitFrame:
		return jsonRef{Frame: r.Number}
	case UnitLine:
		return jsonRef{Line: r.Number}
	}
	return jsonRef{Index: r.Number}
}

// JSON writes one object a line for each finding.
func JSON(w io.Writer, v Verdict) error {
	m := v.Message
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	for _, f := range v.Findings {
		f.Message, f.Path = printable.String(f.Message), printable.String(f.Path)
		record := jsonFinding{
			File: printable.String(m.File), Type: m.Type, Packet: PacketOf(m.Place),
			Finding: f.Finding, Earlier: jsonRefOf(f.Earlier),
		}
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
