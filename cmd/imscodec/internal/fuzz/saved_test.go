package fuzz_test

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzSaved(f *testing.F) {
	fuzztest.AddFiles(f, "../../../../testdata/sip/call-3-prack.sip", "../../../../testdata/s[id]p/sloppy.s[id]p")
	message := []byte(shortMessage)
	f.Add(bytes.ReplaceAll(bytes.Repeat(message, 2), []byte("\r"), nil))
	fuzztest.AddFiles(f, "../cli/testdata/logs/*.txt")
	f.Add([]byte("\n\ufeff"))
	f.Add([]byte("U 192.0.2.1:1 -> 192.0.2.2:2\n  BYE sip:a SIP/2.0..Via: SIP/2.0/UDP a..CSeq: 1 B\n  YE..l: 5....v=0..\n"))
	f.Add([]byte(`{"sip":"BYE sip:a SIP/2.0\r\nCSeq: 1 BYE\r\nc: text/xml\r\nl: 6\r\n\r\n\u003ca/>\r\n"}`))
	f.Add([]byte("1,\"SIP/2.0 200 OK\nTo: \"\"a\"\" &lt;a:b>\nCSeq: 1 A\nc: multipart/a;boundary=b\nl: 9\n\n--b\n\n--b--\"\n"))
	f.Add(append(codectest.Read(f, "../../../../testdata/sip/call-3-prack.sip"), "\r\n"...))
	const segment = "T 192.0.2.1:1 -> 192.0.2.2:2 [A] #1\n"
	f.Add([]byte(segment + "BYE sip:a SIP/2.0.\nVia: SIP/2.0/TCP a.\nCS\n#\n" + segment + "eq: 1 BYE.\nl: 0.\n.\n\n"))
	const packet = "IP 192.0.2.1.1 > 192.0.2.2.2: Flags [.], length 9\nE..k"
	f.Add([]byte(packet + "BYE sip:a SIP/2.0\nVia: SIP/2.0/TCP a\nCS\n" + packet + "eq: 1 BYE\nl: 0\n\n"))
	f.Add([]byte("m=\"SIP/2.0 200 OK\" n=1\nm=\"CSeq: 1 A\" n=2\nm=\"Content-Length: 0\" n=3\n"))
	f.Add([]byte("<pre>SIP/2.0 200 OK<br>\nCSeq: 1 A<br>\nTo: <sip:a at b><br>\nl: 0</pre>\n"))
	long := strings.Repeat("x", 60)
	f.Add([]byte("BYE\nsip:" + long + "\nSIP/2.0\nCall-ID:\n" + long + "\nVia: SIP/2.0/UDP\n" + long + "\n\n"))
	f.Add([]byte(hex.Dump(message)))
	f.Add([]byte(hex.EncodeToString(message)))
	f.Add([]byte("\xff\xfev\x00=\x000\x00\n\x00"))
	f.Add([]byte("\n<?xml version='1.0'?><ims-3gpp version='1'/>"))
	f.Add([]byte(`[{"type":"sdp","frame":1,"value":{"session_name":"\""}}]`))
	fuzztest.Run(f, fuzz.FuzzSaved)
}
