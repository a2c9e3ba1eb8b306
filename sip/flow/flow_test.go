package flow_test

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/sip/flow"
)

// The correct flows, each as the names of its scripts in testdata.
const (
	registration = "registration"
	renewal      = "registration renewal"
	refusal      = "refusal"
	originating  = "registration originating"
	terminating  = "registration terminating"
	cancelled    = "cancelled"
	direct       = "direct"
	forked       = "forked"
	crossing     = "crossing"
	spiral       = "spiral"
	b2bua        = "b2bua"
)

var correctFlows = []string{renewal, refusal, originating, terminating, cancelled, direct, forked, crossing, spiral, b2bua}

// ueAddress is that of the UE in the flows that have one.
var ueAddress = netip.MustParseAddr("192.0.2.10")

type steps = []flowtest.Step

func load(t testing.TB, names string) steps {
	t.Helper()
	var script []byte
	for name := range strings.FieldsSeq(names) {
		text := string(codectest.Read(t, "testdata/"+name+".flow"))
		script = append(script, text[strings.Index(text, "=== "):]...)
	}
	return flowtest.Parse(string(script))
}

func password(string, sip.Auth) (string, bool) { return "secret", true }

// A view is a way in which a flow reaches a Checker.
type view string

const (
	asCapture view = "capture" // with addresses, times and protection
	asLog     view = "log"     // the messages alone
	asLive    view = "live"    // complete, and with the senders, as in a simulator
)

var views = []view{asCapture, asLog, asLive}

// judge returns all findings of a flow, with the IMS profile.
func judge(list steps, v view) []flow.Finding {
	return judgeWith(flow.Checker{Profile: flow.IMS, Password: password}, list, v)
}

func judgeWith(c flow.Checker, list steps, v view) []flow.Finding {
	c.Complete = v == asLive
	var findings []flow.Finding
	for _, s := range list {
		o := s.Observation
		switch {
		case v == asLog:
			o = flow.Observation{ID: o.ID, Data: o.Data}
		case v == asLive && o.Src.Addr() == ueAddress:
			o.Sender = flow.SenderUE
		case v == asLive && o.Dst.Addr() == ueAddress:
			o.Sender = flow.SenderNetwork
		}
		findings = append(findings, c.Add(o)...)
	}
	return append(findings, c.Close()...)
}

// nameOf returns the name of the message with an ID, or "".
func nameOf(list steps, id int) string {
	i := slices.IndexFunc(list, func(s flowtest.Step) bool { return s.ID == id })
	if i < 0 {
		return ""
	}
	return list[i].Name
}

// describe shows a finding with the name of its message.
func describe(list steps, f flow.Finding) string {
	return fmt.Sprintf("%s: %v", nameOf(list, f.ID), f.Finding)
}

func TestCorrectFlows(t *testing.T) {
	for _, name := range correctFlows {
		list := load(t, name)
		for _, s := range list {
			for _, f := range sip.Check(s.Data) {
				if f.Severity == diag.SeverityError {
					t.Errorf("%s: %s is not correct by itself: %v", name, s.Name, f)
				}
			}
		}
		for _, v := range views {
			for _, f := range judge(list, v) {
				t.Errorf("%s, %s: %s", name, v, describe(list, f))
			}
		}
	}
}
