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
	f.Add([]byte("\n\ufeff"))
	f.Add(append(codectest.Read(f, "../../../../testdata/sip/call-3-prack.sip"), "\r\n"...))
	f.Add([]byte(hex.Dump(message)))
	f.Add([]byte(hex.EncodeToString(message)))
	f.Add([]byte("\xff\xfev\x00=\x000\x00\n\x00"))
	f.Add([]byte("\n<?xml version='1.0'?><ims-3gpp version='1'/>"))
	f.Add([]byte(`[{"type":"sdp","frame":1,"value":{"session_name":"\""}}]`))
	fuzztest.Run(f, fuzz.FuzzSaved)
}
