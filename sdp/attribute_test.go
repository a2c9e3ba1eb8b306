package sdp_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/sdp"
)

func TestEditAttributes(t *testing.T) {
	remove := func(list *sdp.Attributes, name, _ string) { list.Delete(name) }
	add, set := (*sdp.Attributes).Add, (*sdp.Attributes).Set
	for _, test := range []struct {
		edit                   func(list *sdp.Attributes, name, value string)
		attribute, from, after string
	}{
		{add, "x:2", "a=x:1", "a=x:1|a=x:2"},
		{add, "curr:qos local none", "a=x", "a=x|a=curr:qos local none"},
		{remove, "x", "a=x:1|a=X|a=x:2", "a=X"},
		{set, "ptime:20", "a=x", "a=x|a=ptime:20"},
		{set, "ptime:20", "a=ptime:10|a=x|a=ptime:30", "a=ptime:20|a=x"},
		{set, "inactive", "a=sendrecv|a=x", "a=inactive|a=x"},
		{set, "fmtp:97 c", "a=fmtp:96 a|a=fmtp:97 b", "a=fmtp:96 a|a=fmtp:97 c"},
		{set, "curr:qos local send", "a=curr:qos local none|a=curr:qos remote none", "a=curr:qos local send|a=curr:qos remote none"},
		{set, "des:qos mandatory e2e send", "a=des:qos optional e2e sendrecv", "a=des:qos mandatory e2e send|a=des:qos optional e2e recv"},
	} {
		original := describe(t, test.from).Attributes
		list := original
		name, value, _ := strings.Cut(test.attribute, ":")
		test.edit(&list, name, value)
		require.Empty(t, cmp.Diff(describe(t, test.after).Attributes, list), test.attribute)
		require.Empty(t, cmp.Diff(describe(t, test.from).Attributes, original), test.attribute)
	}
}

// RFC 3551 §6 and RFC 8866 §6.6.
func TestLookUpFormat(t *testing.T) {
	m := describe(t, "m=audio 2 RTP/AVP 8 10 97 3 98|a=rtpmap:97 AMR/8000/1|a=fmtp:97 octet-align=1|a=rtpmap:3 X/1|m=image 4 udptl 8")
	audio := &m.Media[0]
	for format, want := range map[string]sdp.RTPMap{
		"8":  {PayloadType: 8, Encoding: "PCMA", ClockRate: 8000},
		"10": {PayloadType: 10, Encoding: "L16", ClockRate: 44100, Params: "2"},
		"97": {PayloadType: 97, Encoding: "AMR", ClockRate: 8000, Params: "1"},
		"3":  {PayloadType: 3, Encoding: "X", ClockRate: 1},
		"98": {}, "2": {}, "-1": {}, "": {},
	} {
		got, known := audio.RTPMap(format)
		require.Empty(t, cmp.Diff(want, got))
		require.Equal(t, want.Encoding != "", known, format)
	}
	_, known := m.Media[1].RTPMap("8")
	require.False(t, known)

	fmtp, _ := audio.FMTP("97")
	require.Empty(t, cmp.Diff(sdp.FMTP{Format: "97", Params: []sdp.FormatParam{{Name: "octet-align", Value: "1"}}}, fmtp))
	_, known = audio.FMTP("9")
	require.False(t, known)
}

// RFC 8866 §6.7.
func TestDirectionInEffect(t *testing.T) {
	m := describe(t, "a=recvonly|m=audio 2 RTP/AVP 0|m=audio 4 RTP/AVP 0|a=inactive")
	require.Equal(t, sdp.DirectionRecvOnly, m.Direction(0))
	require.Equal(t, sdp.DirectionInactive, m.Direction(1))
	m.Attributes = nil
	require.Equal(t, sdp.DirectionSendRecv, m.Direction(0))
}
