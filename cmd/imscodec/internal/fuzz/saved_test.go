package fuzz_test

import (
	"bytes"
	"encoding/hex"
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
	f.Add([]byte(hex.Dump(message)))
	f.Add([]byte(hex.EncodeToString(message)))
	f.Add([]byte("\xff\xfev\x00=\x000\x00\n\x00"))
	f.Add([]byte("\n<?xml version='1.0'?><ims-3gpp version='1'/>"))
	f.Add([]byte(`[{"type":"sdp","frame":1,"value":{"session_name":"\""}}]`))
	fuzztest.Run(f, fuzz.FuzzSaved)
}
