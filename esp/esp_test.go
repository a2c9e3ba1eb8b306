package esp_test

import (
	"bytes"
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/sip"
)

var (
	keys    = esp.Keys{CK: [16]byte([]byte("cipher key 16 oc")), IK: [16]byte([]byte("integrity key 16"))}
	request = esp.Segment{Protocol: esp.ProtocolUDP, Data: []byte("\x00\x01\x00\x04\x00\x10\x00\x00REGISTER")}
)

func mechanisms(suite esp.Suite) (ue, pcscf esp.Mechanism) {
	return esp.Mechanism{Suite: suite, ClientPort: 1, ServerPort: 2, ClientSPI: 1001, ServerSPI: 1002},
		esp.Mechanism{Suite: suite, ClientPort: 3, ServerPort: 4, ClientSPI: 1003, ServerSPI: 1004}
}

func sets(t *testing.T, suite esp.Suite, ueKeys esp.Keys) (atUE, atPCSCF *esp.Set) {
	ue, pcscf := mechanisms(suite)
	atUE, err := esp.NewSet(ue, pcscf, ueKeys)
	require.NoError(t, err)
	atPCSCF, err = esp.NewSet(pcscf, ue, keys)
	require.NoError(t, err)
	return atUE, atPCSCF
}

func seal(t *testing.T, a *esp.Association, s esp.Segment) []byte {
	packet, err := a.Seal(nil, s)
	require.NoError(t, err)
	return packet
}

func TestEveryLengthComesBack(t *testing.T) {
	for _, suite := range esp.Suites() {
		atUE, atPCSCF := sets(t, suite, keys)
		for n := range 40 {
			want := esp.Segment{Protocol: esp.ProtocolTCP, Data: append(request.Data[:4:4], make([]byte, n)...)}
			packet, err := atUE.Seal(append(make([]byte, 0, 4*n), "kept"...), want)
			require.NoError(t, err)
			got, err := atPCSCF.Open(make([]byte, 20), bytes.TrimPrefix(packet, []byte("kept")))
			if diff := cmp.Diff(want, got); diff != "" || err != nil {
				t.Errorf("%v, %d octets: %v (-want +got):\n%s", suite, n, err, diff)
			}
		}
	}
}

func TestFaultsAreToldApart(t *testing.T) {
	for _, suite := range esp.Suites() {
		atUE, atPCSCF := sets(t, suite, keys)
		wrongIK, _ := sets(t, suite, esp.Keys{CK: keys.CK})
		wrongCK, _ := sets(t, suite, esp.Keys{IK: keys.IK})
		expect := func(fault string, packet []byte, kinds ...error) {
			_, err := atPCSCF.Open(nil, packet)
			for _, kind := range kinds {
				if errors.Is(err, kind) {
					return
				}
			}
			t.Errorf("%v, %s: got %v, want %v", suite, fault, err, kinds)
		}

		good := seal(t, atUE.FromClient, request)
		for i := range good {
			changed := bytes.Clone(good)
			changed[i] ^= 0x80
			if i < 4 {
				expect("another SPI", changed, esp.ErrSPI)
			} else {
				expect("a changed bit", changed, esp.ErrICV)
			}
			expect("a cut", good[:i], diag.ErrTruncated, esp.ErrICV)
		}
		expect("another IK", seal(t, wrongIK.FromClient, request), esp.ErrICV)
		expect("none", good, nil) // the refusals have not moved the window
		expect("a copy", good, esp.ErrReplay)
		expect("the other association", seal(t, atUE.FromServer, request), esp.ErrPort)
		expect("ICMP", seal(t, atUE.FromClient, esp.Segment{Protocol: 1, Data: request.Data}), esp.ErrTrailer)
		expect("a dummy", seal(t, atUE.FromClient, esp.Segment{Protocol: esp.ProtocolNone}), nil)

		if suite.Encryption == esp.EncryptionAES || suite.Encryption == esp.Encryption3DES {
			// The trailer is then random. A long segment puts it beyond the IV's reach.
			long := esp.Segment{Protocol: esp.ProtocolUDP, Data: bytes.Repeat(request.Data, 2)}
			_, atPCSCF = sets(t, suite, keys)
			expect("another CK", seal(t, wrongCK.FromClient, long), esp.ErrTrailer, esp.ErrPort)
			plain, _ := sets(t, esp.Suite{Integrity: suite.Integrity, Encryption: esp.EncryptionNull}, keys)
			expect("no encryption", seal(t, plain.FromClient, long), esp.ErrTrailer)
		}
		if _, err := atPCSCF.Seal(nil, request); !errors.Is(err, esp.ErrPort) {
			t.Errorf("%v: sealing for other ports gives %v", suite, err)
		}
	}
}

func TestNilAssociationCarriesNothing(t *testing.T) {
	atUE, atPCSCF := sets(t, esp.Suites()[0], keys)
	segment := esp.Segment{Protocol: esp.ProtocolUDP, Data: make([]byte, 8)}
	packet := seal(t, atUE.FromClient, segment)

	atPCSCF.ToServer = nil
	for _, set := range []*esp.Set{atPCSCF, {}} {
		_, err := set.Open(nil, packet)
		require.ErrorIs(t, err, esp.ErrSPI)
		_, err = set.Seal(nil, segment)
		require.ErrorIs(t, err, esp.ErrPort)
	}
}

func TestReplayWindow(t *testing.T) {
	atUE, atPCSCF := sets(t, esp.Suites()[0], keys)
	packets := [][]byte{nil}
	for range 200 {
		packets = append(packets, seal(t, atUE.FromClient, request))
	}
	for _, step := range []struct {
		sequence int
		isNew    bool
	}{{2, true}, {1, true}, {2, false}, {66, true}, {3, true}, {2, false}, {3, false}, {200, true}, {136, false}, {137, true}} {
		if _, err := atPCSCF.Open(nil, packets[step.sequence]); (err == nil) != step.isNew {
			t.Errorf("packet %d: got %v", step.sequence, err)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	atUE, atPCSCF := sets(t, esp.Suites()[0], keys)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 15 { // so that no packet can fall out of the window
				packet, _ := atUE.Seal(nil, request)
				if _, err := atPCSCF.Open(nil, packet); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
}

func items(t *testing.T, text string) []sip.Item {
	var h sip.Header
	text = strings.ReplaceAll(text, "…", ";spi-c=1001;spi-s=1002;port-c=1;port-s=2")
	require.NoError(t, h.Set("Security-Client", text))
	return h.SecurityClient
}

func TestParseMechanism(t *testing.T) {
	want, _ := mechanisms(esp.Suite{Integrity: esp.IntegrityMD5, Encryption: esp.EncryptionNull})
	for _, item := range append(items(t, "IPsec-3gpp;ALG=HMAC-MD5-96…"), want.Item()) {
		if got, err := esp.ParseMechanism(item); got != want || err != nil {
			t.Errorf("%v: got %v, %v", item, got, err)
		}
	}
	for text, path := range map[string]string{
		"tls":                  "Value",
		"ipsec-3gpp…":          "Suite",
		"ipsec-3gpp;alg=null…": "Suite",
		"ipsec-3gpp;alg=aes-gmac;ealg=aes-cbc…":     "Suite",
		"ipsec-3gpp;alg=aes-gmac;prot=ah…":          "prot",
		"ipsec-3gpp;alg=aes-gmac;mod=UDP-enc-tun…":  "mod",
		"ipsec-3gpp;alg=aes-gmac":                   "port-c",
		"ipsec-3gpp;alg=aes-gmac;port-s=65536…":     "port-s",
		"ipsec-3gpp;alg=aes-gmac;spi-c=0…":          "spi-c",
		"ipsec-3gpp;alg=aes-gmac;spi-s=4294967296…": "spi-s",
	} {
		_, err := esp.ParseMechanism(items(t, text)[0])
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != path {
			t.Errorf("%s: got %v, want an error at %s", text, err, path)
		}
	}
}

func TestAgree(t *testing.T) {
	const md5, sha1, gmac = "ipsec-3gpp;alg=hmac-md5-96…", "ipsec-3gpp;alg=hmac-sha-1-96…", "ipsec-3gpp;alg=aes-gmac…"
	client := items(t, "tls,"+md5+","+sha1)
	for server, want := range map[string]esp.Integrity{
		sha1 + "," + md5:                   esp.IntegritySHA1,
		sha1 + ";q=0.1," + md5 + ";q=0.2":  esp.IntegrityMD5,
		gmac + ";q=1,tls;q=0.9," + sha1:    esp.IntegritySHA1,
		gmac + "," + md5 + ";ealg=aes-cbc": "",
	} {
		ue, pcscf, err := esp.Agree(client, items(t, server))
		if ue.Suite != pcscf.Suite || ue.Suite.Integrity != want || errors.Is(err, diag.ErrNonconforming) != (want == "") {
			t.Errorf("%s: got %v, %v and %v, want %q", server, ue.Suite, pcscf.Suite, err, want)
		}
	}
}
