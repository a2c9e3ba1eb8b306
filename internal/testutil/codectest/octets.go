package codectest

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
)

// Unhex returns the octets of hexadecimal text, which may hold blanks.
func Unhex(t testing.TB, text string) []byte {
	t.Helper()
	b, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// Commas joins values as tshark and the index files do.
func Commas[T any](values []T) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = fmt.Sprint(v)
	}
	return strings.Join(texts, ",")
}

// Places returns each finding as "rule@offset path", joined by "; ".
func Places(findings []diag.Finding) string {
	texts := make([]string, len(findings))
	for i, f := range findings {
		texts[i] = strings.TrimSpace(fmt.Sprintf("%s@%d %s", f.Rule, f.Offset, f.Path))
	}
	return strings.Join(texts, "; ")
}

// Cuts checks that each proper prefix of wire either decodes to a value that
// literal gives back, or is refused as truncated at a place within it, with an
// error from check too.
func (c Codec[M]) Cuts(
	t testing.TB, wire []byte, literal func([]byte, M) ([]byte, error), check func([]byte) []diag.Finding,
) {
	t.Helper()
	for n := range wire {
		m, err := c.Decode(wire[:n:n])
		if err == nil {
			if b, err := literal(nil, m); err != nil || string(b) != string(wire[:n]) {
				t.Errorf("%d octets come back as %x (%v)", n, b, err)
			}
			continue
		}
		e, ok := errors.AsType[*diag.Error](err)
		if !ok || !errors.Is(err, diag.ErrTruncated) || e.Offset < 0 || e.Offset > n ||
			diag.FirstError(check(wire[:n:n])) == nil {
			t.Errorf("%d octets give %v and %v", n, err, check(wire[:n:n]))
		}
	}
}
