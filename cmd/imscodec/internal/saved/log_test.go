package saved_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// A logger prints the nth message of a log.
type logger func(n int, message string) string

// between puts a message between two texts. The first may show its number.
func between(above, below string) logger {
	return func(n int, m string) string { return strings.ReplaceAll(above, "%d", strconv.Itoa(n)) + m + below }
}

// prefixed puts a prefix before each line, and may show the line's number in it.
func prefixed(prefix string) logger {
	return func(n int, m string) (text string) {
		n *= 97
		for line := range strings.Lines(m) {
			n++
			if strings.Contains(prefix, "%") {
				text += fmt.Sprintf(prefix, n)
			} else {
				text += prefix
			}
			text += strings.TrimSuffix(line, "\n") + "\n"
		}
		return text
	}
}

func replaced(pairs ...string) logger {
	return func(_ int, m string) string { return strings.NewReplacer(pairs...).Replace(m) }
}

func chain(steps ...logger) logger {
	return func(n int, m string) string {
		for _, step := range steps {
			m = step(n, m)
		}
		return m
	}
}

// byLine prints each line, without its end, in a line of its own.
func byLine(show func(string) string) logger {
	return func(_ int, m string) (text string) {
		for line := range strings.Lines(m) {
			text += show(strings.TrimRight(line, "\r\n")) + "\n"
		}
		return text
	}
}

// enclosed puts markup around a message, in place of its last line ends.
func enclosed(opener, closer string) logger {
	return func(_ int, m string) string { return opener + lf(strings.TrimRight(m, "\r\n")) + closer + "\n\n" }
}

func inJSON(_ int, m string) string {
	text, _ := json.Marshal(m)
	return string(text)
}

func wrapped(_ int, m string) (text string) {
	for row := range slices.Chunk([]byte(m), 77) {
		text += "  " + string(row) + "\n"
	}
	return text
}

const route = "U 2026/01/05 09:00:00.00%d 192.0.2.10:5060 -> 192.0.2.1:5060 #%d\n"

var loggers = map[string]logger{
	"Asterisk":   between("<--- Received SIP request (33%d bytes) from UDP:192.0.2.10:5060 --->\n", "\n"),
	"chan_sip":   between("\n<--- SIP read from UDP:192.0.2.10:5060 --->\n", "\n<------------->\n--- (11 headers 0 lines) ---\n"),
	"SIPp":       between("----------------------------------------------- 2026-01-05 09:00:00.%d\nUDP message sent (500 bytes):\n\n", "\n"),
	"FreeSWITCH": chain(prefixed("   "), between("recv 9%d bytes from udp/[192.0.2.10]:5060 at 09:00:00.1:\n   -----------\n", "   -----------\n")),
	"pjsua":      between("09:00:00.%d   pjsua_core.c  .TX 500 bytes Request msg INVITE/cseq=1 (tdta0x1) to UDP 192.0.2.1:5060:\n", "\n--end msg--\n"),
	"modem":      between("2026 Jan  5  09:00:00.%d  [4A]  0x156E  IMS SIP Message\nDirection = UE_TO_NETWORK\nSip Message = ", "\n\n"),
	"tcpdump -A": between("09:00:00.%d IP 192.0.2.10.5060 > 192.0.2.1.5060: SIP: SIP/2.0 200 OK\nE..x@.@.\n..c...k.Q", "\n"),
	"bracketed":  between("Jan  5 09:00:00 host proxy[12%d]: INFO: <script>: message is [", "]\n"),
	"introduced": between("got ", "\n"),
	"forum":      between("Then I get this:\n\n```\n", "\n```\nAny idea why?\n"),
	"colours":    between("\x1b[36;1m#\nUDP 192.0.2.10:5060 -> 192.0.2.1:5060\n", "\x1b[;m\n"),

	"logcat":        prefixed("01-05 09:00:00.%03d  4321  4400 I ImsStack: "),
	"logcat, brief": prefixed("D/ImsStack(%5d): "),
	"docker":        prefixed("pcscf-1  | 2026-01-05T09:00:00.%09dZ "),
	"syslog":        prefixed("Jan  5 09:00:00 host pbx[%d]: "),
	"quoted":        prefixed("> "),
	"quoted twice":  prefixed("> > "),
	"indented":      prefixed("    "),
	"tab":           prefixed("\t"),
	"cat -n":        prefixed("%6d\t"),
	"grep -n":       prefixed("%d:"),
	"numbered":      prefixed("%d. "),

	"ngrep by line":   chain(replaced("\r", "."), between(route, "\n")),
	"ngrep":           chain(replaced("\r", ".", "\n", "."), wrapped, between(route, "#\n")),
	"Go":              func(_ int, m string) string { return fmt.Sprintf("level=debug msg=%q peer=ue\n", m) },
	"JSON":            chain(inJSON, between(`{"n":%d,"status":"SIP/2.0 200 OK","sip":`, `,"level":"info"}`+"\n")),
	"JSON array":      chain(inJSON, between(`{"sip":`, `},`)),
	"JSON in JSON":    chain(inJSON, between(`{"sip":`, "}"), inJSON, between(`{"log":`, "}\n")),
	"Python":          chain(replaced("\r", `\r`, "\n", `\n`, `\`, `\\`, "'", `\'`), between("b'", "'\n")),
	"rsyslog":         chain(replaced("\r", "#015", "\n", "#012"), between("Jan  5 09:00:00 host pbx: ", "\n")),
	"cat -v":          chain(replaced("\r", "^M"), between("", "\n")),
	"escaped by line": chain(replaced("\r\n", `\r\n`+"\n", `\`, `\\`), between("", "\n")),
	"no-break":        chain(replaced(" ", "\u00a0"), between("", "\n")),
	"HTML":            chain(replaced("<", "&lt;", ">", "&gt;", `"`, "&quot;", "&", "&amp;"), between("<pre>", "\n")),
	"CSV":             chain(replaced(`"`, `""`), between(`%d,"`, "\",ok\n")),
	"cat -A":          chain(replaced("\r\n", "^M$\n", "\n", "$\n"), between("", "\n")),
	"logfmt":          byLine(func(l string) string { return fmt.Sprintf("level=info msg=%q n=%d", l, len(l)) }),
	"JSON by line":    byLine(func(l string) string { return `{"pid":12,"text":` + inJSON(0, l) + `,"level":6}` }),
	"source lines":    byLine(func(l string) string { return "09:00:00 [sip] INFO: " + l + " (sip.c:42)" }),
	"levels":          byLine(func(l string) string { return []string{"[INFO] ", "[DEBUG] "}[len(l)%2] + l }),
	"br":              chain(byLine(func(l string) string { return l + "<br>" }), between("", "\n")),
	"pre":             enclosed("<pre>", "</pre>"),
	"BBCode":          enclosed("[code]", "[/code]"),
	"backticks":       enclosed("and `", "`"),
	"fence":           enclosed("```\n", "```"),
	"zero-width":      chain(replaced("@", "@\u200b"), between("", "\n")),
	"ngrep, quoted":   chain(replaced("\r", ".", "\n", "."), wrapped, between(route, "#\n"), prefixed("> ")),
	"double spaced":   chain(replaced("\r", "", "\n", "\n\n"), between("", "\n\n")),
}

// samples returns a registration and a call, and messages whose bodies could mislead.
func samples(t *testing.T) (messages []string) {
	for _, pattern := range []string{"registration-*.sip", "subscription-*.sip", "call-*.sip", "multipart.sip"} {
		for _, path := range codectest.Glob(t, "../../../../testdata/sip/"+pattern) {
			messages = append(messages, strings.ToValidUTF8(string(codectest.Read(t, path)), "?"))
		}
	}
	return append(messages,
		notify("message/sipfrag", "SIP/2.0 200 OK\r\n"),
		notify("text/plain", "See you at 09:00:00"),
		notify("application/dtmf-relay", "Signal=5\r\nDuration=160\r\n"),
		notify("message/sip", notify("text/plain", "inner\r\n")),
		notify("multipart/mixed;boundary=b", "--b\r\nContent-Type: text/plain\r\n\r\none\r\n\r\ntwo\r\n--b--\r\n"),
		messages[0])
}

func notify(mediaType, body string) string {
	return "NOTIFY sip:b@example.com SIP/2.0\r\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1\r\nCall-ID: c\r\n" +
		"To: <sip:b@example.com>\r\n" +
		fmt.Sprintf("CSeq: 1 NOTIFY\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n%s", mediaType, len(body), body)
}

func logOf(log logger, messages ...string) (text string) {
	for n, m := range messages {
		text += log(n, m)
	}
	return text
}

func TestLogs(t *testing.T) {
	messages := samples(t)
	for name, log := range loggers {
		t.Run(name, func(t *testing.T) {
			expect(t, logOf(log, messages...), messages...)
			expect(t, lf(logOf(log, messages...)), messages...)
			for _, m := range messages {
				if f := expect(t, log(0, m), m); f.Repairs == 0 && f.Skipped == 0 {
					t.Errorf("no change is reported for %q", log(0, m))
				}
			}
		})
	}
}

func TestFaultsInLogsStay(t *testing.T) {
	sound := notify("application/sdp", strings.ReplaceAll(offer, "ë", "e"))
	for _, change := range [][2]string{
		{"NOTIFY sip:b@", "NOTIFY  sip:b c@"},
		{"NOTIFY sip", "notify sip"},
		{"CSeq: 1 NOTIFY", "CSeq: one"},
		{"CSeq: 1 NOTIFY", "CSeq: 1 FY"},
		{"Call-ID: c\r\n", ""},
		{"Call-ID: c\r\n", "Call-ID: c\r\nno colon\r\n"},
		{"Call-ID: c\r\n", "Call-ID: c\r\nSubject: folded\r\n line\r\n"},
		{"Call-ID: c\r\n", "Call-ID: c\r\nWarning: 399 a \"SIP/2.0 500 Error\"\r\n"},
		{"s=Zoe", "s Zoe"},
		{"Length: 45", "Length: 33"},
		{"Length: 45", "Length: 0"},
		{"Length: 45", "Length: 460"},
		{"Length: 45", "Length: x"},
	} {
		require.Contains(t, sound, change[0])
		faulty := strings.Replace(sound, change[0], change[1], 1)
		for name, log := range loggers {
			if (name == "ngrep" || name == "ngrep, quoted") && strings.Contains(faulty, "no colon") {
				continue // only a header's name shows that two dots end a line
			}
			t.Run(name, func(t *testing.T) { expect(t, logOf(log, sound, faulty, sound), sound, faulty, sound) })
		}
	}
}

func TestLinesBrokenByATerminal(t *testing.T) {
	messages := samples(t)
	for _, width := range []int{72, 80, 100, 132} {
		var text string
		for line := range strings.Lines(lf(logOf(loggers["Asterisk"], messages...))) {
			for ; len(line) > width+len("\n"); line = line[width:] {
				text += line[:width] + "\n"
			}
			text += line
		}
		expect(t, text, messages...)
	}
}

// call returns the messages of a registration, a subscription and a call.
func call(t *testing.T) []string {
	return slices.DeleteFunc(samples(t), func(m string) bool {
		return strings.Contains(m, "Call-ID: c\r") || strings.Contains(m, "multipart/mixed;")
	})
}

func TestMailingList(t *testing.T) {
	messages := call(t)
	for _, width := range []int{68, 72, 78} {
		log := byLine(func(l string) string {
			if strings.Contains(l, "sip:") {
				l = address.ReplaceAllString(l, "$1 at ")
			}
			text, row := "", 0
			for i, word := range strings.Split(l, " ") {
				if i > 0 && row+1+len(word) > width && row > 0 {
					text, row = text+"\n"+word, len(word)
				} else {
					text, row = text+" "[:min(i, 1)]+word, row+min(i, 1)+len(word)
				}
			}
			return text
		})
		expect(t, logOf(chain(log, between("It then says:\n\n", "\n")), messages...), messages...)
	}
}

var address = regexp.MustCompile(`(<sip:[^@ >]+)@`)

func TestEmptyLinesLost(t *testing.T) {
	messages := call(t)
	squeeze := replaced("\r\n\r\n", "\n", "\r", "")
	expect(t, logOf(squeeze, messages...), messages...)
	expect(t, logOf(chain(squeeze, between("Sent:\n", "")), messages...), messages...)

	// With its own line ends, a message that lacks the line was sent so.
	faulty := strings.Replace(notify("application/sdp", offer), "\r\n\r\n", "\r\n", 1)
	expect(t, faulty, faulty+"\r\n")
}

func TestSegments(t *testing.T) {
	const (
		ngrep   = "T 192.0.2.10:5060 -> 192.0.2.1:5060 [AP] #%d\n"
		tcpdump = "09:00:00.%d IP 192.0.2.10.5060 > 192.0.2.1.5060: Flags [P.], length 9\nE..x@.\n.k.Q"
		ack     = "09:00:00.9 IP 192.0.2.1.5060 > 192.0.2.10.5060: Flags [.], length 0\nE..4@.@..k..\n"
	)
	messages := call(t)
	for name, packet := range map[string]logger{
		"ngrep by line": chain(replaced("\r", "."), between(ngrep, "\n#\n")),
		"ngrep":         chain(replaced("\r", ".", "\n", "."), wrapped, between(ngrep, "#\n")),
		"ngrep, single": chain(replaced("\r", ".", "\n", "."), between("T 192.0.2.10:5060 -> 192.0.2.1:5060 [A] ", "\n##\n")),
		"tcpdump":       chain(replaced("\r", ""), between(tcpdump, "\n"+ack)),
	} {
		t.Run(name, func(t *testing.T) {
			for size := 200; size < 240; size++ {
				if name == "ngrep" && size%77 == 0 {
					continue // a full row hides the blanks that end a segment
				}
				var segments []string
				for _, m := range messages {
					for data := range slices.Chunk([]byte(m), size) {
						segments = append(segments, string(data))
					}
				}
				expect(t, logOf(packet, segments...), messages...)
			}
		})
	}
}

func TestDumpsAmongText(t *testing.T) {
	text := "Packet 1\n" + wireshark(invite) + "  10 0.5 a > b\n" + wireshark(bye) + "the end\n"
	require.Equal(t, 3, expect(t, text, invite, bye).Skipped)
	expect(t, strings.ReplaceAll(text, "0010 ", "\x1b[32m0010\x1b[0m\u00a0"), invite, bye)

	// A row that cannot be read must not pass for other text.
	for _, offset := range []string{"0000 ", "0010 "} {
		_, err := saved.Read([]byte(strings.Replace(text, offset, "oops ", 1)), "")
		require.ErrorContains(t, err, "expected the offset")
	}
}

func TestOtherWritersAreSkipped(t *testing.T) {
	m := notify("text/plain", "hello\r\n")
	lines := strings.SplitAfter(loggers["logcat"](0, m), "\n")
	lines = slices.Insert(lines, 3, "01-05 09:00:00.003   900   901 W Battery: level: 15\n")
	expect(t, strings.NewReplacer("ImsStack", "SIP", "Battery", "RIL").Replace(strings.Join(lines, "")), m)
	if f := expect(t, strings.Join(lines, ""), m); f.Skipped != 1 {
		t.Errorf("skipped %d lines", f.Skipped)
	}
}

func TestMethodIsAnyToken(t *testing.T) {
	m := strings.ReplaceAll(notify("text/plain", "hello\r\n"), "NOTIFY", "X-PING2")
	expect(t, loggers["logcat"](0, m), m)
	expect(t, loggers["Asterisk"](0, m), m)
}

func TestBodyLeftOut(t *testing.T) {
	whole := notify("application/sdp", offer)
	head := strings.TrimSuffix(whole, offer)
	for name, log := range loggers {
		t.Run(name, func(t *testing.T) {
			f := expect(t, logOf(log, head, head), head, head)
			require.False(t, slices.ContainsFunc(f.Messages, func(m saved.Message) bool { return !m.Partial }))
		})
	}
}

func TestSDPWithoutLength(t *testing.T) {
	m := strings.Replace(notify("application/sdp", offer), fmt.Sprintf("Content-Length: %d\r\n", len(offer)), "", 1)
	require.NotContains(t, m, "Length")
	for _, gap := range []string{"\r\n", "\n", "\r\n \r\n\r\n"} {
		text := logOf(between("", gap), m, m, bye, m)
		require.NotZero(t, expect(t, text, m, m, bye, m).Repairs)
		expect(t, lf(text), m, m, bye, m)
		head := strings.TrimSuffix(m, offer)
		expect(t, head+gap+bye, head, bye)
	}
	for name, log := range loggers {
		t.Run(name, func(t *testing.T) { expect(t, logOf(log, m, m), m, m) })
	}

	// An empty line within SDP, or one that Content-Length counts, is the sender's.
	for _, faulty := range []string{strings.Replace(m, "t=0", "\r\nt=0", 1), notify("application/sdp", offer+"\r\n")} {
		expect(t, faulty+"\r\n"+bye, faulty, bye)
	}
}
