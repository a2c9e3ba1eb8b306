package sdp_test

import (
	"testing"

	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
)

func TestGrammarMatchesWholeDescriptions(t *testing.T) {
	rule := conform.MustGet(sdp.Grammar(), "session-description")
	for name, want := range map[string]bool{"every-line": true, "volte-offer": true, "sloppy": false} {
		if m := rule.Explain(string(codectest.Read(t, "../testdata/sdp/"+name+".sdp"))); (m == nil) != want {
			t.Errorf("%s: mismatch %v", name, m)
		}
	}
}
