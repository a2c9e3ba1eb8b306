package fuzz

import (
	"bytes"
	"errors"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/ladder"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/record"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// FuzzCapture is the target for pcap and pcapng files, and for what the command
// prints of their messages.
func FuzzCapture(data []byte) int {
	if !capture.IsFile(data) {
		return fuzztest.Refused
	}
	var shown bytes.Buffer
	text, page := ladder.NewText(&shown), ladder.NewHTML(&shown, "")
	messages, lastFrame := 0, 0
	result, err := input.Read("", bytes.NewReader(data), input.Options{}, func(m input.Message) error {
		messages, lastFrame = messages+1, max(lastFrame, m.Number)
		fuzztest.Require(m.Number > 0 && m.Place.Src.IsValid() && m.Place.Dst.IsValid(), "a message has no place: %v",
			m.Place)
		findings := m.Check()
		shown.WriteString(report.Text(m, findings))
		fuzztest.Require(text.Add(m, findings) == nil && page.Add(m, findings) == nil, "a ladder refuses a message")
		return nil
	})
	fuzztest.Require(text.Close() == nil && page.Close() == nil, "a ladder cannot be drawn")
	fuzztest.Require(result.Capture.Messages == messages && result.Capture.Frames >= lastFrame,
		"the summary miscounts: %v", result.Capture)
	requirePrintable(shown.Bytes())
	if err != nil || messages == 0 {
		return fuzztest.Refused
	}
	return fuzztest.Accepted
}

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

func requirePrintable(text []byte) {
	for _, line := range bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\t' }) {
		fuzztest.Require(printable.String(string(line)) == string(line), "a control character is shown raw: %q", line)
	}
}
