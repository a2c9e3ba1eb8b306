package flow_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/sip/flow"
)

func TestRetransmission(t *testing.T) {
	list := load(t, direct)
	first, other := list[0].Observation, list[1].Observation
	first.ID = 7
	elsewhere := first
	elsewhere.ID, elsewhere.Src = 8, other.Src

	var c flow.Checker
	_, ok := c.Retransmission()
	require.False(t, ok, "before any message")
	var got []int
	for _, o := range []flow.Observation{first, other, first, elsewhere, elsewhere, first} {
		c.Add(o)
		original, ok := c.Retransmission()
		require.Equal(t, original != flow.NoID, ok)
		got = append(got, original)
	}
	require.Equal(t, []int{flow.NoID, flow.NoID, 7, flow.NoID, 8, 7}, got)
}

func TestLooksLikeIMS(t *testing.T) {
	for name, want := range map[string]bool{registration: true, "originating": true, direct: false, cancelled: false} {
		var c flow.Checker
		for _, s := range load(t, name) {
			c.Add(s.Observation)
		}
		c.Close()
		require.Equal(t, want, c.LooksLikeIMS(), name)
	}
}

func TestCloseForgets(t *testing.T) {
	list := fires("", direct, "", set("bye-200", "CSeq", "6 BYE")).steps(t)
	var c flow.Checker
	require.Nil(t, c.Close())
	for range 2 {
		var findings []flow.Finding
		for _, s := range list {
			findings = append(findings, c.Add(s.Observation)...)
		}
		require.Len(t, append(findings, c.Close()...), 1)
	}
}

func TestAddKeepsNoData(t *testing.T) {
	for _, name := range correctFlows {
		c := flow.Checker{Profile: flow.IMS, Password: password, Complete: true}
		for _, s := range load(t, name) {
			require.Empty(t, c.Add(s.Observation), "%s: %s", name, s.Name)
			clear(s.Data)
		}
	}
}

func TestUnknownPassword(t *testing.T) {
	var users []string
	c := flow.Checker{Password: func(username string, challenge sip.Auth) (string, bool) {
		nonce, _ := challenge.Params.Get("nonce")
		users = append(users, username+" "+nonce)
		return "", false
	}}
	require.Empty(t, judgeWith(c, load(t, cancelled), asLog))
	require.Equal(t, []string{"alice n1"}, slices.Compact(users))
}

// TestWhatIsJudged has flows with a fault on either side of a limit, or of what can be known.
func TestWhatIsJudged(t *testing.T) {
	wrongCSeq := set("bye-200", "CSeq", "6 BYE")
	noRequest := swap("bye-200", "z9hG4bK-bye", "z9hG4bK-other")
	noise := func(data string) edit {
		return func(_ *testing.T, list steps) steps {
			return slices.Insert(list, 0, steps{{Observation: flow.Observation{ID: 999, Data: []byte(data)}}}...)
		}
	}
	routers := func(n int) edit {
		return set("invite", "Record-Route", strings.Repeat("<sip:p;lr>, ", n-1)+"<sip:p;lr>")
	}
	streams := func(n int) edit {
		return swap("update", "AVP 31", "AVP 31"+strings.Repeat("\nm=video 0 RTP/AVP 31", n-2))
	}
	realm := func(n int) edit {
		const others = len("n1" + "op" + "auth")
		return swap("invite-407", `realm="example.com"`, `realm="`+strings.Repeat("r", n-others)+`"`)
	}
	tests := []struct {
		variant
		in   view
		want []string
	}{
		{allows("a response after 4 minutes", direct, wrongCSeq, delay("bye-200", 4*time.Minute)), asCapture, []string{"flow.response-mirror"}},
		{allows("a response after an hour", direct, wrongCSeq, delay("bye-200", time.Hour)), asCapture, nil},
		{allows("the same, live", direct, wrongCSeq, delay("bye-200", time.Hour)), asLive, []string{"flow.response-mirror"}},
		{allows("a dialog after 2 hours", direct, until("bye"), set("bye", "CSeq", "1 BYE"), delay("bye", 2*time.Hour)), asCapture, []string{"flow.cseq-order"}},
		{allows("a dialog after 6 hours", direct, until("bye"), set("bye", "CSeq", "1 BYE"), delay("bye", 6*time.Hour)), asCapture, nil},
		{allows("after a keep-alive", direct, noRequest, noise("\r\n\r\n")), asLive, []string{"flow.response-via"}},
		{allows("after what cannot be read", direct, noRequest, noise("junk")), asLive, nil},
		{allows("a header that cannot be read", terminating, set("bye", "Route", "<")), asLive, nil},
		{allows("32 routers", terminating, until("invite-183"), routers(32)), asLive, []string{"flow.record-route"}},
		{allows("33 routers", terminating, until("invite-183"), routers(33)), asLive, nil},
		{allows("32 streams", direct, streams(32)), asLive, []string{"flow.answer-media"}},
		{allows("33 streams", direct, streams(33)), asLive, nil},
		{allows("a challenge of 2,048 octets", cancelled, until("second"), realm(2048)), asLive, []string{"flow.credentials"}},
		{allows("a challenge of 2,049 octets", cancelled, until("second"), realm(2049)), asLive, nil},
		{allows("a REGISTER from the network", registration, until("register"), cut("register", "Supported"), add("register", "Path: <sip:p;lr>")), asCapture, nil},
		{allows("a UE whose REGISTER was not seen", "originating", until("invite"), cut("invite", "b=AS")), asLog, []string{"ims.sdp-bandwidth"}},
		{allows("a sender that may be no UE", "originating", until("invite"), cut("invite", "b=AS"), cut("invite", "Security-Verify")), asLog, nil},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var got []string
			for _, f := range judge(test.steps(t), test.in) {
				got = append(got, f.Rule)
			}
			diff := cmp.Diff(test.want, got)
			if diff != "" {
				t.Errorf("rules (-want +got):\n%s", diff)
			}
		})
	}
}
