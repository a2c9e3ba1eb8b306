package cli_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/cli"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/sip"
)

// script returns correct flows of package flow's tests, one after another.
func script(t *testing.T, names ...string) []flowtest.Step {
	t.Helper()
	var all string
	for _, name := range names {
		text := readText(t, "../../../../sip/flow/testdata/"+name+".flow")
		all += text[strings.Index(text, "=== "):]
	}
	return flowtest.Parse(all)
}

func captureOf(steps []flowtest.Step) string {
	var file bytes.Buffer
	w := capturetest.NewWriter(&file, layers.LinkTypeRaw)
	for i, s := range steps {
		packet := capturetest.Flow{Src: s.Src, Dst: s.Dst}.UDP(s.Data)
		if s.SPI != 0 {
			packet = packet.ESP(s.SPI, uint32(i+1), 12)
		}
		w.Time = s.Time
		w.Write(packet.Bytes())
	}
	return file.String()
}

// logOf returns the messages with their lengths, and nothing about their way.
func logOf(steps []flowtest.Step) string {
	var log strings.Builder
	for _, s := range steps {
		header, body, _ := strings.Cut(string(s.Data), "\r\n\r\n")
		fmt.Fprintf(&log, "%s\r\nContent-Length: %d\r\n\r\n%s", header, len(body), body)
	}
	return log.String()
}

func edit(t *testing.T, s *flowtest.Step, old, replacement string) {
	t.Helper()
	require.Contains(t, string(s.Data), old)
	s.Data = bytes.Replace(s.Data, []byte(old), []byte(replacement), 1)
}

type jsonFinding struct {
	Rule         string
	Frame, Index int
	Earlier      map[string]int
}

// flowFindings returns what check --json finds across messages.
func flowFindings(t *testing.T, stdin string, args ...string) []jsonFinding {
	t.Helper()
	stdout, stderr, status := run(stdin, append([]string{"check", "--json"}, args...)...)
	require.Less(t, status, 2, stderr)
	var findings []jsonFinding
	for line := range strings.Lines(stdout) {
		var f jsonFinding
		require.NoError(t, json.Unmarshal([]byte(line), &f))
		if strings.HasPrefix(f.Rule, "flow.") || strings.HasPrefix(f.Rule, "ims.") {
			findings = append(findings, f)
		}
	}
	return findings
}

func TestLossIsNoError(t *testing.T) {
	for _, names := range []string{"registration renewal", "registration originating", "registration terminating", "direct", "forked"} {
		steps := script(t, strings.Fields(names)...)
		for i, s := range steps {
			for how, kept := range map[string][]flowtest.Step{"from": steps[i:], "without": slices.Concat(steps[:i], steps[i+1:])} {
				for _, file := range []string{captureOf(kept), logOf(kept)} {
					if stdout, stderr, status := run(file, "check", "--profile", "ims", "--errors-only"); status != 0 {
						t.Errorf("%s, %s %s: %s%s", names, how, s.Name, stdout, stderr)
					}
				}
			}
		}
	}
}

func TestFaultBetweenMessages(t *testing.T) {
	steps := script(t, "direct")[:4]
	edit(t, &steps[3], "From: <sip:alice@", "From: <sip:carol@")
	prackLine := strings.Count(logOf(steps[:2]), "\n") + 1
	for _, tt := range []struct {
		file, earlier string
		want          jsonFinding
	}{
		{captureOf(steps), "frame 3", jsonFinding{Rule: "flow.response-mirror", Frame: 4, Earlier: map[string]int{"frame": 3}}},
		{logOf(steps), fmt.Sprint("line ", prackLine), jsonFinding{Rule: "flow.response-mirror", Index: 4, Earlier: map[string]int{"line": prackLine}}},
	} {
		if diff := cmp.Diff([]jsonFinding{tt.want}, flowFindings(t, tt.file)); diff != "" {
			t.Error(diff)
		}
		for _, command := range []string{"check", "flow"} {
			if stdout, _, status := run(tt.file, command); status != 1 || !strings.Contains(stdout, "compare "+tt.earlier+"\n") {
				t.Errorf("%s: status %d\n%s", command, status, stdout)
			}
		}
	}
}

func TestFilesAreJudgedApart(t *testing.T) {
	steps := script(t, "direct")[:2]
	edit(t, &steps[1], "From: <sip:alice@", "From: <sip:carol@")
	require.NotEmpty(t, flowFindings(t, logOf(steps)))
	second := filepath.Join(t.TempDir(), "second.sip")
	require.NoError(t, os.WriteFile(second, []byte(logOf(steps[1:])), 0o644))
	require.Empty(t, flowFindings(t, logOf(steps[:1]), "-", second))
}

func TestProfile(t *testing.T) {
	const hint = "--profile ims adds"
	steps := script(t, "registration", "originating")
	invite := slices.IndexFunc(steps, func(s flowtest.Step) bool { return bytes.HasPrefix(s.Data, []byte("INVITE")) })
	steps[invite].SPI = 0
	file := captureOf(steps)
	callID := strings.Fields(strings.SplitAfter(string(steps[invite].Data), "Call-ID:")[1])[0]
	for _, tt := range []struct {
		args   string
		status int
		hints  bool
	}{
		{"check", 0, true},
		{"check --profile rfc", 0, false},
		{"check --profile ims", 1, false},
		{"check --profile ims --ignore ims.unprotected", 0, false},
		{"flow", 0, true},
		{"flow --profile IMS --call-id " + callID, 1, false}, // the registration is still evidence
		{"check --profile lte", 2, false},
	} {
		stdout, stderr, status := run(file, strings.Fields(tt.args)...)
		if status != tt.status || strings.Contains(stderr, hint) != tt.hints {
			t.Errorf("%s: status %d\n%s%s", tt.args, status, stdout, stderr)
		}
	}
	if _, stderr, _ := run(captureOf(script(t, "direct")), "check"); strings.Contains(stderr, hint) {
		t.Errorf("plain SIP: %s", stderr)
	}
}

func TestSampleHasOnlyItsTwoFaults(t *testing.T) {
	require.Empty(t, flowFindings(t, "", "--profile", "ims", voltePath))
}

func TestFindingInHindsight(t *testing.T) {
	steps := script(t, "registration")[:4]
	later := script(t, "direct")[0]
	later.Time = steps[3].Time.Add(time.Minute)
	file := captureOf(append(steps, later))
	want := []jsonFinding{{Rule: "ims.reg-subscribe-missing", Frame: 3}}
	if diff := cmp.Diff(want, flowFindings(t, file, "--profile", "ims")); diff != "" {
		t.Error(diff)
	}
	stdout, stderr, _ := run(file, "flow", "--profile", "ims", "--ignore", "sip.*")
	rows := strings.Split(stdout, "\n")
	if !strings.HasSuffix(rows[3], " !") || !strings.Contains(rows[4], want[0].Rule) || !strings.Contains(stderr, "1 warning in 5 messages") {
		t.Errorf("%s%s", stdout, stderr)
	}
}

func TestKeyVerifiesDigest(t *testing.T) {
	const key = "01000000000000000000000000000000"
	v := aka.XOR{K: [16]byte{1}}.Vector([16]byte{3}, 1, 0)
	challenge := sip.NewChallenge("example.com", v.Nonce(), "AKAv1-MD5")
	message := func(start string, n int, more string) string {
		return fmt.Sprintf("%s\r\nv: SIP/2.0/UDP h;branch=z9hG4bK%d\r\nf: <sip:a@h>;tag=1\r\nt: <sip:a@h>\r\ni: 1\r\nCSeq: %[2]d REGISTER\r\n%sl: 0\r\n\r\n", start, n, more)
	}
	const register = "REGISTER sip:example.com SIP/2.0"
	request, err := sip.Decode([]byte(message(register, 2, "")))
	require.NoError(t, err)
	for password, faults := range map[string]int{string(v.RES): 0, "wrong": 1} {
		credentials, err := sip.Digest{Username: "a", Password: password}.Answer(request.(*sip.Request), challenge, 1)
		require.NoError(t, err)
		log := message(register, 1, "") +
			message("SIP/2.0 401 Unauthorized", 1, "WWW-Authenticate: "+challenge.String()+"\r\n") +
			message(register, 2, "Authorization: "+credentials.String()+"\r\n")
		require.Empty(t, flowFindings(t, log))
		require.Len(t, flowFindings(t, log, "--k", key), faults)
		stdout, _, _ := run(log, "flow", "--k", key)
		require.Equal(t, faults, strings.Count(stdout, "[flow.digest"), stdout)
	}
}

// nagging returns a capture of three requests that each have a warning, the last
// also an error. The first is captured twice, and later retransmitted.
func nagging(t *testing.T) string {
	t.Helper()
	bye := readText(t, "../../../../testdata/sip/call-7-bye.sip")
	request := func(id, more string) []byte {
		text := strings.NewReplacer(";lr>", ";lr=on>"+more, "Call-ID: ", "Call-ID: "+id, "z9hG4bK", "z9hG4bK"+id).Replace(bye)
		return phone.UDP([]byte(text)).Bytes()
	}
	var file bytes.Buffer
	w := capturetest.NewWriter(&file, layers.LinkTypeRaw)
	w.Write(request("a", ""), request("a", ""), request("b", ""))
	w.Time = w.Time.Add(time.Second)
	w.Write(request("a", ""), request("c", "\r\nTimestamp: now"))
	return file.String()
}

func TestRepeatsAndFilters(t *testing.T) {
	file := nagging(t)
	for _, tt := range []struct {
		args             string
		warnings, status int
		output           string
	}{
		{"check", 1, 1, "    4 times, in frames 1, 3–5\n"},
		{"check", 1, 1, "\nfrom 192.0.2.1: 1 error and 4 warnings\n  1  error    sip.syntax    frame 5\n  4  warning  sip.lr-value  frames 1, 3–5\n"},
		{"check", 1, 1, "left out 1 duplicate packet\n"},
		{"check --all", 4, 1, "1 error and 4 warnings in 4 messages"},
		{"check --json", 4, 1, "1 error and 4 warnings in 4 messages"},
		{"check --errors-only", 0, 1, "left out 4 findings"},
		{"check --json --ignore sip.lr-value", 0, 1, "1 error and 0 warnings"},
		{"check --ignore sip.syntax", 1, 0, "0 errors and 4 warnings"},
		{"check --ignore sip.syntax,sip.lr-*", 0, 0, "left out 5 findings"},
		{"check --ignore sip.lr", 1, 1, "--ignore sip.lr matches no finding"},
		{"check --ignore syntax", 0, 2, "takes a rule's id"},
		{"flow", 1, 1, "│   4 times, in frames 1, 3–5\n"},
		{"flow", 1, 1, "! again: sip.lr-value\n"},
		{"flow", 1, 1, "! retransmits frame 1\n"},
		{"flow --all", 4, 1, "\nfrom 192.0.2.1: "},
		{"flow --errors-only", 0, 1, "1 error and 0 warnings in 4 messages"},
	} {
		stdout, stderr, status := run(file, strings.Fields(tt.args)...)
		warnings := strings.Count(stdout, "[sip.lr-value]") + strings.Count(stdout, `"sip.lr-value"`)
		if warnings != tt.warnings || status != tt.status || !strings.Contains(stdout+stderr, tt.output) {
			t.Errorf("%s: status %d and %d warnings, want %q in\n%s%s", tt.args, status, warnings, tt.output, stdout, stderr)
		}
	}
}

func TestJUnitKeepsACaseForEachMessage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.xml")
	run(nagging(t), "check", "--junit", path)
	text := readText(t, path)
	got := []int{len(readJUnit(t, path).Cases), strings.Count(text, "[sip.lr-value]"), strings.Count(text, `<skipped message="a copy of frame 1"`)}
	if diff := cmp.Diff([]int{5, 4, 1}, got); diff != "" {
		t.Errorf("%s%s", diff, text)
	}
}

// A closer closes a pipe once something has been written to it.
type closer struct {
	bytes.Buffer
	pipe *os.File
}

func (c *closer) Write(b []byte) (int, error) {
	_ = c.pipe.Close() // it fails from the second time on
	return c.Buffer.Write(b)
}

func TestLiveCaptureReportsAtOnce(t *testing.T) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	defer func() { require.NoError(t, r.Close()) }()
	require.NoError(t, r.SetReadDeadline(time.Now().Add(time.Minute)))
	_, err = w.WriteString(nagging(t))
	require.NoError(t, err)
	stdout, stderr := closer{pipe: w}, bytes.Buffer{}
	status := cli.Run([]string{"check"}, r, &stdout, &stderr)
	if status != 1 || !strings.Contains(stdout.String(), "found again later\n  warning: ") || !strings.Contains(stdout.String(), "4 times") {
		t.Errorf("status %d\n%s%s", status, &stdout.Buffer, &stderr)
	}
}

func TestLadderOfALog(t *testing.T) {
	steps := script(t, "direct")
	stdout, stderr, _ := run(logOf(steps), "flow", "--errors-only")
	rows := strings.Split(stdout, "\n")
	for i, s := range steps {
		if strings.Contains(rows[i+1], "─>│") != (s.Src == steps[0].Src) {
			t.Errorf("%s: %s", s.Name, rows[i+1])
		}
	}
	require.Contains(t, stderr, "the arrows follow the top Via")
}

func TestPageSaysWhatIsMissing(t *testing.T) {
	page, volte := filepath.Join(t.TempDir(), "flow.html"), readText(t, voltePath)
	run(volte, "flow", "--html", page)
	require.NotContains(t, readText(t, page), "incomplete: ")
	run(volte[:len(volte)-9], "flow", "--html", page)
	require.Contains(t, readText(t, page), "incomplete: the capture is damaged or cut short")
}

// TestRealRegistration pins what a real UE gets wrong. The verdicts are model-labelled.
func TestRealRegistration(t *testing.T) {
	file := string(codectest.Vector(t, "sip/pcap/ims-register-esp-null.pcap"))
	want := []jsonFinding{
		{Rule: "ims.register-expires", Frame: 1}, // 3600 for 600000 (TS 24.229 §5.1.1.2.1)
		{Rule: "ims.register-expires", Frame: 23},
		{Rule: "ims.unprotected", Frame: 68, Earlier: map[string]int{"frame": 12}}, // tshark too shows no ESP
		{Rule: "ims.unprotected", Frame: 85, Earlier: map[string]int{"frame": 12}},
	}
	if diff := cmp.Diff(want, flowFindings(t, file, "--profile", "ims", "--errors-only")); diff != "" {
		t.Error(diff)
	}
}
