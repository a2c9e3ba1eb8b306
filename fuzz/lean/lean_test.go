package lean_test

import (
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/fuzz/lean"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sdp"
)

func Example() {
	fmt.Println(lean.FuzzSDPEncode([]byte("v=0\r\ns=-\r\n")), lean.FuzzSDPEncode([]byte("junk")))
	// Output: 1 0
}

func FuzzSIPDecode(f *testing.F) {
	addSIP(f)
	fuzztest.Run(f, lean.FuzzSIPDecode)
}

func FuzzSIPEncode(f *testing.F) {
	addSIP(f)
	fuzztest.Run(f, lean.FuzzSIPEncode)
}

func FuzzSDPDecode(f *testing.F) {
	addSDP(f)
	fuzztest.Run(f, lean.FuzzSDPDecode)
}

func FuzzSDPEncode(f *testing.F) {
	addSDP(f)
	fuzztest.Run(f, lean.FuzzSDPEncode)
}

func addSIP(f *testing.F) {
	fuzztest.AddFiles(f, "../../testdata/sip/*.sip")
	fuzztest.AddMessages(f, 200)
}

func addSDP(f *testing.F) {
	fuzztest.AddFiles(f, "../../testdata/sdp/*.sdp")
	fuzztest.AddGenerated(f, "%s", sdp.Grammar(), "session-description", 200)
}
