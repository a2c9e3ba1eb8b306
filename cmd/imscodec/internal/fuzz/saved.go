package fuzz

import (
	"bytes"
	"errors"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/record"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// FuzzSaved is the target for files of messages and of JSON as people save them.
func FuzzSaved(data []byte) int {
	for _, err := range (record.Encoder{}).Encode(bytes.NewReader(data)) {
		_, placed := errors.AsType[*record.Error](err)
		fuzztest.Require(err == nil || placed, "an error in JSON has no line: %v", err)
	}

	var f saved.File
	var err error
	fuzztest.Lend(data, func(loan []byte) {
		f, err = saved.Read(loan, "")
		for i := range f.Messages {
			f.Messages[i].Data = bytes.Clone(f.Messages[i].Data)
		}
	})
	if err != nil {
		return fuzztest.Refused
	}
	fuzztest.Require(len(f.Messages) > 0, "there is neither a message nor an error")
	if t := protocol.Detect(data); t != "" && !f.Hex && len(t.Check(data)) == 0 {
		fuzztest.Require(f.Repairs == 0 && len(f.Messages) == 1, "a faultless message is split or repaired: %v",
			f.Repairs)
	}
	for _, m := range f.Messages {
		fuzztest.Require(f.Hex || f.Repairs != 0 || bytes.Contains(data, m.Data), "a change is not reported: %q",
			m.Data)
		if m.Type != "" {
			m := input.Message{Type: m.Type, Data: m.Data, Line: m.Line}
			requirePrintable([]byte(report.Text(m, m.Check())))
		}
	}
	return fuzztest.Accepted
}
