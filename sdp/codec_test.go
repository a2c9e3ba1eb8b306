package sdp_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
)

func TestLines(t *testing.T) {
	hour := sdp.TypedTime{Value: 1, Unit: "h"}
	repeat := sdp.Repeat{Interval: sdp.TypedTime{Value: 7, Unit: "d"}, Active: hour, Offsets: []sdp.TypedTime{{}}}
	for lines, want := range map[string]sdp.Message{
		"o=- 99999999999999999999 2 IN IP4 h": {Origin: &sdp.Origin{"-", "99999999999999999999", "2", "IN", "IP4", "h"}},
		"o=- 2 IN IP4 h":                      {Unparsed: []string{"o=- 2 IN IP4 h"}},
		"s= \ns=again":                        {Name: new(" "), Unparsed: []string{"s=again"}},
		"e=Lab <l@example.com>":               {Emails: []sdp.Contact{{"l@example.com", "Lab"}}},
		"p=+1 202 555-0101 (Lab)":             {Phones: []sdp.Contact{{"+1 202 555-0101", "Lab"}}},
		"c=IN IP4 233.252.0.1/127/3":          {Connection: &sdp.Connection{"IN", "IP4", "233.252.0.1", new(127), new(3)}},
		"c=IN IP6 ff15::101/3":                {Connection: &sdp.Connection{"IN", "IP6", "ff15::101", nil, new(3)}},
		"c=TN RFC2543 a/b":                    {Connection: &sdp.Connection{"TN", "RFC2543", "a/b", nil, nil}},
		"b=TIAS:5000000000":                   {Bandwidths: []sdp.Bandwidth{{"TIAS", 5000000000}}},
		"r=7d 1h 0\nt=1 2":                    {Times: []sdp.Time{{Start: "1", Stop: "2", Repeats: []sdp.Repeat{repeat}}}},
		"t=1 2\nt=3\nr=7d 1h 0":               {Times: []sdp.Time{{Start: "1", Stop: "2"}}, Unparsed: []string{"t=3", "r=7d 1h 0"}},
		"z=5 -1h":                             {Zones: []sdp.Zone{{"5", sdp.TypedTime{Value: -1, Unit: "h"}}}},
		"k=uri:https://example.com":           {Key: &sdp.Key{"uri", "https://example.com"}},
		"a=des:qos optional e2e send":         {Attributes: sdp.Attributes{{Name: "des", Precondition: &sdp.Precondition{"qos", "optional", "e2e", "send"}}}},
		"a=des:qos e2e send":                  {Attributes: sdp.Attributes{{Name: "des", Value: "qos e2e send"}}},
		"m=audio 1/2 RTP/AVP 0 8\ns=late": {
			Name:  new("late"),
			Media: []sdp.Media{{Type: "audio", Port: 1, PortCount: new(2), Proto: "RTP/AVP", Formats: []string{"0", "8"}}},
		},
		"m=audio\na=x": {Media: []sdp.Media{{Malformed: "m=audio", Attributes: sdp.Attributes{{Name: "x"}}}}},
	} {
		got, _ := codectest.SDP().RoundTrip(t, []byte("v=0\n"+lines))
		if diff := cmp.Diff(&want, got); diff != "" {
			t.Errorf("%q:\n%s", lines, diff)
		}
	}
}

func TestDecodeErrors(t *testing.T) {
	for _, tt := range []struct {
		input string
		kind  error
		text  string
	}{
		{"", diag.ErrSyntax, "expected a v= line"},
		{"v=zero\r\n", diag.ErrSyntax, "expected a v= line"},
		{"v=0\r\ns=a\rb\r\n", diag.ErrSyntax, "offset 8: expected LF after CR"},
		{"v=0\r\ns=" + strings.Repeat("x", sdp.DefaultMaxSize), diag.ErrTooLarge, "limit of 1048576 octets"},
	} {
		if m, err := sdp.Decode([]byte(tt.input)); m != nil || !errors.Is(err, tt.kind) || !strings.Contains(err.Error(), tt.text) {
			t.Errorf("%.20q: got %v, want %s", tt.input, err, tt.text)
		}
	}
}

func TestEncodeErrorsAndLiteral(t *testing.T) {
	for _, tt := range []struct {
		m             sdp.Message
		path, literal string
	}{
		{sdp.Message{Version: -1}, "Version", "v=-1\r\n"},
		{sdp.Message{Name: new("a\nb")}, "Name", "s=a\nb\r\n"},
		{sdp.Message{Unparsed: []string{"m=x"}}, "Unparsed", "m=x\r\n"},
		{sdp.Message{Connection: &sdp.Connection{"IN", "IP4", "h", nil, new(2)}}, "Connection.Address", "c=IN IP4 h/2\r\n"},
		{sdp.Message{Media: []sdp.Media{{Type: "audio", Proto: "p", Attributes: sdp.Attributes{{Name: "a:b"}}}}}, "Media[0].Attributes[0].Name", "a=a:b\r\n"},
	} {
		b, err := sdp.Encoder{}.Append([]byte("kept"), &tt.m)
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != tt.path || string(b) != "kept" {
			t.Errorf("got %q, %v; want an error at %s", b, err, tt.path)
		}
		if b, err := (sdp.Encoder{Literal: true}).Append(nil, &tt.m); err != nil || !strings.HasSuffix(string(b), tt.literal) {
			t.Errorf("literal: got %q, %v; want it to end in %q", b, err, tt.literal)
		}
	}
}

func TestReuseEqualsFresh(t *testing.T) {
	d := sdp.Decoder{Reuse: true}
	paths := codectest.Glob(t, "../testdata/sdp/*.sdp")
	var kept, fresh []*sdp.Message
	for _, path := range append(paths, paths...) {
		wire := codectest.Read(t, path)
		want, _ := codectest.SDP().RoundTrip(t, wire)
		got, err := d.Decode(wire)
		if err != nil {
			t.Fatal(err)
		}
		clear(wire)
		kept, fresh = append(kept, got.Clone()), append(fresh, want)
	}
	if diff := cmp.Diff(fresh, kept); diff != "" {
		t.Error(diff)
	}
}

func TestAccessorsRefuseOtherText(t *testing.T) {
	_, rtpmapErr := sdp.Attribute{Name: "rtpmap", Value: "97 AMR"}.RTPMap()
	_, fmtpErr := sdp.Attribute{Name: "rtpmap", Value: "97 AMR/8000"}.FMTP()
	_, rtcpErr := sdp.Attribute{Name: "rtcp", Value: "9 IN IP4"}.RTCP()
	_, textErr := new(sdp.Message).UTF8("\xe9")
	_, charsetErr := (&sdp.Message{Attributes: sdp.Attributes{{Name: "charset", Value: "none"}}}).UTF8("a")
	for i, err := range []error{rtpmapErr, fmtpErr, rtcpErr, textErr, charsetErr} {
		if err == nil {
			t.Errorf("case %d: no error", i)
		}
	}
}
