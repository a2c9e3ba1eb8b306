package xmlbody_test

import (
	"bytes"
	"strings"
	"sync"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/xmlbody"
)

var codec = codectest.Codec[xmlbody.Document]{Decode: xmlbody.Decode, Encode: xmlbody.Encode}

// spell writes out the namespace declarations that tests abbreviate.
var spell = strings.NewReplacer(
	"@reg", `xmlns="urn:ietf:params:xml:ns:reginfo"`,
	"@gr", `xmlns:gr="urn:ietf:params:xml:ns:gruuinfo"`,
	"@ut", `xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap" xmlns:cp="urn:ietf:params:xml:ns:common-policy"`,
	"@xe", `xmlns="urn:ietf:params:xml:ns:xcap-error"`,
).Replace

func golden(t testing.TB, name string) []byte { return codectest.Read(t, "../testdata/xml/"+name) }

func decode(t testing.TB, wire []byte) xmlbody.Document {
	t.Helper()
	d, err := xmlbody.Decode(wire)
	if err != nil {
		t.Fatalf("decoding %q: %v", wire, err)
	}
	return d
}

func requireSame(t testing.TB, want, got xmlbody.Document) {
	t.Helper()
	if diff := codectest.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestGolden(t *testing.T) { codec.Golden(t, "../testdata/xml/*.xml") }

func TestAllocations(t *testing.T) {
	wire := golden(t, "reginfo-full.xml")
	if got := testing.AllocsPerRun(100, func() { _, _ = xmlbody.Decode(wire) }); got > 40 {
		t.Errorf("decoding takes %v allocations", got)
	}
}

// The race detector gives this test its edge.
func TestSharedDecoderAndValue(t *testing.T) {
	wire, want := golden(t, "simservs-full.xml"), golden(t, "simservs-full.norm")
	decoder, shared := xmlbody.Decoder{Strict: true}, decode(t, wire)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			own, _ := decoder.Decode(wire)
			for _, d := range []xmlbody.Document{own, shared} {
				if got, err := xmlbody.Encode(d); err != nil || !bytes.Equal(got, want) {
					t.Errorf("got %q, %v", got, err)
				}
			}
		})
	}
	group.Wait()
}
