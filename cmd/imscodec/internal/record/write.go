// Package record writes the records of "decode --json", and encodes them again.
package record

import (
	"bufio"
	"bytes"
	"encoding/json"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

type record struct {
	Type string `json:"type"`
	report.Packet
	Error string          `json:"error,omitzero"`
	Value json.RawMessage `json:"value,omitzero"`
}

// Write writes one line for a message: with its JSON form, or else with the
// reason why it has none.
func Write(w *bufio.Writer, m input.Message, value []byte, failure error) error {
	r := record{Type: string(m.Type), Packet: report.PacketOf(m.Place)}
	if failure != nil {
		r.Error = printable.String(failure.Error())
	}
	line := bytes.NewBuffer(w.AvailableBuffer())
	out := json.NewEncoder(line)
	out.SetEscapeHTML(false)
	if err := out.Encode(r); err != nil {
		return err
	}
	if failure == nil {
		// The value goes in as it is, to spare encoding/json a second scan of it.
		line.Truncate(line.Len() - len("}\n"))
		line.WriteString(`,"value":`)
		line.Write(value)
		line.WriteString("}\n")
	}
	_, err := w.Write(line.Bytes())
	return err
}
