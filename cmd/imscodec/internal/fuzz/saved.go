package fuzz

import (
	"bytes"
	"errors"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/judge"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/record"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// FuzzSaved is the target for messages, logs and JSON as people save them.
func FuzzSaved(data []byte) int {
	for _, err := range (record.Encoder{}).Encode(bytes.NewReader(data)) {
		_, placed := errors.AsType[*record.Error](err)
		fuzztest.Require(err == nil || placed, "an error in JSON has no line: %v", err)
	}

	var f *saved.File
	var messages []saved.Message
	fuzztest.Lend(data, func(loan []byte) {
		var err error
		if f, err = saved.Read(loan, ""); err != nil {
			return
		}
		for m := range f.Messages {
			m.Data = bytes.Clone(m.Data)
			messages = append(messages, m)
		}
	})
	if f == nil {
		return fuzztest.Refused
	}
	fuzztest.Require(len(messages) > 0 || f.Lost != nil, "there is neither a message nor an error")
	if t := protocol.Detect(data); t != "" && !f.Hex && len(t.Check(data)) == 0 {
		fuzztest.Require(f.Repairs == 0 && f.Skipped == 0 && len(messages) == 1,
			"a faultless message is split or repaired: %v", f.Repairs)
	}
	lines := bytes.Count(data, []byte("\n")) + bytes.Count(data, []byte("\r")) + 1
	for _, m := range messages {
		fuzztest.Require(f.Hex || f.Repairs != 0 || bytes.Contains(data, m.Data), "a change is not reported: %q",
			m.Data)
		for _, at := range m.Origins {
			fuzztest.Require(at.Line >= 1 && at.Line <= lines+1 && at.Column >= 1, "%v is outside the file", at)
		}
		if m.Type != "" {
			requireJudged(input.Message{Type: m.Type, Data: m.Data, Line: m.Line, Origins: m.Origins, Partial: m.Partial})
		}
	}
	return fuzztest.Accepted
}

func requireJudged(m input.Message) {
	findings := m.Check()
	requirePrintable([]byte(report.Text(new(judge.Judge).Add(m, judge.Alone(m)))))
	_, err := m.JSON()
	fuzztest.Require(err == nil && !m.Partial || diag.FirstError(findings) != nil,
		"a partial or undecodable message passes: %q", m.Data)
}
