package sdp_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestGolden(t *testing.T) { codectest.SDP().Golden(t, "../testdata/sdp/*.sdp") }

func TestRealBodies(t *testing.T) {
	lines := func(text string) (n int) {
		for line := range strings.Lines(text) {
			if strings.TrimSpace(line) != "" {
				n++
			}
		}
		return n
	}
	for _, path := range codectest.Vectors(t, "sdp/*.sdp") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			wire := codectest.Read(t, path)
			_, encoded := codectest.SDP().RoundTrip(t, wire)
			before, after := string(wire), string(encoded)
			if lost := codectest.LostWords(before, after); lost != nil || lines(before) != lines(after) {
				t.Errorf("lost %q; %d lines became %d", lost, lines(before), lines(after))
			}
		})
	}
}

func TestTextStaysText(t *testing.T) {
	for _, path := range codectest.Glob(t, "../testdata/sdp/*.sdp") {
		m, _ := codectest.SDP().RoundTrip(t, codectest.Read(t, path))
		codectest.SDP().Inject(t, m, "\r\na=injected", "\n", "\r", `"`, ",", "<", ">", "a<b>", "(b)")
	}
}
