package aka

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// testSets reads the hexadecimal tables of TS 35.208 clause 4.3.
func testSets(t *testing.T) (sets []map[string][]byte) {
	text := string(codectest.Vector(t, "../3gpp/ts35208-*.txt"))
	for _, row := range regexp.MustCompile(`(?m)^ *(K|RAND|SQN|AMF|OPC?|f\d\*?) +([0-9a-f ]+)$`).FindAllStringSubmatch(text, -1) {
		value, err := hex.DecodeString(strings.ReplaceAll(row[2], " ", ""))
		if err != nil {
			t.Fatal(err)
		}
		if row[1] == "K" {
			sets = append(sets, map[string][]byte{})
		}
		sets[len(sets)-1][row[1]] = value
	}
	if len(sets) != 20 {
		t.Fatalf("read %d test sets, want 20", len(sets))
	}
	return sets
}

func TestConformanceSets(t *testing.T) {
	for i, set := range testSets(t) {
		m := NewMilenage([16]byte(set["K"]), [16]byte(set["OP"]))
		rand, amf := [16]byte(set["RAND"]), binary.BigEndian.Uint16(set["AMF"])
		sqn := binary.BigEndian.Uint64(append([]byte{0, 0}, set["SQN"]...))
		anonymityKey := func(token []byte) []byte {
			key := slices.Clone(set["SQN"])
			for j := range key {
				key[j] ^= token[j]
			}
			return key
		}

		v := m.Vector(rand, sqn, amf)
		_, macS := m.macs(rand, sqn, amf)
		auts := resyncToken(m, rand, sqn)
		got := map[string][]byte{
			"K": m.K[:], "RAND": v.RAND[:], "SQN": set["SQN"], "AMF": v.AUTN[6:8], "OP": set["OP"], "OPC": m.OPc[:],
			"f1": v.AUTN[8:], "f1*": macS, "f2": v.RES, "f3": v.CK[:], "f4": v.IK[:],
			"f5": anonymityKey(v.AUTN[:]), "f5*": anonymityKey(auts),
		}
		if diff := cmp.Diff(set, got); diff != "" {
			t.Errorf("set %d (-want +got):\n%s", i+1, diff)
		}
		if _, want := m.macs(rand, sqn, 0); !bytes.Equal(auts[6:], want) {
			t.Errorf("set %d: AUTS ends in %x, want f1* with a zero AMF, %x", i+1, auts[6:], want)
		}

		withServerData := base64.StdEncoding.EncodeToString(slices.Concat(rand[:], v.AUTN[:], []byte("more")))
		for _, nonce := range []string{v.Nonce(), withServerData} {
			if ue, ueSQN, err := m.Answer(nonce); err != nil || ueSQN != sqn || !cmp.Equal(ue, v) {
				t.Errorf("set %d: Answer(%q) = %x, %x, %v", i+1, nonce, ue, ueSQN, err)
			}
		}
		if got, err := m.Resync(rand, m.AUTS(rand, sqn)); got != sqn || err != nil {
			t.Errorf("set %d: Resync = %x, %v, want %x", i+1, got, err, sqn)
		}
	}
}

func TestRefusals(t *testing.T) {
	ours, theirs, rand := Milenage{K: [16]byte{1}}, Milenage{K: [16]byte{2}}, [16]byte{3}
	answer := func(nonce string) error { _, _, err := ours.Answer(nonce); return err }
	resync := func(auts string) error { _, err := ours.Resync(rand, auts); return err }
	for _, test := range []struct {
		err, kind error
		text      string
	}{
		{answer("AAAA!"), diag.ErrSyntax, `nonce at offset 4: expected base64, found "AAAA!"`},
		{answer(""), diag.ErrTruncated, "expected the 32 octets of RAND and AUTN, found 0"},
		{answer(theirs.Vector(rand, 1, 0).Nonce()), diag.ErrNonconforming, "nonce: expected a MAC"},
		{resync("?"), diag.ErrSyntax, "expected base64"},
		{resync("AAAA"), diag.ErrSyntax, "expected 14 octets, found 3"},
		{resync(theirs.AUTS(rand, 1)), diag.ErrNonconforming, "auts: expected a MAC"},
		{resync(ours.AUTS([16]byte{4}, 1)), diag.ErrNonconforming, "auts: expected a MAC"},
	} {
		if !errors.Is(test.err, test.kind) || !strings.Contains(test.err.Error(), test.text) {
			t.Errorf("got %v, want %q (%v)", test.err, test.text, test.kind)
		}
	}
}
