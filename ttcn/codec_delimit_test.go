package ttcn_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/ttcn"
)

// The expected lines follow RFC 3261 §25.1 and TS 34.229-3 clause 7.4.1.
func TestEncodeAddsDelimiters(t *testing.T) {
	const uri = `{"scheme":"sip","hostPort":{"host":"::1"},"urlParameters":[{"id":"lr"}]}`
	for name, tt := range map[string]struct{ header, delimited, literal string }{
		"challenge": {
			header: `"wwwAuthenticate":[{"digestCln":[{"id":"realm","paramValue":"ims.example.org"},
				{"id":"nonce","paramValue":"ab/c+d=="},{"id":"qop","paramValue":"auth,auth-int"}]}]`,
			delimited: `WWW-Authenticate: Digest realm="ims.example.org", nonce="ab/c+d==", qop="auth,auth-int"`,
			literal:   `WWW-Authenticate: Digest realm=ims.example.org, nonce=ab/c+d==, qop=auth,auth-int`,
		},
		"empty values": {
			header:    `"authorization":[{"digestResponse":[{"id":"nonce","paramValue":""},{"id":"response"}]}]`,
			delimited: `Authorization: Digest nonce="", response=""`,
			literal:   `Authorization: Digest nonce, response`,
		},
		"brackets": {
			header:    `"toField":{"addressField":{"addrSpecUnion":` + uri + `}}`,
			delimited: `To: <sip:[::1];lr>`,
			literal:   `To: sip:::1;lr`,
		},
		"item": {
			header:    `"pVisitedNetworkID":[{"vNetworkSpecToken":"a b"}]`,
			delimited: `P-Visited-Network-ID: "a b"`,
			literal:   `P-Visited-Network-ID: a b`,
		},
		"illegal text": {
			header: `"via":[{"sentProtocol":{"transport":"UDP"},"sentBy":{"host":"a b"},
				"viaParams":[{"id":"branch","paramValue":"c d"},{"id":"ttl","paramValue":"1/2"}]}]`,
			delimited: `Via: SIP/2.0/UDP a b;branch=c d;ttl=1/2`,
			literal:   `Via: SIP/2.0/UDP a b;branch=c d;ttl=1/2`,
		},
		"given length": {header: `"contentLength":9`, delimited: `Content-Length: 9`, literal: `Content-Length: 9`},
	} {
		for typeName, start := range map[string]string{
			"Response":    `"statusLine":{"statusCode":401}`,
			"Request":     `"requestLine":{"method":"BYE_E"}`,
			"BYE_Request": `"requestLine":{"method":"BYE_E"}`,
		} {
			value := []byte(`{` + start + `,"msgHeader":{` + tt.header + `}}`)
			for codec, want := range map[ttcn.Codec]string{{}: tt.delimited, {Literal: true}: tt.literal} {
				got, err := codec.Encode(typeName, value)
				require.NoError(t, err, name)
				require.Contains(t, string(got), "\r\n"+want+"\r\n\r\n", name)
			}
		}
	}
}

// The root is that of TS 34.229-3 clause 7.3.7.1.
func TestEncodeDeclaresBothNamespacesOfRegInfo(t *testing.T) {
	got, err := ttcn.Codec{}.Encode("reginfoElement", []byte(`{"version":0,"state":"full"}`))
	require.NoError(t, err)
	require.Contains(t, string(got), `<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" `+
		`xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="0" state="full"/>`)
}
