package interop

import (
	"encoding/json"
	"fmt"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/internal/testutil/netnstest"
	"github.com/imscodec/imscodec/simulator"
)

// An association is one that the guest has set up, with the keys that it derived.
type association struct {
	src, dst                string
	spi                     uint32
	suite                   esp.Suite
	integrityKey, cipherKey string
}

// parseAssociations reads the list that testdata/protect writes.
func parseAssociations(t *testing.T, list string) (all []association) {
	for line := range strings.Lines(list) {
		var a association
		_, err := fmt.Sscan(line, &a.src, &a.dst, &a.spi, &a.suite.Integrity, &a.integrityKey, &a.suite.Encryption, &a.cipherKey)
		require.NoError(t, err, line)
		all = append(all, a)
	}
	require.NotEmpty(t, all)
	return all
}

// Wireshark's names of the algorithms. It has no GMAC.
var (
	tsharkIntegrity = map[esp.Integrity]string{
		esp.IntegrityMD5: "HMAC-MD5-96 [RFC2403]", esp.IntegritySHA1: "HMAC-SHA-1-96 [RFC2404]", esp.IntegrityNull: "NULL",
	}
	tsharkCiphers = map[esp.Encryption]string{
		esp.EncryptionNull: "NULL", esp.Encryption3DES: "TripleDES-CBC [RFC2451]", esp.EncryptionAES: "AES-CBC [RFC3602]",
		esp.EncryptionGCM: "AES-GCM with 16 octet ICV [RFC4106]",
	}
)

// A reading is what tshark has found in the ESP packets of a capture.
type reading struct{ packets, goodICVs, messages int }

// readWithTshark passes over the packets with GMAC. spoil may change each key.
func readWithTshark(t *testing.T, file string, associations []association, spoil func(string) string) (r reading) {
	key := func(hex string) string {
		if hex == "-" {
			return ""
		}
		return "0x" + spoil(hex)
	}
	filter := "esp"
	args := []string{"-n", "-r", file, "-o", "esp.enable_encryption_decode:TRUE", "-o", "esp.enable_authentication_check:TRUE",
		"-d", "tcp.port==20000-29999,sip", "-d", "udp.port==20000-29999,sip", "-d", "tcp.port==5061,sip",
		"-T", "fields", "-e", "esp.icv_good", "-e", "sip.CSeq.method"}
	for _, a := range associations {
		if a.suite.Integrity == esp.IntegrityGMAC {
			filter += fmt.Sprint(" && esp.spi != ", a.spi)
			continue
		}
		version := ipv4.name
		if netip.MustParseAddr(a.src).Is6() {
			version = ipv6.name
		}
		args = append(args, "-o", fmt.Sprintf(`uat:esp_sa:%q,%q,%q,"0x%08x",%q,%q,%q,%q`, version, a.src, a.dst, a.spi,
			tsharkCiphers[a.suite.Encryption], key(a.cipherKey), tsharkIntegrity[a.suite.Integrity], key(a.integrityKey)))
	}
	for line := range strings.Lines(output(t, "tshark", append(args, "-Y", filter)...)) {
		good, methods, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		r.packets++
		if good == "1" || good == "True" {
			r.goodICVs++
		}
		if methods != "" {
			r.messages += 1 + strings.Count(methods, ",")
		}
	}
	return r
}

func verifyWithTshark(t *testing.T, file string, associations []association, messages []*simulator.Message) {
	t.Setenv("WIRESHARK_CONFIG_DIR", t.TempDir())
	protected := 0
	for _, m := range messages {
		if slices.ContainsFunc(associations, func(a association) bool { return a.spi == m.SPI && a.suite.Integrity != esp.IntegrityGMAC }) {
			protected++
		}
	}
	right := readWithTshark(t, file, associations, func(key string) string { return key })
	t.Logf("%d messages in ESP; tshark has %+v", protected, right)
	require.NotZero(t, right.packets)
	require.Equal(t, right.packets, right.goodICVs)
	require.GreaterOrEqual(t, right.messages, protected, "there may be retransmissions, but no message may be missing")

	wrong := readWithTshark(t, file, associations, func(key string) string { return "deadbeef" + key[8:] })
	require.Equal(t, right.packets, wrong.packets)
	require.Zero(t, wrong.goodICVs)
}

// verifyWithCheck has the command judge the capture, given only the subscriber's keys.
func verifyWithCheck(t *testing.T, file string, messages []*simulator.Message) {
	command := filepath.Join(t.TempDir(), "imscodec")
	output(t, "go", "build", "-buildvcs=false", "-o", command, "github.com/imscodec/imscodec/cmd/imscodec")
	args := func(k string, first ...string) []string {
		return append(first, "--json", "--k", fmt.Sprintf("%x", k), "--op", fmt.Sprintf("%x", subscriberOP), file)
	}

	read := 0
	for line := range strings.Lines(output(t, command, args(subscriberK, "decode")...)) {
		var record struct{ Type string }
		require.NoError(t, json.Unmarshal([]byte(line), &record))
		require.Equal(t, "sip", record.Type)
		read++
	}
	t.Logf("%d messages; the command reads %d", len(messages), read)
	require.GreaterOrEqual(t, read, len(messages), "there may be retransmissions, but no message may be missing")
	require.Empty(t, output(t, command, args(subscriberK, "check", "--profile", "ims")...))

	wrong := netnstest.Command(t.Context(), command, args("another key here", "check", "--profile", "ims")...)
	require.Error(t, wrong.Run(), "a wrong key must not pass")
}
