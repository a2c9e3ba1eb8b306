package sdp_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/sdp"
)

// A standardLine is a type of line of RFC 8866 §5. It may be in a section
// never ("-"), once ("1"), at most once ("?"), once or more ("+") or at will ("*").
type standardLine struct{ line, clause, session, media string }

// standardLines is in the order of §5.
var standardLines = []standardLine{
	{"v=0", "5.1", "1", "-"},
	{"o=- 1 1 IN IP4 192.0.2.1", "5.2", "1", "-"},
	{"s=-", "5.3", "1", "-"},
	{"i=a", "5.4", "?", "?"},
	{"u=http://example.com", "5.5", "?", "-"},
	{"e=a@example.com", "5.6", "*", "-"},
	{"p=+1 202 555 0100", "5.6", "*", "-"},
	{"c=IN IP4 233.252.0.1/1", "5.7", "?", "*"},
	{"b=AS:1", "5.8", "*", "*"},
	{"t=0 0", "5.9", "+", "-"},
	{"r=7d 1h 0", "5.10", "*", "-"},
	{"z=3730928400 -1h", "5.11", "?", "-"},
	{"k=prompt", "5.12", "?", "?"},
	{"a=other", "5.13", "*", "*"},
}

const audioLine = "m=audio 5004 RTP/AVP 0"

// everyLine returns one of each line that the session and a media description may have.
func everyLine() (session, media []string) {
	media = []string{audioLine}
	for _, l := range standardLines {
		session = append(session, l.line)
		if l.media != "-" {
			media = append(media, l.line)
		}
	}
	return session, media
}

// faultsOf returns the rule and the clause of each finding, but for the obsolete k=.
func faultsOf(sections ...[]string) (faults []string) {
	for _, f := range sdp.Check([]byte(strings.Join(slices.Concat(sections...), "\r\n") + "\r\n")) {
		if f.Rule != "sdp.key" {
			faults = append(faults, f.Rule+" "+f.Clause)
		}
	}
	return faults
}

func expectFaults(t *testing.T, what string, got []string, fault string, isDue bool) {
	t.Helper()
	if slices.Contains(got, fault) != isDue || !isDue && len(got) > 0 {
		t.Errorf("%s gives %q; %s is due: %v", what, got, fault, isDue)
	}
}

func TestLinesFollowTheirClauses(t *testing.T) {
	session, media := everyLine()
	const disorder = "sdp.line-order RFC 8866 §5"
	for i, l := range standardLines {
		name, clause := l.line[:2], " RFC 8866 §"+l.clause
		replaced := func(section []string, lines ...string) []string {
			at := slices.Index(section, l.line)
			return slices.Replace(slices.Clone(section), at, at+1, lines...)
		}
		expectFaults(t, "no "+name, faultsOf(replaced(session), media),
			"sdp.line-missing"+clause, l.session == "1" || l.session == "+")
		expectFaults(t, "a second "+name, faultsOf(replaced(session, l.line, l.line), media),
			"sdp.line-repeated"+clause, l.session == "1" || l.session == "?")
		expectFaults(t, "an empty "+name, faultsOf(replaced(session, name), media), "sdp.syntax"+clause, true)
		if l.media == "-" {
			expectFaults(t, name+" after m=", faultsOf(replaced(session), media[:1], []string{l.line}), disorder, true)
		} else {
			expectFaults(t, "a second "+name+" after m=", faultsOf(session, replaced(media, l.line, l.line)),
				"sdp.line-repeated"+clause, l.media == "?")
		}
		if i > 0 {
			swapped := slices.Clone(session)
			swapped[i-1], swapped[i] = swapped[i], swapped[i-1]
			expectFaults(t, "an early "+name, faultsOf(swapped, media), disorder, true)
		}
	}
	expectFaults(t, "a second m=", faultsOf(session, media, media), "sdp.line-repeated RFC 8866 §5.14", false)
	expectFaults(t, "an empty m=", faultsOf(session, []string{"m="}), "sdp.syntax RFC 8866 §5.14", true)
}

// Each illegal form would pass as an attribute that is not known.
func TestAttributesFollowTheirClauses(t *testing.T) {
	session, media := everyLine()
	for _, c := range []struct{ clause, levels, legal, illegal string }{
		{"RFC 8866 §6.1", "session", "cat:a.b", "cat:a b"},
		{"RFC 8866 §6.2", "session", "keywds:a b", "keywds"},
		{"RFC 8866 §6.3", "session", "tool:a 1", "tool"},
		{"RFC 8866 §6.4", "media", "ptime:0.5", "ptime:0"},
		{"RFC 8866 §6.5", "media", "maxptime:240", "maxptime:0"},
		{"RFC 8866 §6.6", "media", "rtpmap:0 PCMU/8000/1", "rtpmap:0 PCMU"},
		{"RFC 8866 §6.7.1", "session media", "recvonly", "recvonly:a"},
		{"RFC 8866 §6.7.2", "session media", "sendrecv", "sendrecv:a"},
		{"RFC 8866 §6.7.3", "session media", "sendonly", "sendonly:a"},
		{"RFC 8866 §6.7.4", "session media", "inactive", "inactive:a"},
		{"RFC 8866 §6.8", "media", "orient:seascape", "orient:Portrait"},
		{"RFC 8866 §6.9", "session", "type:meeting", "type:a b"},
		{"RFC 8866 §6.10", "session", "charset:UTF-8", "charset"},
		{"RFC 8866 §6.11", "session media", "sdplang:fr", "sdplang:f_r"},
		{"RFC 8866 §6.12", "session media", "lang:de-CH", "lang:1"},
		{"RFC 8866 §6.13", "media", "framerate:29.97", "framerate:0"},
		{"RFC 8866 §6.14", "media", "quality:0", "quality:a"},
		{"RFC 8866 §6.15", "media", "fmtp:0 a=1", "fmtp:0"},
		{"RFC 3312 §4", "media", "curr:qos local none", "curr:qos local"},
		{"RFC 3312 §4", "media", "des:qos mandatory e2e send", "des:qos e2e send"},
		{"RFC 3312 §4", "media", "conf:qos remote recv", "conf:qos remote both"},
		{"RFC 3605 §2.1", "media", "rtcp:5005 IN IP4 192.0.2.1", "rtcp:a"},
	} {
		legal, misplaced := []string{"a=" + c.legal}, "sdp.attribute-level "+c.clause
		expectFaults(t, c.legal+" in the session", faultsOf(session, legal, media),
			misplaced, !strings.Contains(c.levels, "session"))
		expectFaults(t, c.legal+" in media", faultsOf(session, media, legal),
			misplaced, !strings.Contains(c.levels, "media"))
		expectFaults(t, c.illegal, faultsOf(session, media, []string{"a=" + c.illegal}),
			"sdp.attribute-syntax "+c.clause, true)
	}
}

func TestStaticPayloadTypes(t *testing.T) {
	// RFC 3551 tables 4 and 5.
	want := strings.Fields(`0=PCMU/8000 3=GSM/8000 4=G723/8000 5=DVI4/8000 6=DVI4/16000 7=LPC/8000 8=PCMA/8000
		9=G722/8000 10=L16/44100/2 11=L16/44100 12=QCELP/8000 13=CN/8000 14=MPA/90000 15=G728/8000 16=DVI4/11025
		17=DVI4/22050 18=G729/8000 25=CelB/90000 26=JPEG/90000 28=nv/90000 31=H261/90000 32=MPV/90000 33=MP2T/90000
		34=H263/90000`)
	var got []string
	media := sdp.Media{Proto: "RTP/AVP"}
	for payloadType := range 128 {
		if m, known := media.RTPMap(strconv.Itoa(payloadType)); known {
			text := fmt.Sprintf("%d=%s/%d/%s", m.PayloadType, m.Encoding, m.ClockRate, m.Params)
			got = append(got, strings.TrimSuffix(text, "/"))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
