package capture_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
)

var (
	subscriberKey, operatorKey = [16]byte{1}, [16]byte{2}
	milenage                   = aka.NewMilenage(subscriberKey, operatorKey)
	withAES                    = esp.Suite{Integrity: esp.IntegritySHA1, Encryption: esp.EncryptionAES}
)

// A registration is one run of AKA, in which the UE at v4 gets the P-CSCF's SPI 4000.
type registration struct {
	aka.Vector
	suite esp.Suite
	up    *esp.Association
}

func register(t *testing.T, sim aka.Algorithm, suite esp.Suite, run byte) *registration {
	t.Helper()
	v := sim.Vector([16]byte{run}, uint64(run), 0)
	up, err := esp.NewAssociation(esp.Selector{SPI: 4000}, suite, esp.Keys{CK: v.CK, IK: v.IK})
	require.NoError(t, err)
	return &registration{v, suite, up}
}

func (r *registration) keys() capture.Keys { return capture.Keys{CK: &r.CK, IK: &r.IK} }

func (r *registration) request() []byte {
	client := esp.Mechanism{Suite: r.suite, ClientPort: 1, ServerPort: 2, ClientSPI: 1000, ServerSPI: 2000}
	return v4.UDP(fmt.Appendf(nil, "REGISTER sip:a SIP/2.0\r\ni: x\r\nSecurity-Client: %v\r\n\r\n", client.Item())).Bytes()
}

const challengeStart = "SIP/2.0 401 Unauthorized\r\ni: x\r\nWWW-Authenticate: Digest algorithm=AKAv1-MD5,nonce=%q"

func (r *registration) challenge() []byte {
	server := esp.Mechanism{Suite: r.suite, ClientPort: 3, ServerPort: 4, ClientSPI: 3000, ServerSPI: 4000}
	return v4.Reverse().UDP(fmt.Appendf(nil, challengeStart+"\r\nSecurity-Server: %v\r\n\r\n", r.Nonce(), server.Item())).Bytes()
}

// coreChallenge is the S-CSCF's, which holds the keys.
func (r *registration) coreChallenge() []byte {
	return v6.UDP(fmt.Appendf(nil, challengeStart+`,ck="%x",ik="%x"`+"\r\n\r\n", r.Nonce(), r.CK, r.IK)).Bytes()
}

func (r *registration) send(n int) []byte { return v4.UDP([]byte(message(n))).Seal(r.up).Bytes() }

func spoil(packet []byte) []byte {
	packet[len(packet)-1] ^= 1
	return packet
}

// protected lists what came in ESP: the number of each message, or "-" for a
// packet outside any, and "!" for each finding.
func protected(t *testing.T, keys capture.Keys, packets ...[]byte) (string, capture.Summary) {
	t.Helper()
	messages, summary := readWith(t, keys, capturetest.File(packets...))
	var list []string
	for _, m := range messages {
		name := "-"
		for n := range 10 {
			if string(m.Data) == message(n) {
				name = fmt.Sprint(n)
			}
		}
		if m.SPI == 4000 {
			list = append(list, name+strings.Repeat("!", len(m.Findings)))
		}
	}
	return strings.Join(list, " "), summary
}

func expectProtected(t *testing.T, name, want string, keys capture.Keys, packets ...[]byte) {
	t.Helper()
	got, _ := protected(t, keys, packets...)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", name, diff)
	}
}

func eachSuite(t *testing.T, test func(t *testing.T, suite esp.Suite)) {
	for _, suite := range esp.Suites() {
		t.Run(suite.String(), func(t *testing.T) { test(t, suite) })
	}
}

func TestSourcesOfKeys(t *testing.T) {
	eachSuite(t, func(t *testing.T, suite esp.Suite) {
		// Only a key that is in use can show the second ICV to be wrong.
		r := register(t, milenage, suite, 1)
		sent := [][]byte{r.send(1), spoil(r.send(2))}
		after := func(before ...[]byte) [][]byte { return slices.Concat(before, sent) }
		expectProtected(t, "CK and IK", "1 2!", r.keys(), sent...)
		expectProtected(t, "a 401 of the core", "1 2!", capture.Keys{}, after(r.coreChallenge())...)
		expectProtected(t, "OP", "1 2!", capture.Keys{K: &subscriberKey, OP: &operatorKey}, after(r.challenge())...)
		expectProtected(t, "OPc", "1 2!", capture.Keys{K: &subscriberKey, OPc: &milenage.OPc}, after(r.challenge())...)

		r = register(t, aka.XOR{K: subscriberKey}, suite, 1)
		expectProtected(t, "a test USIM", "1 2!", capture.Keys{K: &subscriberKey}, r.challenge(), r.send(1), spoil(r.send(2)))
	})
}

func TestWrongICV(t *testing.T) {
	eachSuite(t, func(t *testing.T, suite esp.Suite) {
		r := register(t, milenage, suite, 1)
		first, second := spoil(r.send(1)), r.send(2)
		expectProtected(t, "agreed", "1!", capture.Keys{}, r.request(), r.coreChallenge(), r.challenge(), first)
		expectProtected(t, "never proved", "1", r.keys(), first)
		expectProtected(t, "proved later", "1 -! 2", r.keys(), first, second)

		r = register(t, milenage, suite, 1)
		tcp := func(start, end int) []byte {
			return v4.TCP(layers.TCP{Seq: uint32(start)}, []byte(message(1)[start:end])).Seal(r.up).Bytes()
		}
		empty, head, tail := tcp(0, 0), spoil(tcp(0, 40)), tcp(40, len(message(1)))
		expectProtected(t, "TCP", "1! -!", r.keys(), empty, head, head, tail, spoil(tcp(0, 0)))
	})
}

func TestSPIUsedAgain(t *testing.T) {
	eachSuite(t, func(t *testing.T, suite esp.Suite) {
		old, next := register(t, milenage, suite, 1), register(t, milenage, suite, 2)
		sim := capture.Keys{K: &subscriberKey, OP: &operatorKey}
		before, after := [][]byte{old.request(), old.challenge(), old.send(1)}, [][]byte{next.send(2), next.send(3)}
		expectProtected(t, "seen", "1 2 3", sim, slices.Concat(before, [][]byte{next.challenge()}, after)...)
		if got, _ := protected(t, sim, slices.Concat(before, after)...); strings.Contains(got, "!") {
			t.Errorf("a challenge that was not seen leads to a finding: %s", got)
		}
	})
}

func TestAgreementOutlastsOtherChallenges(t *testing.T) {
	r := register(t, milenage, withAES, 0)
	packets := [][]byte{r.request(), r.coreChallenge(), r.challenge()}
	for run := range byte(50) {
		packets = append(packets, register(t, milenage, withAES, run+1).coreChallenge())
	}
	expectProtected(t, "messages", "1", capture.Keys{}, append(packets, r.send(1))...)
}

func TestMechanismThatIsNotImplemented(t *testing.T) {
	// Both sides prefer it, so its packets have no ICV that is known to be wrong.
	const other = "ipsec-3gpp;q=1;alg=null;ealg=aes-gcm-us;spi-c=3000;spi-s=4000;port-c=3;port-s=4"
	r, foreign := register(t, milenage, withAES, 1), register(t, milenage, withAES, 2)
	prefer := func(flow capturetest.Flow, packet []byte) []byte {
		const headers = 28
		return flow.UDP([]byte(strings.Replace(string(packet[headers:]), "ipsec-3gpp", other+",ipsec-3gpp", 1))).Bytes()
	}
	request, challenge := prefer(v4, r.request()), prefer(v4.Reverse(), r.challenge())
	expectProtected(t, "both", "", capture.Keys{}, request, r.coreChallenge(), challenge, foreign.send(1))
	expectProtected(t, "one", "-!", capture.Keys{}, request, r.coreChallenge(), r.challenge(), foreign.send(2))
}

func TestKeysOfOneRegistration(t *testing.T) {
	first, second := register(t, milenage, withAES, 1), register(t, milenage, withAES, 2)
	got, summary := protected(t, first.keys(), first.send(1), second.send(2))
	if got != "1" || !strings.HasPrefix(strings.Join(summary.Notes(), "\n"), "no key decrypts 1 ESP packet:") {
		t.Errorf("%q, %q", got, summary.Notes())
	}
}

func TestKeysThatDoNotFit(t *testing.T) {
	r, wrong := register(t, milenage, withAES, 1), &[16]byte{9}
	packets := [][]byte{r.request(), r.challenge(), r.send(1), r.send(2)}
	for name, tt := range map[string]struct {
		keys       capture.Keys
		want, note string
		unchecked  bool
	}{
		"none":     {capture.Keys{}, "", "to decrypt ESP, give --ck and --ik, or --k with --op or --opc", false},
		"K":        {capture.Keys{K: wrong, OP: &operatorKey}, "", "", true},
		"CK":       {capture.Keys{CK: wrong, IK: &r.IK}, "", "", true},
		"IK":       {capture.Keys{CK: &r.CK, IK: wrong}, "1 2", "read 2 ESP packets whose ICV no key verifies", false},
		"CK alone": {capture.Keys{CK: &r.CK}, "1 2", "read 2 ESP packets whose ICV no key verifies", false},
	} {
		got, summary := protected(t, tt.keys, packets...)
		if got != tt.want || strings.Join(summary.Notes(), "\n") != tt.note || (summary.Unchecked() != nil) != tt.unchecked {
			t.Errorf("%s: %q, %q, %v", name, got, summary.Notes(), summary.Unchecked())
		}
	}
}
