package cli_test

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"encoding/json"
	"encoding/xml"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestSampleOutput(t *testing.T) {
	wording := regexp.MustCompile(`expected .*( \[sip\.|","clause")`) // is for the codec's tests
	for golden, args := range map[string]string{"flow.txt": "flow", "check.txt": "check", "check.jsonl": "check --json"} {
		stdout, stderr, status := run(readText(t, voltePath), strings.Fields(args)...)
		codectest.GoldenFile(t, "testdata/"+golden, wording.ReplaceAll([]byte(stdout), []byte("…$1")))
		const closing = "imscodec: stdin: 14 messages in 19 frames; skipped 3 TCP segments without data\n" +
			"imscodec: this looks like IMS: --profile ims adds what 3GPP asks of a UE\n" +
			"imscodec: 2 errors and 0 warnings in 14 messages\n"
		if status != 1 || stderr != closing {
			t.Errorf("%s: status %d, %s", args, status, stderr)
		}
	}
}

func TestCaptureThenEncode(t *testing.T) {
	saved, _, _ := run(string(slices.Concat(volteMessages(t)...)), "decode", "--json")
	want, _, _ := run(saved, "encode")

	records, _, _ := run("", "decode", "--json", "--type", "sip", voltePath)
	const first = `{"type":"sip","frame":4,"time":"2026-01-05T09:00:00.034Z","src":"[2001:db8:1::10]:5060",` +
		`"dst":"[2001:db8:2::1]:5060","transport":"udp","value":{"requestLine":`
	if !strings.HasPrefix(records, first) {
		t.Errorf("the records start with %.200s", records)
	}
	if got, stderr, status := run(records, "encode"); got != want || status != 0 || strings.Count(got, "CSeq: ") != 12 {
		t.Errorf("status %d, %s\n%s", status, stderr, cmp.Diff(want, got))
	}
}

func TestOtherContainers(t *testing.T) {
	want, _, _ := run("", "decode", "--json", voltePath)
	pcapng, err := exec.Command(codectest.Program(t, "editcap"), "-F", "pcapng", voltePath, "-").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range [][]byte{codectest.Read(t, voltePath), pcapng} {
		var zipped bytes.Buffer
		w := gzip.NewWriter(&zipped)
		if _, err := w.Write(file); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		if got, stderr, status := run(zipped.String(), "decode", "--json"); got != want || status != 0 {
			t.Errorf("status %d, %s", status, stderr)
		}
		got, stderr, status := run(zipped.String()[:zipped.Len()*9/10], "decode", "--json")
		if got == "" || !strings.HasPrefix(want, got) || status != 1 || !strings.Contains(stderr, "cut short") {
			t.Errorf("cut: status %d, %s", status, stderr)
		}
	}
}

var phone = capturetest.Between("192.0.2.1:5060", "192.0.2.2:5060")

func TestDumpOfAFrame(t *testing.T) {
	frame := append([]byte("dstMACsrcMAC\x08\x00"), phone.UDP(volteMessages(t)[1]).Bytes()...)
	got, stderr, status := run(hex.Dump(frame), "decode")
	if !strings.HasPrefix(got, "stdin#1: 401 Unauthorized (REGISTER) (192.0.2.1:5060 → 192.0.2.2:5060, udp)\n") || status != 0 {
		t.Errorf("status %d, %s%s", status, stderr, got)
	}
}

type junitReport struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Cases    []struct {
		Name    string `xml:"name,attr"`
		Failure string `xml:"failure"`
	} `xml:"testsuite>testcase"`
}

func readJUnit(t *testing.T, path string) (report junitReport) {
	t.Helper()
	if err := xml.Unmarshal(codectest.Read(t, path), &report); err != nil {
		t.Fatal(err)
	}
	return report
}

func TestJUnit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.xml")
	_, _, status := run("", "check", "--junit", path, voltePath, "no-such-file")
	report := readJUnit(t, path)
	var failed []string
	for _, c := range report.Cases {
		if c.Failure != "" {
			failed = append(failed, c.Name)
		}
	}
	if status != 2 || report.Tests != 15 || len(report.Cases) != 15 || report.Failures != 2 || report.Errors != 1 ||
		!slices.Equal(failed, []string{"frame 14: PRACK", "frame 18: BYE"}) {
		t.Errorf("status %d, %+v", status, report)
	}
}

func TestTextStaysText(t *testing.T) {
	const hostile = "\x1b[2J\x07\u009b\u202e\xff]]><script>&"
	message := "SIP/2.0 200 " + hostile + "\r\nVia: SIP/2.0/UDP h\r\nSubject: " + hostile + "\r\nExpires: " + hostile + "\r\n"
	file := string(capturetest.File(
		phone.UDP([]byte(message+"\r\n")).Bytes(),
		phone.UDP([]byte(message+"Call-ID: "+hostile+"\r\nCSeq: 1 "+hostile+"\r\n\r\n")).Bytes()))
	page, junit := filepath.Join(t.TempDir(), "flow.html"), filepath.Join(t.TempDir(), "report.xml")

	requireHarmless := func(what, text string) {
		if strings.ContainsFunc(text, func(r rune) bool {
			return r != '\n' && r != '\t' && !unicode.IsPrint(r) || r == unicode.ReplacementChar
		}) {
			t.Errorf("%s: %q", what, text)
		}
	}
	for _, args := range [][]string{
		{"decode"}, {"decode", "--json"}, {"check", "--junit", junit}, {"check", "--json"}, {"flow"}, {"flow", "--html", page}, {"decode", hostile},
	} {
		stdout, stderr, _ := run(file, args...)
		requireHarmless(args[0], stdout+stderr)
		for line := range strings.Lines(stdout) {
			if slices.Contains(args, "--json") && !json.Valid([]byte(line)) {
				t.Errorf("%s: %q", args, line)
			}
		}
	}
	html := readText(t, page)
	requireHarmless("HTML", html)
	if strings.Contains(html, "<script") || !strings.Contains(html, "]]&gt;&lt;script&gt;&amp;") {
		t.Errorf("the page:\n%s", html)
	}
	if report := readJUnit(t, junit); len(report.Cases) != 2 || !strings.HasSuffix(report.Cases[0].Name, `\xff]]><script>&`) {
		t.Errorf("the report: %+v", report)
	}
}
