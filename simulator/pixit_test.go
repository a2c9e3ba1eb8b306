package simulator_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/simulator"
)

func ExampleReadPIXIT() {
	p, _ := simulator.ReadPIXIT(strings.NewReader(`px_HomeDomainName = "sip:ims.example"`))
	fmt.Println(p.HomeDomain, p.ServerPort)

	_, err := simulator.ReadPIXIT(strings.NewReader("# ports\npx_Port_ps = 70000"))
	fmt.Println(err)
	// Output:
	// ims.example 5062
	// line 2: px_Port_ps: expected a number from 0 to 65535, found "70000"
}

func pixitText(t *testing.T, p *simulator.PIXIT) string {
	t.Helper()
	var file strings.Builder
	n, err := p.WriteTo(&file)
	require.NoError(t, err)
	require.EqualValues(t, file.Len(), n)
	return file.String()
}

func mustReadPIXIT(t *testing.T, text string) *simulator.PIXIT {
	t.Helper()
	p, err := simulator.ReadPIXIT(strings.NewReader(text))
	require.NoError(t, err)
	return p
}

func TestPIXITHasAnnexB(t *testing.T) {
	respelt := map[string]string{
		"px_AuthRAND":  "'" + strings.Repeat("01", 64) + "'B", // which the annex abridges
		"px_UE_SipUri": "sip:10.122.11.145",                   // where it has a blank
		// The simulator listens on loopback unless told otherwise.
		"px_P_CSCF_IPAddr": "", "px_DHCPServer_IPAddr": "", "px_DNSServer_IPAddr": "",
	}
	standard := pixitText(t, simulator.DefaultPIXIT())
	for _, row := range annexB {
		name, value := row[0], row[1]
		if other, ok := respelt[name]; ok {
			value = other
		}
		p := simulator.DefaultPIXIT()
		require.NoError(t, p.Set(name, value))
		if diff := cmp.Diff(standard, pixitText(t, p)); diff != "" {
			t.Errorf("%s has another default:\n%s", name, diff)
		}
	}
	require.Len(t, annexB, strings.Count(standard, "\npx_"), "a name that is not the annex's starts with sim_")
}

// Users keep their files, so testdata/stored.toml is never changed.
func TestStoredPIXIT(t *testing.T) {
	stored := string(codectest.Read(t, "testdata/stored.toml"))
	p := mustReadPIXIT(t, stored)
	rewritten, standard := pixitText(t, p), pixitText(t, simulator.DefaultPIXIT())
	lines := regexp.MustCompile(`(?m)^\w+ = .*\n`).FindAllString(stored, -1)
	require.Len(t, lines, 70)
	for _, line := range lines {
		require.Contains(t, rewritten, line)
		require.NotContains(t, standard, line, "a default would not show that it was read")
	}
	got := fmt.Sprintln(p.HomeDomain, p.PrivateID, p.PublicID, p.TelURI, p.AMF, p.SQN, p.Suite.Integrity, p.Suite.Encryption) +
		fmt.Sprintln(p.Addr, p.DHCPAddr, p.DNSAddr, p.UEAddr, p.PeerAddr, p.UnprotectedPort, p.ClientPort, p.ServerPort, p.HTTPPort) +
		fmt.Sprintln(p.K[0], p.OP[0], p.OPc[0], p.RAND[0], p.Transport, p.Timeout, p.MMITimeout, p.Expiry)
	const want = "ims.example alice@ims.example sip:alice@ims.example tel:+12025550101 32768 64 hmac-sha-1-96 aes-cbc\n" +
		"192.0.2.1 192.0.2.2 192.0.2.3 192.0.2.4 192.0.2.5 6060 6061 6062 8080\n" +
		"1 2 3 4 TCP 10s 1m30s 3600\n"
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestPIXITAsEditorsSaveIt(t *testing.T) {
	stored := string(codectest.Read(t, "testdata/stored.toml"))
	want := pixitText(t, mustReadPIXIT(t, stored))
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(stored)
	require.NoError(t, err)
	for name, text := range map[string]string{
		"as written":       want,
		"CR LF":            strings.ReplaceAll(stored, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(stored, "\n", "\r"),
		"byte-order mark":  "\ufeff" + stored,
		"UTF-16":           wide,
		"Latin-1 comment":  "# f\xfcr das Labor\n" + stored,
		"no-break spaces":  strings.ReplaceAll(stored, " = ", "\u00a0=\u00a0"),
		"no last line end": strings.TrimSpace(stored),
		"other case":       strings.ReplaceAll(stored, "\npx_", "\n  PX_"),
		"quoted number":    strings.Replace(stored, "6062", `"6062"`, 1),
	} {
		if diff := cmp.Diff(want, pixitText(t, mustReadPIXIT(t, text))); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestPIXITErrorsHaveTheirLineAndNoKey(t *testing.T) {
	const key = "5e4ab35891375d2aee812e67c309a629"
	for line, want := range map[string]string{
		`px_AuthKey = "KEY"`:            `unknown parameter "px_AuthKey"; did you mean px_AuthK?`,
		`px_Port_pz = 1`:                `unknown parameter "px_Port_pz"; did you mean px_Port_pc?`,
		`colour = "red"`:                `unknown parameter "colour"`,
		`KEY = "px_AuthK"`:              `unknown parameter "…"`,
		`KEY`:                           `expected NAME = "VALUE"`,
		`px_AutK = KEY`:                 `expected NAME = "VALUE"`,
		`// a comment`:                  `expected NAME = "VALUE"`,
		`[keys]`:                        "expected a parameter, found a table",
		`keys.k = "KEY"`:                "expected a parameter, found a table",
		`px_AuthK = KEY`:                "px_AuthK: expected = and 128 bits",
		`px_AuthK: "KEY"`:               "px_AuthK: expected = and 128 bits",
		`px_AuthK = "KEY`:               "px_AuthK: expected = and 128 bits",
		`px_AuthK = “KEY”`:              "px_AuthK: expected = and 128 bits",
		`px_AuthK =`:                    "px_AuthK: expected = and 128 bits",
		`px_AuthK`:                      "px_AuthK: expected = and 128 bits",
		`px_AuthK = "KEY0"`:             "px_AuthK: expected 128 bits",
		`px_AuthK = ["KEY"]`:            "px_AuthK: expected a value in quotes",
		`sim_AuthOP = "KEYx"`:           "sim_AuthOP: expected 128 bits",
		`sim_AuthOPc = "KEYx"`:          "sim_AuthOPc: expected 128 bits",
		`sim_HTTPPassword = "KEY\n"`:    "sim_HTTPPassword: expected one line",
		`px_AuthAMF = 0x1000`:           "px_AuthAMF: expected a value in quotes",
		`px_AuthAMF = "ffff"`:           "px_AuthAMF: expected 16 bits other than ffff",
		`px_AuthN = 32`:                 "px_AuthN: expected 31, 39",
		`px_Port_pc = -1`:               "px_Port_pc: expected a number from 0 to 65535",
		`px_Port_pc = five`:             "px_Port_pc: expected = and a number",
		`px_UeWithSIM = 1`:              "px_UeWithSIM: expected true or false",
		`px_P_CSCF_IPAddr = "0.0.0.0"`:  "px_P_CSCF_IPAddr: expected the IPv4 or IPv6 address of one host",
		`px_Public_UserId = "tel:+1"`:   "px_Public_UserId: expected a sip URI",
		`px_HomeDomainName = "a b"`:     "px_HomeDomainName: expected a domain name",
		`px_ToTagRegister = "a\r\nb:c"`: `px_ToTagRegister: expected a token, found "a\r\nb:c"`,
		"px_Opaque = \"f\xfcr\"":        "px_Opaque: expected one line of text",
		`px_CiphAlgo_Def = "rot13"`:     "px_CiphAlgo_Def: expected one of nociph, des_ede3_cbc, aes_cbc, aes_gcm",
		`sim_Timeout = "0s"`:            "sim_Timeout: expected a time above zero",
		`px_Port_ps = 2`:                "px_Port_ps is set twice",
		`PX_PORT_PS = 2`:                "px_Port_ps is set twice",
	} {
		for _, rest := range []string{"", "\n", "\n\npx_Port_ps_NoSec = 1\n"} {
			text := "# first\npx_Port_ps = 1\n" + strings.ReplaceAll(line, "KEY", key) + rest
			_, err := simulator.ReadPIXIT(strings.NewReader(text))
			if err == nil || !strings.HasPrefix(err.Error(), "line 3: "+want) || strings.Contains(err.Error(), key[:8]) {
				t.Errorf("%q: got %v, want line 3: %s", line+rest, err, want)
			}
		}
	}
}

func TestPIXITSizeIsLimited(t *testing.T) {
	longest := strings.Repeat("#", 2<<10)
	largest := strings.Repeat(longest[1:]+"\n", 32)
	for text, want := range map[string]string{longest: "line 1: expected a line of at most 2 KiB", largest: "at most 64 KiB"} {
		mustReadPIXIT(t, text)
		_, err := simulator.ReadPIXIT(strings.NewReader(text + "#"))
		require.ErrorContains(t, err, want)
	}
}

func TestPIXITChoosesTheAlgorithm(t *testing.T) {
	p := simulator.DefaultPIXIT()
	require.NoError(t, p.Set("px_AuthN", "63"))
	require.Equal(t, aka.XOR{K: p.K, RESSize: 8}, p.AKA())
	require.NoError(t, p.Set("sim_AuthOP", strings.Repeat("0", 32)))
	require.Equal(t, aka.NewMilenage(p.K, [16]byte{}), p.AKA(), "zeros are a constant like any other")
	require.NoError(t, p.Set("sim_AuthOPc", "0x01"+strings.Repeat(" 00", 15)))
	require.Equal(t, aka.Milenage{K: p.K, OPc: [16]byte{1}}, p.AKA())
}

func TestCopyOfAPIXITIsIndependent(t *testing.T) {
	p := simulator.DefaultPIXIT()
	q := *p
	require.NoError(t, q.Set("px_Media", "video"))
	require.Error(t, q.Set("px_Media", "\x1b"))
	original, _ := p.Get("px_Media")
	changed, _ := q.Get("px_media")
	require.Equal(t, "audio video", original+" "+changed)
	_, known := p.Get("px_Medium")
	require.False(t, known)
}
