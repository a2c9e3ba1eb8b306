package judge

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
)

// maxRegisters is how many of the latest REGISTER requests are remembered, at least.
const maxRegisters = 1 << 15

// registers remembers where REGISTER requests were, in two generations. They
// are the messages that can get a late verdict.
type registers struct {
	file       string
	young, old map[int]input.Message
}

func (r *registers) add(id int, m input.Message) {
	r.file = m.File
	start := siptext.FirstLine(m.Data)
	if !bytes.HasPrefix(start, []byte("REGISTER ")) {
		return
	}
	if r.young == nil || len(r.young) == maxRegisters {
		r.young, r.old = make(map[int]input.Message), r.young
	}
	const longest = 256
	callID := siptext.Header(m.Data, "Call-ID")
	m.Data = fmt.Appendf(nil, "%.*s\r\nCall-ID: %.*s\r\n\r\n", longest, start, longest, callID)
	m.Findings, m.Origins = nil, slices.Clone(m.Origins[:min(len(m.Origins), 1)])
	r.young[id] = m
}

// get returns a message, or only its number if it has been forgotten.
func (r *registers) get(id int) input.Message {
	if m, ok := r.young[id]; ok {
		return m
	}
	if m, ok := r.old[id]; ok {
		return m
	}
	ref := refOf(id)
	m := input.Message{File: r.file, Number: ref.Number, Type: protocol.SIP}
	if ref.Unit == report.UnitLine {
		m.Line = ref.Number
	}
	return m
}
