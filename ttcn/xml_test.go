package ttcn_test

import (
	"testing"

	"github.com/imscodec/imscodec/ttcn"
	"github.com/imscodec/imscodec/xmlbody"
)

// Clause 7.3.7.2 has "integer version".
func TestIMCNVersion(t *testing.T) {
	for version, want := range map[string]string{
		"":            `{}`,
		"0":           `{"version":0}`,
		"1":           `{"version":1}`,
		"01":          `{"versionText":"01"}`,
		"1.0":         `{"versionText":"1.0"}`,
		"99999999999": `{"versionText":"99999999999"}`,
	} {
		if got, err := ttcn.Marshal(&xmlbody.IMS3GPP{Version: version}); string(got) != want {
			t.Errorf("%q: got %s, %v; want %s", version, got, err, want)
		}
		if got, err := ttcn.Unmarshal[*xmlbody.IMS3GPP]([]byte(want)); err != nil || got.Version != version {
			t.Errorf("%s: got %+v, %v; want the version %q", want, got, err, version)
		}
	}
	if _, err := ttcn.Unmarshal[*xmlbody.IMS3GPP]([]byte(`{"version":1,"versionText":"1.0"}`)); err == nil {
		t.Error("two versions were accepted")
	}
}
