package codectest

import (
	"bytes"
	"encoding/json"
	"flag"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/imscodec/imscodec/ttcn"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// A Codec is a codec under test, with messages of type M.
type Codec[M any] struct {
	Decode func([]byte) (M, error)
	Encode func(M) ([]byte, error)
	// Normalised ignores what encoding may change in a value, such as lengths.
	Normalised cmp.Options
}

// Diff is cmp.Diff for messages, which may hold netip values.
func Diff[M any](want, got M, options ...cmp.Option) string {
	return cmp.Diff(want, got, cmpopts.EquateComparable(netip.Addr{}, netip.Prefix{}), cmp.Options(options))
}

// RoundTrip decodes wire, and checks that the value survives JSON exactly,
// survives encoding but for c.Normalised, and encodes to a fixed point.
func (c Codec[M]) RoundTrip(t testing.TB, wire []byte) (m M, encoded []byte) {
	t.Helper()
	m, err := c.Decode(wire)
	if err != nil {
		t.Fatalf("decoding: %v", err)
	}
	text, err := ttcn.Marshal(m)
	if err != nil {
		t.Fatalf("writing JSON: %v", err)
	}
	encoded, err = c.Encode(m)
	if err != nil {
		t.Fatalf("encoding: %v", err)
	}
	// Comparing after Encode shows too that it left m alone.
	if back, err := ttcn.Unmarshal[M](text); err != nil {
		t.Fatalf("reading JSON: %v", err)
	} else if diff := Diff(m, back); diff != "" {
		t.Errorf("JSON changed the value:\n%s", diff)
	}
	again, err := c.Decode(encoded)
	if err != nil {
		t.Fatalf("decoding the encoding: %v\n%q", err, encoded)
	}
	if diff := Diff(m, again, c.Normalised); diff != "" {
		t.Errorf("encoding changed the value:\n%s", diff)
	}
	if twice, err := c.Encode(again); err != nil || !bytes.Equal(twice, encoded) {
		t.Errorf("the encoding is no fixed point (%v):\n%s", err, cmp.Diff(string(encoded), string(twice)))
	}
	return m, encoded
}

// Concurrently checks that decode, called from several goroutines at once, gives
// the value that c does. The race detector gives the check its edge.
func (c Codec[M]) Concurrently(t *testing.T, wire []byte, decode func([]byte) (M, error)) {
	want, _ := c.RoundTrip(t, wire)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if got, err := decode(wire); Diff(want, got) != "" {
				t.Errorf("got another value (%v)", err)
			}
		})
	}
	group.Wait()
}

// Golden checks each wire file NAME.EXT that matches pattern against its JSON
// form in NAME.json and its normalised form in NAME.norm.
func (c Codec[M]) Golden(t *testing.T, pattern string) {
	for _, path := range Glob(t, pattern) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			m, encoded := c.RoundTrip(t, Read(t, path))
			compact, err := ttcn.Marshal(m)
			var indented bytes.Buffer
			if err != nil || json.Indent(&indented, compact, "", "\t") != nil {
				t.Fatalf("writing JSON: %v\n%s", err, compact)
			}
			stem := strings.TrimSuffix(path, filepath.Ext(path))
			GoldenFile(t, stem+".json", append(indented.Bytes(), '\n'))
			GoldenFile(t, stem+".norm", encoded)
		})
	}
}

// GoldenFile compares got with a file, or rewrites that under the flag -update.
func GoldenFile(t testing.TB, path string, got []byte) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, got, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(string(Read(t, path)), string(got)); diff != "" {
		t.Errorf("%s differs (-file +got; -update rewrites it):\n%s", path, diff)
	}
}
