package sdp_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
)

// describe returns a description with the given lines after t=. A "|" ends a line.
func describe(t *testing.T, lines string) *sdp.Message {
	t.Helper()
	text := "v=0|o=- 1 99 IN IP4 192.0.2.1|s=-|c=IN IP4 192.0.2.1|t=0 0|" + lines + "|"
	m, err := sdp.Decode([]byte(strings.ReplaceAll(text, "|", "\r\n")))
	require.NoError(t, err)
	return m
}

func newSession(t *testing.T, lines string) *sdp.Session {
	t.Helper()
	return &sdp.Session{Local: describe(t, lines)}
}

// expectMedia compares the lines of m after t=, and has Check judge m.
func expectMedia(t *testing.T, m *sdp.Message, want string) {
	t.Helper()
	wire, err := sdp.Encode(m)
	require.NoError(t, err)
	_, got, _ := strings.Cut(strings.TrimSpace(string(wire)), "t=0 0\r\n")
	require.Empty(t, cmp.Diff(strings.Split(want, "|"), strings.Split(got, "\r\n")))
	require.Empty(t, codectest.Errors(wire, sdp.Check(wire)))
}

// negotiate runs one exchange.
func negotiate(t *testing.T, offerer, answerer *sdp.Session) (offer, answer *sdp.Message) {
	t.Helper()
	offer, err := offerer.Offer()
	require.NoError(t, err)
	answer, err = answerer.Answer(offer)
	require.NoError(t, err)
	require.NoError(t, offerer.Accept(answer))
	return offer, answer
}

func expectRefusal(t *testing.T, err, kind error, path string) {
	t.Helper()
	require.ErrorIs(t, err, kind)
	refusal, ok := errors.AsType[*diag.Error](err)
	require.True(t, ok)
	require.Equal(t, path, refusal.Path)
}

// The exchanges of RFC 3264 §10.1.
func TestSessionAddsStream(t *testing.T) {
	const events = " RTP/AVP 110|a=rtpmap:110 telephone-event/8000"
	alice := newSession(t, "m=audio 49170 RTP/AVP 0|m=video 51372 RTP/AVP 31|m=video 53000 RTP/AVP 32")
	bob := newSession(t, "m=audio 49920 RTP/AVP 0|m=video 53000 RTP/AVP 32")
	_, answer := negotiate(t, alice, bob)
	expectMedia(t, answer, "m=audio 49920 RTP/AVP 0|m=video 0 RTP/AVP 31|m=video 53000 RTP/AVP 32")

	bob.Local.Media[0].Port = 65422
	bob.Local.Media = append(bob.Local.Media, describe(t, "m=audio 51434"+events+"|a=recvonly").Media...)
	alice.Local.Media = append(alice.Local.Media, describe(t, "m=audio 53122"+events).Media...)
	offer, answer := negotiate(t, bob, alice)
	const video = "|m=video 0 RTP/AVP 31|m=video 53000 RTP/AVP 32|"
	expectMedia(t, offer, "m=audio 65422 RTP/AVP 0"+video+"m=audio 51434"+events+"|a=recvonly")
	expectMedia(t, answer, "m=audio 49170 RTP/AVP 0"+video+"m=audio 53122"+events+"|a=sendonly")
}

// A rejected stream needs its rtpmap and an address too (RFC 8866 §5.7, §6.6).
func TestAnswerRejectsStream(t *testing.T) {
	const audio = "m=audio 2 RTP/AVP 0|c=IN IP4 192.0.2.1"
	bob := newSession(t, audio)
	bob.Local.Connection = nil
	_, answer := negotiate(t, newSession(t, audio+"|m=video 4 RTP/AVP 97 31|a=rtpmap:97 H264/90000|a=sendonly"), bob)
	expectMedia(t, answer, audio+"|m=video 0 RTP/AVP 97|c=IN IP4 192.0.2.1|a=rtpmap:97 H264/90000")
}

// The exchanges of RFC 3264 §10.2.
func TestSessionLocksCodec(t *testing.T) {
	alice, bob := newSession(t, "m=audio 62986 RTP/AVP 0 4 18|a=inactive"), newSession(t, "m=audio 54344 RTP/AVP 4 0|a=sendrecv")
	_, answer := negotiate(t, alice, bob)
	expectMedia(t, answer, "m=audio 54344 RTP/AVP 0 4|a=inactive")

	alice.Local.Media[0].Formats = []string{"4"}
	alice.Local.Media[0].Attributes.Set("sendrecv", "")
	offer, answer := negotiate(t, alice, bob)
	expectMedia(t, offer, "m=audio 62986 RTP/AVP 4|a=sendrecv")
	expectMedia(t, answer, "m=audio 54344 RTP/AVP 4|a=sendrecv")
}

// The version rises by one exactly when the description changes (RFC 3264 §8).
func TestSessionVersion(t *testing.T) {
	alice, bob := newSession(t, "m=audio 2 RTP/AVP 0"), newSession(t, "m=audio 4 RTP/AVP 0")
	for _, step := range []struct {
		edit func()
		want string
	}{
		{func() {}, "99 99"},
		{func() {}, "99 99"},
		{func() { alice.Local.Media[0].Port = 6 }, "100 99"},
		{func() { alice.Local.Media[0].Attributes.Set("sendonly", "") }, "101 100"},
		{func() { alice.Local.Media[0].Port = 0 }, "102 101"},
	} {
		step.edit()
		offer, answer := negotiate(t, alice, bob)
		require.Equal(t, step.want, offer.Origin.SessionVersion+" "+answer.Origin.SessionVersion)
	}
}

// RFC 3264 §6.1.
func TestAnswerDirection(t *testing.T) {
	directions := []sdp.Direction{sdp.DirectionSendRecv, sdp.DirectionSendOnly, sdp.DirectionRecvOnly, sdp.DirectionInactive}
	for offered, answers := range map[string][]sdp.Direction{
		"sendrecv": directions,
		"sendonly": {sdp.DirectionRecvOnly, sdp.DirectionInactive, sdp.DirectionRecvOnly, sdp.DirectionInactive},
		"recvonly": {sdp.DirectionSendOnly, sdp.DirectionSendOnly, sdp.DirectionInactive, sdp.DirectionInactive},
		"inactive": {sdp.DirectionInactive, sdp.DirectionInactive, sdp.DirectionInactive, sdp.DirectionInactive},
	} {
		for i, own := range directions {
			for _, form := range []string{"a=%s|m=audio 2 RTP/AVP 0", "m=audio 2 RTP/AVP 0|a=%s"} {
				_, answer := negotiate(t, newSession(t, fmt.Sprintf(form, offered)), newSession(t, fmt.Sprintf(form, own)))
				require.Equal(t, answers[i], answer.Direction(0), "%s to %s", own, offered)
			}
		}
	}
}

func TestAnswerFormats(t *testing.T) {
	const (
		amr     = "m=audio 2 RTP/AVP 97|a=rtpmap:97 AMR/8000/1"
		h264    = "m=video 2 RTP/AVP 97|a=rtpmap:97 H264/90000"
		dtmf    = "|a=rtpmap:101 telephone-event/8000"
		changes = "; mode-change-period=2; mode-change-capability=2; mode-change-neighbor=1"
	)
	gateway := func(format, modes string) string {
		return "|a=rtpmap:" + format + " AMR/8000/1|a=fmtp:" + format + " mode-set=" + modes + changes
	}
	for name, test := range map[string]struct{ offer, local, want string }{ // no want means a refusal
		"the offer's numbers and order": {
			"m=audio 2 RTP/AVP 8 101 0" + dtmf,
			"m=audio 4 RTP/AVP 0 8 96|a=rtpmap:96 TELEPHONE-EVENT/8000/1|a=fmtp:96 0-15|a=ptime:20",
			"m=audio 4 RTP/AVP 8 101 0" + dtmf + "|a=fmtp:101 0-15|a=ptime:20",
		},
		"a static type renumbered": {
			"m=audio 2 RTP/AVP 96|a=rtpmap:96 PCMU/8000", "m=audio 4 RTP/AVP 0", "m=audio 4 RTP/AVP 96|a=rtpmap:96 PCMU/8000",
		},
		"no RTP":          {"m=image 2 udptl t38", "m=image 4 udptl t38", "m=image 4 udptl t38"},
		"only events":     {"m=audio 2 RTP/AVP 8 101" + dtmf, "m=audio 4 RTP/AVP 0 101" + dtmf, ""},
		"other transport": {"m=audio 2 RTP/SAVP 0", "m=audio 4 RTP/AVP 0", ""},
		"other channels":  {amr, "m=audio 2 RTP/AVP 97|a=rtpmap:97 AMR/8000/2", ""},
		"RFC 3264 6.2 multicast": {
			"m=audio 2 RTP/AVP 0|c=IN IP4 233.252.0.1/127|a=ptime:30|a=recvonly", "m=audio 4 RTP/AVP 0|a=ptime:20",
			"m=audio 2 RTP/AVP 0|c=IN IP4 233.252.0.1/127|a=ptime:30|a=recvonly",
		},
		"RFC 4867 8.3.3 two gateways": {
			"m=audio 2 RTP/AVP 97 98 99" + gateway("97", "0,2,5,7") + gateway("98", "0,2,3,6") + gateway("99", "0,2,3,4"),
			"m=audio 4 RTP/AVP 96 97" + gateway("96", "0,2,3,4") + gateway("97", "0,2,3,6"),
			"m=audio 4 RTP/AVP 98 99" + gateway("98", "0,2,3,6") + gateway("99", "0,2,3,4"),
		},
		"RFC 4867 8.3.3 one gateway": {
			amr + "|a=fmtp:97 mode-change-capability=2",
			"m=audio 4 RTP/AVP 96" + gateway("96", "0,2,4,7"), "m=audio 4 RTP/AVP 97" + gateway("97", "0,2,4,7"),
		},
		"AMR modes echoed":      {amr + "|a=fmtp:97 mode-set=7", amr, amr + "|a=fmtp:97 mode-set=7"},
		"AMR period not kept":   {amr, "m=audio 4 RTP/AVP 96" + gateway("96", "7"), ""},
		"AMR other alignment":   {amr + "|a=fmtp:97 octet-align=1", amr, ""},
		"H.264 default profile": {h264, h264 + "|a=fmtp:97 profile-level-id=42000a", h264 + "|a=fmtp:97 profile-level-id=42000a"},
		"H.264 other profile":   {h264 + "|a=fmtp:97 profile-level-id=640c1f", h264, ""},
		"H.264 other mode":      {h264 + "|a=fmtp:97 packetization-mode=1", h264, ""},
	} {
		t.Run(name, func(t *testing.T) {
			answer, err := newSession(t, test.local).Answer(describe(t, test.offer))
			if test.want == "" {
				expectRefusal(t, err, diag.ErrNonconforming, "Media")
				return
			}
			require.NoError(t, err)
			expectMedia(t, answer, test.want)
		})
	}
}

// A payload type keeps its meaning throughout a session (RFC 3264 §8.3.2).
func TestOfferKeepsPayloadTypes(t *testing.T) {
	alice := newSession(t, "m=audio 2 RTP/AVP 96 97|a=rtpmap:96 EVS/16000|a=rtpmap:97 AMR/8000")
	bob := newSession(t, "m=audio 4 RTP/AVP 100 8|a=rtpmap:100 AMR/8000")
	negotiate(t, alice, bob)
	offer, _ := negotiate(t, bob, alice)
	expectMedia(t, offer, "m=audio 4 RTP/AVP 97|a=rtpmap:97 AMR/8000")

	bob.Local = describe(t, "m=audio 4 RTP/AVP 96 100|a=rtpmap:96 AMR-WB/16000|a=rtpmap:100 AMR/8000")
	offer, _ = negotiate(t, bob, alice)
	expectMedia(t, offer, "m=audio 4 RTP/AVP 98 97|a=rtpmap:98 AMR-WB/16000|a=rtpmap:97 AMR/8000")
}

// The exchanges of RFC 3312 §13.1.
func TestPreconditionsEndToEnd(t *testing.T) {
	status := func(current string) string {
		return "m=audio 2 RTP/AVP 0|a=curr:qos e2e " + current + "|a=des:qos mandatory e2e sendrecv"
	}
	a, b := newSession(t, status("none")), newSession(t, "m=audio 2 RTP/AVP 0")
	require.False(t, b.PreconditionsMet())
	_, answer := negotiate(t, a, b)
	expectMedia(t, answer, status("none")+"|a=conf:qos e2e recv")

	a.Local.Media[0].Attributes.Set("curr", "qos e2e send")
	b.Local.Media[0].Attributes.Set("curr", "qos e2e send")
	require.False(t, a.PreconditionsMet() || b.PreconditionsMet())
	offer, answer := negotiate(t, a, b)
	expectMedia(t, offer, status("send"))
	expectMedia(t, answer, status("sendrecv"))
	require.True(t, a.PreconditionsMet() && b.PreconditionsMet())
}

func segmented(local, remote, remoteStrength string) string {
	return "|a=curr:qos local " + local + "|a=curr:qos remote " + remote +
		"|a=des:qos mandatory local sendrecv|a=des:qos " + remoteStrength + " remote sendrecv"
}

// The exchanges of RFC 3312 §13.2.
func TestPreconditionsSegmented(t *testing.T) {
	a := newSession(t, "m=audio 20000 RTP/AVP 0 8"+segmented("sendrecv", "none", "mandatory"))
	b := newSession(t, "m=audio 30000 RTP/AVP 0 8|a=curr:qos local sendrecv")
	_, answer := negotiate(t, a, b)
	expectMedia(t, answer, "m=audio 30000 RTP/AVP 0 8"+segmented("sendrecv", "sendrecv", "mandatory"))
	require.True(t, b.PreconditionsMet())

	a.Local.Media[0].Formats = []string{"0"}
	offer, _ := negotiate(t, a, b)
	expectMedia(t, offer, "m=audio 20000 RTP/AVP 0"+segmented("sendrecv", "sendrecv", "mandatory"))
}

// An answerer may raise a strength, and never lowers one (RFC 3312 §5.2).
func TestPreconditionsUpgraded(t *testing.T) {
	const audio = "m=audio 2 RTP/AVP 0"
	a, b := newSession(t, audio+segmented("none", "none", "optional")), newSession(t, audio+segmented("none", "none", "none"))
	_, answer := negotiate(t, a, b)
	expectMedia(t, answer, audio+segmented("none", "none", "mandatory")+"|a=conf:qos remote sendrecv")

	a.Local.Media[0].Attributes.Set("curr", "qos local sendrecv")
	offer, answer := negotiate(t, a, b)
	expectMedia(t, offer, audio+segmented("sendrecv", "none", "mandatory"))
	expectMedia(t, answer, audio+segmented("none", "sendrecv", "mandatory"))
	require.False(t, b.PreconditionsMet())
	b.Local.Media[0].Attributes.Set("curr", "qos local sendrecv")
	require.True(t, b.PreconditionsMet())

	// Strengths that differ take a line for each way, as the answerer sees it.
	_, answer = negotiate(t, newSession(t, audio+"|a=curr:qos e2e none|a=des:qos optional e2e send|a=des:qos none e2e recv"), newSession(t, audio))
	expectMedia(t, answer, audio+"|a=curr:qos e2e none|a=des:qos none e2e send|a=des:qos optional e2e recv")

	// A peer without preconditions gets none.
	_, answer = negotiate(t, newSession(t, audio), newSession(t, audio+segmented("none", "none", "optional")))
	expectMedia(t, answer, audio)
}

func TestSessionRefusals(t *testing.T) {
	const audio, video = "m=audio 2 RTP/AVP 0", "m=video 4 RTP/AVP 31"
	alice, bob := newSession(t, audio+"|"+video), newSession(t, audio+"|"+video)
	expectRefusal(t, alice.Accept(bob.Local), diag.ErrValue, "")
	_, first := negotiate(t, alice, bob)
	expectRefusal(t, alice.Accept(describe(t, audio)), diag.ErrNonconforming, "Media")
	expectRefusal(t, alice.Accept(describe(t, video+"|"+audio)), diag.ErrNonconforming, "Media[0]")
	for offer, path := range map[string]string{
		audio:                "Media",
		audio + "|m=video x": "Media[1]",
		audio + "|a=des:qos mandatory e2e up|" + video:       "Media[0]",
		audio + "|a=des:foo mandatory e2e sendrecv|" + video: "des", // RFC 3312 §9
	} {
		_, err := bob.Answer(describe(t, offer))
		expectRefusal(t, err, diag.ErrNonconforming, path)
	}
	_, err := bob.Answer(nil)
	expectRefusal(t, err, diag.ErrNonconforming, "")
	_, again := negotiate(t, alice, bob)
	require.Empty(t, cmp.Diff(first, again))

	_, err = new(sdp.Session).Offer()
	expectRefusal(t, err, diag.ErrValue, "Local.Origin")
	alice.Local.Media = nil
	_, err = alice.Offer()
	expectRefusal(t, err, diag.ErrValue, "Local.Media")
}

// A stream that was offered and refused is no part of the session (RFC 3261 §14.1).
func TestRefusedOfferIsForgotten(t *testing.T) {
	const audio = "m=audio 2 RTP/AVP 0"
	alice := newSession(t, audio)
	negotiate(t, alice, newSession(t, audio))
	alice.Local = describe(t, audio+"|m=video 4 RTP/AVP 31")
	_, err := alice.Offer()
	require.NoError(t, err)
	alice.Local = describe(t, audio)
	offer, _ := negotiate(t, alice, newSession(t, audio))
	expectMedia(t, offer, audio)
}

func TestAnswerRealOffers(t *testing.T) {
	for _, path := range codectest.Vectors(t, "sdp/volte-*-invite.sdp") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			offer, err := sdp.Decode(codectest.Read(t, path))
			require.NoError(t, err)
			network := newSession(t, "m=audio 2 RTP/AVP 96 97 98 0 8|a=rtpmap:96 AMR-WB/16000|a=rtpmap:97 AMR/8000|"+
				"a=fmtp:97 mode-change-capability=2|a=rtpmap:98 AMR-WB/16000|a=fmtp:98 octet-align=1"+segmented("none", "none", "optional"))
			_, answer := negotiate(t, &sdp.Session{Local: offer}, network)
			wire, err := sdp.Encode(answer)
			require.NoError(t, err)
			require.Empty(t, codectest.Errors(wire, sdp.Check(wire)))
			require.Subset(t, offer.Media[0].Formats, answer.Media[0].Formats)
			require.Equal(t, 2, answer.Media[0].Port)
		})
	}
}
