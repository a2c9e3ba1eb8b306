package aka_test

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// The key and the challenge are the defaults of TS 34.229-3 table B.1.
func ExampleXOR() {
	k, _ := hex.DecodeString("5e4ab35891375d2aee812e67c309a629")
	var usim aka.Algorithm = aka.XOR{K: [16]byte(k), RESSize: 8}
	v := usim.Vector([16]byte([]byte("UUUUUUUUUUUUUUUU")), 0x20, aka.AMFResync)
	fmt.Printf("RES %x, AUTN %x\n", v.RES, v.AUTN)

	if v, sqn, err := usim.Answer(v.Nonce()); err == nil && v.AMF() == aka.AMFResync {
		fmt.Println(usim.Resync(v.RAND, usim.AUTS(v.RAND, sqn)))
	}
	// Output:
	// RES 0b1fe60dc462087f, AUTN 0dc462087f9bffff0b1fe60dc442f780
	// 32 <nil>
}

func TestXORSizeOfRES(t *testing.T) {
	for size, want := range map[int]int{-1: 16, 0: 16, 3: 16, 4: 4, 15: 15, 16: 16, 17: 16} {
		if got := len(aka.XOR{RESSize: size}.Vector([16]byte{}, 0, 0).RES); got != want {
			t.Errorf("RESSize %d gives %d octets, want %d", size, got, want)
		}
	}
}

func TestXORRefusesAnotherKey(t *testing.T) {
	ours, theirs := aka.XOR{K: [16]byte{1}}, aka.XOR{K: [16]byte{2}}
	if _, _, err := ours.Answer(theirs.Vector([16]byte{}, 1, 0).Nonce()); !errors.Is(err, diag.ErrNonconforming) {
		t.Errorf("Answer: got %v", err)
	}
	if _, err := ours.Resync([16]byte{}, theirs.AUTS([16]byte{}, 1)); !errors.Is(err, diag.ErrNonconforming) {
		t.Errorf("Resync: got %v", err)
	}
}

// osmocom runs osmo-auc-gen, and returns the values that it prints by their names.
func osmocom(t *testing.T, flags string) map[string]string {
	t.Helper()
	out, err := exec.Command(codectest.Program(t, "osmo-auc-gen"), strings.Fields("-3 "+flags)...).CombinedOutput()
	require.NoError(t, err, "%s\n%s", flags, out)
	values := make(map[string]string)
	for line := range strings.Lines(string(out)) {
		name, value, _ := strings.Cut(line, ":")
		values[name] = strings.TrimSpace(value)
	}
	return values
}

func TestAgainstOsmocom(t *testing.T) {
	codectest.Program(t, "osmo-auc-gen")
	source := rand.NewChaCha8([32]byte{})
	block := func() (b [16]byte) {
		_, _ = source.Read(b[:]) // never fails
		return b
	}
	for range 10 {
		k, op, challenge := block(), block(), block()
		sqn, amf := source.Uint64()>>17, uint16(source.Uint64())
		for flags, algorithm := range map[string]aka.Algorithm{
			fmt.Sprintf("-a milenage -O %x", op): aka.NewMilenage(k, op),
			fmt.Sprintf("-a milenage -o %x", op): aka.Milenage{K: k, OPc: op},
			"-a xor":                             aka.XOR{K: k},
		} {
			flags += fmt.Sprintf(" -k %x -r %x -f %04x", k, challenge, amf)
			theirs := osmocom(t, fmt.Sprint(flags, " -s ", sqn))
			// The program steps the number in its own way, and prints the one that it used.
			used, err := strconv.ParseUint(theirs["SQN"], 10, 64)
			require.NoError(t, err)
			v := algorithm.Vector(challenge, used, amf)
			want := []string{theirs["AUTN"], theirs["RES"], theirs["CK"], theirs["IK"], theirs["IMS nonce"]}
			got := append(strings.Fields(fmt.Sprintf("%x %x %x %x", v.AUTN, v.RES, v.CK, v.IK)), v.Nonce())
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s (-osmocom +ours):\n%s", flags, diff)
			}
			if _, got, err := algorithm.Answer(theirs["IMS nonce"]); got != used || err != nil {
				t.Errorf("%s: Answer gives %d and %v, want %d", flags, got, err, used)
			}

			auts, err := base64.StdEncoding.DecodeString(algorithm.AUTS(challenge, sqn))
			require.NoError(t, err)
			// With a zero AMF, which the program's XOR uses for MAC-S as given.
			if got := osmocom(t, fmt.Sprintf("%s -f 0000 -A %x", flags, auts))["SQN.MS"]; got != fmt.Sprint(sqn) {
				t.Errorf("%s: the program reads %s in our AUTS, want %d", flags, got, sqn)
			}
		}
	}
}
