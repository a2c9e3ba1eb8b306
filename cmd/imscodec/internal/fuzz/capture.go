package fuzz

import (
	"bytes"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/judge"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/ladder"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sip/flow"
)

const pageEvery = 8

// FuzzCapture is the target for pcap and pcapng files with all their
// encapsulations and ESP, and for what the command prints of their messages.
func FuzzCapture(data []byte) int {
	if !capture.IsFile(data) {
		return fuzztest.Refused
	}
	keys := input.Keys{CK: &[16]byte{1}, IK: &[16]byte{2}, K: &[16]byte{3}}
	var shown bytes.Buffer
	// A page costs more than all the rest, so only some inputs get one.
	drawing := ladder.NewText(&shown, false)
	if len(data)%pageEvery == 0 {
		drawing = ladder.NewHTML(&shown, "")
	}
	j := judge.Judge{Checker: flow.Checker{Profile: flow.IMS}}
	var recording ladder.Recording
	messages, lastFrame := 0, 0
	result, err := input.Read("", bytes.NewReader(data), input.Options{Keys: keys}, func(m input.Message) error {
		messages, lastFrame = messages+1, max(lastFrame, m.Number)
		fuzztest.Require(m.Number > 0 && m.Place.Src.IsValid() && m.Place.Dst.IsValid(), "a message has no place: %v",
			m.Place)
		v := j.Add(m, judge.Alone(m))
		shown.WriteString(report.Text(v))
		step, ok := recording.Step(v)
		fuzztest.Require(ok && drawing.Add(step) == nil, "a ladder refuses a message")
		return nil
	})
	fuzztest.Require(drawing.Close(nil, nil) == nil, "a ladder cannot be drawn")
	fuzztest.Require(result.Capture.Messages == messages && result.Capture.Frames >= lastFrame,
		"the summary miscounts: %v", result.Capture)
	shown.WriteString(result.Capture.String())
	requirePrintable(shown.Bytes())
	if err != nil || messages == 0 {
		return fuzztest.Refused
	}
	return fuzztest.Accepted
}

func requirePrintable(text []byte) {
	for _, line := range bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\t' }) {
		fuzztest.Require(printable.String(string(line)) == string(line), "a control character is shown raw: %q", line)
	}
}
