package ttcn_test

import (
	"bytes"
	"errors"
	"log/slog"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn"
)

// normalised returns a message in normal form for each type name.
func normalised(t *testing.T) map[string][]byte {
	messages := make(map[string][]byte)
	for _, name := range ttcn.TypeNames() {
		if method, ok := strings.CutSuffix(name, "_Request"); ok {
			messages[name] = []byte(method + " sip:example.com SIP/2.0\r\nContent-Length: 0\r\n\r\n")
		}
	}
	for name, file := range map[string]string{
		"Request": "sip/call-1-invite", "Response": "sip/call-2-progress", "SDP_Message": "sdp/every-line",
		"reginfoElement": "xml/reginfo-full", "IMCN_Subsystem_XMLBody": "xml/ims3gpp-dtd", "XCAPMessage": "xml/fragment-rule",
		"DNS_Message": "dns/naptr-response", "DHCP_Message": "dhcp4/discover", "DHCPv6_Message": "dhcp6/relay-forward",
		"ConfigOptList": "pco/request", "ConfigOptList_Downlink": "pco/accept", "DSMIPv6_Message": "mip6/binding-update-ipv4",
	} {
		messages[name] = codectest.Read(t, "../testdata/"+file+".norm")
	}
	return messages
}

func TestEveryTypeName(t *testing.T) {
	messages := normalised(t)
	manual := string(codectest.Read(t, "../docs/types.md"))
	for _, name := range ttcn.TypeNames() {
		var codec ttcn.Codec
		value, err := codec.Decode(name, messages[name])
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if got, err := codec.Encode(name, value); err != nil || !bytes.Equal(got, messages[name]) {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, messages[name])
		}
		if !strings.Contains(manual, "`"+name+"`") {
			t.Errorf("%s is not in the manual", name)
		}
	}
}

func TestFailuresAreLogged(t *testing.T) {
	messages := normalised(t)
	var log strings.Builder
	codec := ttcn.Codec{Logger: slog.New(slog.NewTextHandler(&log, nil))}
	for _, tt := range []struct {
		do              func(string, []byte) ([]byte, error)
		typeName, input string
		want            string
	}{
		{codec.Decode, "Response", string(messages["Request"]), "expected a response"},
		{codec.Decode, "BYE_Request", string(messages["Request"]), "expected BYE"},
		{codec.Decode, "reginfoElement", string(messages["XCAPMessage"]), "expected a reginfo document"},
		{codec.Decode, "DNS_Message", "\x00", "offset"},
		{codec.Decode, "SMTP", "", "unknown type"},
		{codec.Encode, "BYE_Request", `{"requestLine":{"method":"ACK_E"}}`, "expected BYE"},
		{codec.Encode, "Response", `{"msgHeader":{"via":[{"sentBy":{"port":1}}]}}`, "msgHeader.via[0].sentBy at offset"},
		{codec.Encode, "Response", `null`, "expected an object"},
	} {
		log.Reset()
		got, err := tt.do(tt.typeName, []byte(tt.input))
		if _, ok := errors.AsType[*diag.Error](err); got != nil || !ok || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%s: got %q, %v; want %s", tt.typeName, got, err, tt.want)
		}
		if !strings.Contains(log.String(), "type="+tt.typeName) || !strings.Contains(log.String(), tt.want) {
			t.Errorf("%s: logged %q", tt.typeName, log.String())
		}
	}
}

func TestMarshalRefusesANilBranch(t *testing.T) {
	if b, err := ttcn.Marshal[sip.Message]((*sip.Request)(nil)); !errors.Is(err, diag.ErrValue) {
		t.Errorf("got %s, %v", b, err)
	}
}

func TestLengthRule(t *testing.T) {
	const question = `"queries":[{"qName":".","qType":"A","qClass":"IN"}]`
	for _, tt := range []struct{ typeName, value, want string }{
		{"Response", `{"msgHeader":{"contentLength":-1},"messageBody":{"msgBody":{"sdpE":{}}}}`, "Content-Length: 5\r\n\r\nv=0\r\n"},
		{"Response", `{"msgHeader":{"contentLength":0},"messageBody":{"msgBody":{"sdpE":{}}}}`, "Content-Length: 0\r\n\r\nv=0\r\n"},
		{"DNS_Message", `{"header":{"id":65535,"qdCount":0},` + question + `}`, "\xff\xff\x00\x00\x00\x01"},
		{"DNS_Message", `{"header":{"id":65535,"qdCount":9},` + question + `}`, "\xff\xff\x00\x00\x00\x09"},
	} {
		if got, err := (ttcn.Codec{}).Encode(tt.typeName, []byte(tt.value)); err != nil || !bytes.Contains(got, []byte(tt.want)) {
			t.Errorf("%s: got %q, %v; want it to hold %q", tt.value, got, err, tt.want)
		}
	}
}

func TestBodyLengths(t *testing.T) {
	decode := func(name string) *sip.Request {
		r, err := sip.DecodeRequest(codectest.Read(t, "../testdata/sip/"+name+".norm"))
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	invite, notify := decode("call-1-invite"), decode("subscription-3-notify")
	if n, err := ttcn.LengthOfSDPBody(invite.Body.SDP); err != nil || n != len(invite.Body.Raw) {
		t.Errorf("SDP: got %d, %v; want %d", n, err, len(invite.Body.Raw))
	}
	if n, err := ttcn.LengthOfXMLBody(notify.Body.RegInfo); err != nil || n != len(notify.Body.Raw) {
		t.Errorf("XML: got %d, %v; want %d", n, err, len(notify.Body.Raw))
	}
}
