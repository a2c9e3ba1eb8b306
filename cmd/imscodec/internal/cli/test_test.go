package cli_test

import (
	"encoding/xml"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/simulator/cases"
)

type junitSuite struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

func readJUnitSuite(t *testing.T, path string) junitSuite {
	t.Helper()
	var file struct {
		Suite junitSuite `xml:"testsuite"`
	}
	require.NoError(t, xml.Unmarshal([]byte(readText(t, path)), &file))
	return file.Suite
}

func TestSelf(t *testing.T) {
	t.Chdir(t.TempDir())
	n := len(cases.All())
	for range 2 { // the second run replaces the files of the first
		stdout, stderr, status := run("", "test", "--self", "--junit", "j.xml", "--html", "p.html", "--pcap", "c.pcapng")
		require.Zero(t, status, stdout+stderr)
		require.Equal(t, n+1, strings.Count(stdout, "\n"), "a line for each case, and the totals")
		require.Contains(t, stdout, fmt.Sprintf(": %d pass\n", n))
	}
	require.Equal(t, junitSuite{Tests: n}, readJUnitSuite(t, "j.xml"))
	require.Equal(t, n, strings.Count(readText(t, "p.html"), "<h2><b>pass</b>"))

	stdout, stderr, _ := run("", "decode", "c.pcapng")
	require.GreaterOrEqual(t, strings.Count(stdout, ": REGISTER ("), n, stderr)
}

func TestStepsOfANamedCase(t *testing.T) {
	stdout, _, _ := run("", "test", "--self", "--set", "sim_Transport=TCP", "8.1")
	require.Regexp(t, `(?s)^8.1  Initial registration\n.*UE → SS  REGISTER \[TCP\]\n.*UE ← SS  NOTIFY \[TCP, ESP\]\n`, stdout)
	require.Contains(t, stdout, "1 case: 1 pass\n")
}

func TestListSaysWhatACaseIsWrittenFrom(t *testing.T) {
	stdout, _, status := run("", "test", "--list")
	require.Zero(t, status)
	for _, c := range cases.All() {
		source := map[bool]string{false: "published procedure: ", true: "derived: "}[c.Derived]
		require.Contains(t, strings.Join(strings.Fields(stdout), " "), c.ID+" "+c.Title+" "+source+c.Basis)
	}
	require.Contains(t, stdout, "only as a summary or a draft")
	require.Contains(t, stdout, "no certification")
}

func TestPrintedPIXITIsRead(t *testing.T) {
	file := filepath.Join(t.TempDir(), "ue.toml")
	first, _, _ := run("", "test", "--print-pixit", "--set", "px_Port_ps=7000", "--set", "px_FmtValues=1, 2=3")
	require.NoError(t, os.WriteFile(file, []byte(first), 0o600))
	second, _, status := run("", "test", "--print-pixit", "--set", "px_port_pc = 7001", "--pixit", file)
	require.Zero(t, status)
	require.Contains(t, second, "px_Port_ps = 7000\n")
	require.Contains(t, second, `px_FmtValues = "1, 2=3"`)
	require.Equal(t, strings.Replace(first, "= 5061", "= 7001", 1), second)
}

func TestBadUsageOfTest(t *testing.T) {
	const key, pixit = "00112233445566778899aabbccddeeff", "# mine\npx_Port_ps = 7000\n"
	volte := readText(t, voltePath)
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"ue.toml": pixit, "bad.toml": "\npx_AuthK = " + key, "trace.pcap": volte} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	for args, want := range map[string]string{
		"8.99":                           `unknown case "8.99"`,
		"--pixit none.toml":              "none.toml",
		"--pixit bad.toml":               "bad.toml: line 2: px_AuthK: ",
		"--set px_AuthK:" + key:          "NAME=VALUE",
		"--set px_AuthK=0" + key:         "--set: px_AuthK: expected 128 bits",
		"--set px_Prot=1":                "did you mean",
		"--ignore lr":                    "a rule's id",
		"--mmi ue":                       "[self mmi]",
		"--junit none/j.xml":             "none/j.xml",
		"--html trace.pcap":              "would overwrite a capture",
		"--pixit ue.toml --pcap ue.toml": "named twice",
		"--junit out --html ./out":       "named twice",
	} {
		stdout, stderr, status := run("", strings.Fields("test --self "+args)...)
		if status != 2 || stdout != "" || !strings.Contains(stderr, want) || strings.Contains(stderr, key) {
			t.Errorf("%s: got status %d and %q, want 2 and %q", args, status, stdout+stderr, want)
		}
	}
	require.Equal(t, pixit+volte, readText(t, "ue.toml")+readText(t, "trace.pcap"))
}

// earlyIMS is a case that needs no root, at a free port of loopback.
var earlyIMS = []string{"test", "8.5", "--set", "px_Port_ps_NoSec=0"}

func TestSilentUEFails(t *testing.T) {
	for ignore, verdict := range map[string]string{"sdp.*": "fail", "sim.timeout": "inconclusive"} {
		stdout, stderr, status := run("", append(earlyIMS, "--set", "sim_Timeout=10ms", "--ignore", ignore)...)
		require.Equal(t, 1, status, stdout+stderr)
		require.Contains(t, stdout, "wait     REGISTER (10ms)\n")
		require.Contains(t, stdout, "1 case: 1 "+verdict)
		require.Contains(t, stderr, "without a terminal or --mmi")
		require.Contains(t, stderr, "the verdicts leave out "+ignore)
	}
}

// TS 34.229-3 clause 5.3: an automated run must not wait for a person.
func TestAutomationNeedsAProgram(t *testing.T) {
	stdout, stderr, status := run("", append(earlyIMS, "--set", "px_TestAutomation=true")...)
	require.Equal(t, 2, status)
	require.Empty(t, stdout)
	require.Contains(t, stderr, "--mmi must name")

	_, stderr, status = run("", "test", "--self", "--set", "px_TestAutomation=true", "8.5")
	require.Zero(t, status, stderr)
}

func TestBusyPortIsAFaultOfTheTestSystem(t *testing.T) {
	busy, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { require.NoError(t, busy.Close()) }()
	stdout, _, status := run("", append(earlyIMS, "--set", fmt.Sprint("px_Port_ps_NoSec=", busy.Addr().(*net.TCPAddr).Port))...)
	require.Equal(t, 2, status)
	require.Contains(t, stdout, "verdict  error: opening the SIP port")
}
