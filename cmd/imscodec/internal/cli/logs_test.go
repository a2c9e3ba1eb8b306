package cli_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestLogsAndPastes(t *testing.T) {
	const one, two = "0 errors and 0 warnings in 1 message", "0 errors and 0 warnings in 2 messages"
	for _, tt := range []struct {
		command, file string
		status        int
		outputs       []string
	}{
		{"check", "log-banner", 0, []string{two, "skipped 2 lines of other text"}},
		{"check", "log-prefix", 0, []string{two, "removed the prefix of each line"}},
		{"check", "indented", 0, []string{one}},
		{"check", "ngrep", 0, []string{two}},
		{"check", "modem-log", 0, []string{one}},
		{"check", "escaped", 0, []string{one}},
		{"check", "tshark-x-reassembled", 0, []string{one}},
		{"decode", "nbsp", 0, []string{"cSeq: 1 REGISTER", "read no-break spaces as spaces"}},
		{"decode", "anonymised-length", 0, []string{"contentLength: 118", "AMR-WB", "6 octets shorter"}},
		{"check", "anonymised-length", 1, []string{":11:17: ", "[sip.content-length]"}},
		{"check", "headers-only", 1, []string{"no start line", "1 error and 0 warnings"}},
		{"decode", "headers-only", 1, []string{"no start line"}},
		{"check", "wireshark-tree", 2, []string{"Wireshark's text of packet details", "pcapng"}},
		{"flow", "flow-from-text", 0, []string{"REGISTER ─", "200 OK (REGISTER)", two}},
		{"flow", "ngrep", 0, []string{"192.0.2.10", "1.000", two}},
	} {
		stdout, stderr, status := run("", tt.command, "testdata/logs/"+tt.file+".txt")
		for _, want := range tt.outputs {
			if status != tt.status || !strings.Contains(stdout+stderr, want) {
				t.Errorf("%s %s: status %d, %q, %q; want %d and %q", tt.command, tt.file, status, stdout, stderr, tt.status, want)
			}
		}
	}
}

func TestFindingsPointIntoTheLog(t *testing.T) {
	for _, name := range []string{"log-banner", "log-prefix", "indented", "ngrep", "modem-log", "escaped"} {
		log := strings.Replace(readText(t, "testdata/logs/"+name+".txt"), "Forwards: 70", "Forwards: ?", 1)
		before, _, _ := strings.Cut(log, "?")
		want := fmt.Sprintf("stdin:%d:%d: error", strings.Count(before, "\n")+1, len(before)-strings.LastIndex(before, "\n"))
		if stdout, _, status := run(log, "check"); status != 1 || !strings.Contains(stdout, want) {
			t.Errorf("%s: status %d, %q; want %q", name, status, stdout, want)
		}
	}
}

func TestFindingsPointIntoJoinedLines(t *testing.T) {
	const segment = "T 192.0.2.10:5060 -> 192.0.2.1:5060 [A] #1\n"
	long := strings.Repeat("x", 60)
	for log, want := range map[string]string{
		segment + "BYE sip:a SIP/2.0.\nCSeq: 1 BYE.\nMax-For\n#\n" + segment + "wards: ?.\n.\n\n":            "stdin:7:8: error",
		"BYE sip:a SIP/2.0\nCall-ID:\n" + long + "\nVia: SIP/2.0/UDP\n" + long + ";?\nContent-Length: 0\n\n": "stdin:5:62: error",
	} {
		if stdout, _, _ := run(log, "check"); !strings.Contains(stdout, want) {
			t.Errorf("%q; want %q", stdout, want)
		}
	}
}

func TestWhatCannotBeRebuiltFails(t *testing.T) {
	log := readText(t, "testdata/logs/log-banner.txt")
	invite := readText(t, "../../../../testdata/sip/call-1-invite.sip")
	header, _, _ := strings.Cut(log, "000\n")
	for text, wants := range map[string][]string{
		log + strings.ReplaceAll(invite, "\r\n", " "):   {"line 25: a SIP message has lost its lines", "in 2 messages"},
		header + "\n" + log:                             {"stops within its header", "1 error and 0 warnings in 3 messages"},
		log + invite[:len(invite)-45]:                   {"[sip.content-length]", "1 error and 0 warnings in 3 messages"},
		"09:00:00 sent SIP/2.0 200 OK\n09:00:01 idle\n": {"holds no SIP message"},
	} {
		stdout, stderr, status := run(text, "check")
		for _, want := range wants {
			if status != 1 || !strings.Contains(stdout+stderr, want) {
				t.Errorf("status %d, %q, %q; want 1 and %q", status, stdout, stderr, want)
			}
		}
	}
}
