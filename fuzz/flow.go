package fuzz

import (
	"slices"
	"strings"
	"unicode"

	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/sip/flow"
)

// FuzzFlow is the target for the checker of flows. Its data is a script of
// messages, as in sip/flow/testdata.
func FuzzFlow(data []byte) int {
	steps := flowtest.Parse(string(data))
	if len(steps) == 0 {
		return fuzztest.Refused
	}
	password := func(string, sip.Auth) (string, bool) { return "secret", true }
	for _, c := range []flow.Checker{{}, {Complete: true, Password: password}} {
		plain := judgeFlow(&c, steps)
		c.Profile = flow.IMS
		all := judgeFlow(&c, steps)
		isIMS := func(f flow.Finding) bool {
			return strings.HasPrefix(f.Rule, "ims.") || f.Rule == "flow.gap" && strings.HasPrefix(f.Clause, "TS 24.229")
		}
		rest := slices.DeleteFunc(all, isIMS)
		fuzztest.Require(slices.Equal(plain, rest), "the IMS profile changes what the RFCs' rules find")
	}

	// A log has no addresses. A simulator knows the senders.
	for i := range steps {
		steps[i].Observation = flow.Observation{ID: i, Data: steps[i].Data}
	}
	judgeFlow(&flow.Checker{Profile: flow.IMS}, steps)
	for i := range steps {
		steps[i].Sender = flow.Sender(len(steps[i].Name) % 3)
	}
	judgeFlow(&flow.Checker{Profile: flow.IMS, Complete: true}, steps)
	return fuzztest.Accepted
}

// judgeFlow adds each message twice, and closes the checker.
func judgeFlow(c *flow.Checker, steps []flowtest.Step) []flow.Finding {
	var all []flow.Finding
	for _, s := range steps {
		var findings []flow.Finding
		fuzztest.Lend(s.Data, func(loan []byte) {
			o := s.Observation
			o.Data = loan
			findings = c.Add(o)
		})
		byOffset := func(a, b flow.Finding) int { return a.Offset - b.Offset }
		fuzztest.Require(slices.IsSortedFunc(findings, byOffset), "findings are out of order: %v", findings)
		for _, f := range findings {
			fuzztest.Require(f.ID == s.ID, "message %d has a finding of another: %v", s.ID, f)
		}
		all = append(all, findings...)

		again := c.Add(s.Observation)
		original, isRepeat := c.Retransmission()
		fuzztest.Require(again == nil && isRepeat && original <= s.ID, "message %d is judged twice", s.ID)
	}
	all = append(all, c.Close()...)
	for _, f := range all {
		fuzztest.Require(0 <= f.Offset && f.Offset <= len(steps[f.ID].Data), "a finding is outside its message: %v", f)
		fuzztest.Require(flow.NoID <= f.Earlier && f.Earlier < f.ID, "%d is not before %d: %v", f.Earlier, f.ID, f)
		fuzztest.Require(f.Rule != "" && f.Clause != "" && f.Message != "", "a finding is not whole: %v", f)
		fuzztest.Require(!strings.ContainsFunc(f.Message, unicode.IsControl), "a control character in %q", f.Message)
	}
	return all
}
