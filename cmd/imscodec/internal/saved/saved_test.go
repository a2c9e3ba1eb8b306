package saved_test

import (
	"encoding/hex"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func Example() {
	f, err := saved.Read([]byte("\ufeffMESSAGE sip:a SIP/2.0\nl: 6\n\na\nb\n"), "")
	messages := slices.Collect(f.Messages)
	fmt.Printf("%q\n%v\n%v\n", messages[0].Data, f.Repairs, err)
	// Output:
	// "MESSAGE sip:a SIP/2.0\r\nl: 6\r\n\r\na\r\nb\r\n"
	// removed a byte-order mark, changed line ends to CR LF
	// <nil>
}

const (
	offer = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=Zoë\r\nt=0 0\r\n"
	bye   = "BYE sip:b@example.com SIP/2.0\r\nCSeq: 2 BYE\r\nContent-Length: 0\r\n\r\n"
)

var invite = withBody("application/sdp", offer)

func withBody(mediaType, body string) string {
	return fmt.Sprintf("INVITE sip:b@example.com SIP/2.0\r\nc: %s\r\nContent-Length: %d\r\n\r\n%s", mediaType, len(body), body)
}

func lf(s string) string { return strings.ReplaceAll(s, "\r\n", "\n") }

func in(e encoding.Encoding) func(string) string {
	return func(s string) string {
		s, _ = e.NewEncoder().String(s)
		return s
	}
}

type result struct {
	*saved.File
	Messages []saved.Message
}

func expect(t *testing.T, content string, want ...string) result {
	t.Helper()
	f, err := saved.Read([]byte(content), "")
	require.NoError(t, err, "reading %.80q", content)
	messages := slices.Collect(f.Messages)
	var got []string
	for _, m := range messages {
		got = append(got, string(m.Data))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("reading %.200q (-want +got):\n%s", content, diff)
	}
	return result{f, messages}
}

var savers = map[string]func(string) string{
	"LF":               lf,
	"CR":               func(s string) string { return strings.ReplaceAll(s, "\r\n", "\r") },
	"CR CR LF":         func(s string) string { return strings.ReplaceAll(s, "\r\n", "\r\r\n") },
	"BOM":              func(s string) string { return "\ufeff" + s },
	"UTF-16":           in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"unmarked UTF-16":  in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	"UTF-32":           in(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
	"blank before":     func(s string) string { return "\n \n" + s },
	"blank after":      func(s string) string { return s + "\r\n \r\n" },
	"LF, blank after":  func(s string) string { return lf(s) + "\n\n\n\n" },
	"no last line end": func(s string) string { return strings.TrimSpace(s) },
	"LF, no last end":  func(s string) string { return strings.TrimSpace(lf(s)) },
	"padded":           func(s string) string { return strings.ReplaceAll(s, "\r\n", "  \r\n") },
	"Ctrl-Z":           func(s string) string { return s + "\x1a" },
}

func TestRepairs(t *testing.T) {
	for name, save := range savers {
		t.Run(name, func(t *testing.T) {
			for _, messages := range [][]string{{invite}, {bye}, {offer}, {invite, bye, invite, invite}, {offer, offer}} {
				if f := expect(t, save(strings.Join(messages, "")), messages...); f.Repairs == 0 {
					t.Errorf("no repair is reported for %q", messages)
				}
			}
		})
	}
}

func TestOtherSavedForms(t *testing.T) {
	expect(t, strings.Replace(lf(invite), "\n", "\r\n", 1), invite)
	expect(t, strings.TrimSuffix(bye, "\r\n")+bye, bye, bye)
	expect(t, lf(withBody("text/plain", "hello"))+"\n", withBody("text/plain", "hello"))
	expect(t, lf(withBody("text/plain", "a\nb\n")), withBody("text/plain", "a\nb\n"))

	noLength := strings.Replace(invite, "Content-Length", "X", 1)
	expect(t, lf(noLength+bye), noLength, bye)

	f := expect(t, lf("\r\n"+invite+"\r\n"+bye), invite, bye)
	if len(f.Messages) == 2 && (f.Messages[0].Line != 2 || f.Messages[1].Line != 11) {
		t.Errorf("the messages start in lines %d and %d", f.Messages[0].Line, f.Messages[1].Line)
	}
}

func TestLeftAsItIs(t *testing.T) {
	for _, message := range []string{
		invite,
		withBody("text/plain", "a\nb\n\n\n"),
		withBody("text/plain", " \r\n"),
		withBody("message/sip", bye),
		withBody("application/octet-stream", "\x00\xff\n\r\x1a"),
		strings.Replace(withBody("message/sip", bye), "Content-Length", "X", 1),
		// The faults of a sender must reach the checker.
		strings.Replace(bye, "\r\n", "\n", 1),
		strings.Replace(bye, "\r\n", " \r\n", 1),
		withBody("application/sdp", lf(offer)),
		withBody("text/plain", "hello")[:len(withBody("text/plain", "hello"))-2],
		bye + "not a message\r\n",
		bye + "SIP/2.0 200 OK\r\n",
		offer + "v=0\r\n",
		offer + "a=x\n",
	} {
		if f := expect(t, message, message); f.Repairs != 0 {
			t.Errorf("%q: %v", message, f.Repairs)
		}
	}
	if f := expect(t, "\r\n"+bye+"\r\n\r\n"+bye+"\r\n", bye, bye); f.Repairs != 0 {
		t.Errorf("keep-alives: %v", f.Repairs)
	}
}

func TestWrongLengthCostsOneMessage(t *testing.T) {
	for _, length := range []string{"3", "60", "9999", "x"} {
		wrong := strings.Replace(invite, fmt.Sprint(len(offer)), length, 1)
		expect(t, wrong+bye, wrong, bye)
		expect(t, lf(wrong+bye), wrong, bye)
	}
	cut := strings.TrimSuffix(withBody("text/plain", strings.Repeat("a", 200)), strings.Repeat("a", 190))
	expect(t, cut+bye, cut, bye)
}

func TestRealMessagesAreNotRepaired(t *testing.T) {
	for _, path := range codectest.Vectors(t, "sip/r*/*.[sd][ia][pt]") {
		content := codectest.Read(t, path)
		if len(protocol.SIP.Check(content)) == 0 {
			if f := expect(t, string(content), strings.TrimLeft(string(content), "\r\n")); f.Repairs != 0 {
				t.Errorf("%s: %v", path, f.Repairs)
			}
		}
	}
}

// wireshark returns a dump as Wireshark copies it.
func wireshark(s string) string {
	var b strings.Builder
	for offset := 0; offset < len(s); offset += 16 {
		row := s[offset:min(offset+16, len(s))]
		text := []byte(row)
		for i, c := range text {
			if c < ' ' || c > '~' {
				text[i] = '.'
			}
		}
		fmt.Fprintf(&b, "%04x   %-47s   %s\n", offset, fmt.Sprintf("% x", row), text)
	}
	return b.String()
}

func TestHex(t *testing.T) {
	// The text of the last row looks like more octets, at every length.
	for n := range 33 {
		message := withBody("text/plain", strings.Repeat("ab cd ", 6)[:n])
		spaced := fmt.Sprintf("% x", message)
		for _, text := range []string{
			fmt.Sprintf("%X\n", message), spaced, strings.ReplaceAll(spaced, " ", ":"), strings.ReplaceAll(spaced, "a ", "a\r\n"),
			"0x" + strings.ReplaceAll(spaced, " ", ", 0x"), wireshark(message), hex.Dump([]byte(message)),
			savers["UTF-16"](wireshark(message)), strings.ReplaceAll(wireshark(message), "\n", "\r"),
		} {
			expect(t, text, message)
		}
	}
	expect(t, wireshark(invite)+"\n"+wireshark(bye), invite, bye)
	expect(t, fmt.Sprintf("%x", invite+bye), invite, bye)
	expect(t, fmt.Sprintf("%x", lf(invite)), lf(invite))
}

func TestDumpPrograms(t *testing.T) {
	for _, command := range []string{"xxd", "xxd -p", "xxd -u -g1 -c 24", "xxd -a", "busybox hexdump -C", "od -Ax -tx1z"} {
		words := strings.Fields(command)
		for n := range 17 {
			message := withBody("a/b", strings.Repeat("\x00", 80)+strings.Repeat("12 34 ", 3)[:n])
			cmd := exec.Command(codectest.Program(t, words[0]), words[1:]...)
			cmd.Stdin = strings.NewReader(message)
			dump, err := cmd.Output()
			if err != nil {
				t.Fatalf("%s: %v", command, err)
			}
			expect(t, string(dump), message)
		}
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	rows := strings.SplitAfter(wireshark(invite), "\n")
	for content, want := range map[string]string{
		"\n\ufeff":                   "no message",
		" \r\n":                      "no message",
		"4259 4520\n7369 703":        `line 2: expected pairs of hexadecimal digits, found "703"`,
		rows[0] + rows[2]:            "line 2: expected the offset 0010, found 0020",
		rows[0] + "0010 zz":          "line 2: expected octets",
		rows[0] + "*\nfffffff0\n":    "line 3: expected the offset",
		savers["UTF-16"](bye) + "\n": "save it as UTF-8",
	} {
		if _, err := saved.Read([]byte(content), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", content, err, want)
		}
	}
}

func TestText(t *testing.T) {
	for _, name := range []string{"BOM", "UTF-16", "unmarked UTF-16", "UTF-32"} {
		if got, err := io.ReadAll(saved.Text(strings.NewReader(savers[name](offer)))); string(got) != offer || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

const (
	queryTail = "\x01\x00\x00\x01\x00\x00\x00\x00\x00\x00\x07example\x03com\x00\x00\x23\x00\x01"
	query     = "\x4d\x2a" + queryTail
)

func TestBinaryIsNotTakenForText(t *testing.T) {
	for _, id := range []string{"a\n", "\r\n", "v=", "<a", "\xff\xfe", "\xfe\xff", "\xef\xbb", "12", "\x00\x00", "\x01\x00", "\x60\x00"} {
		if f := expect(t, id+queryTail, id+queryTail); f.Repairs != 0 || len(f.Messages) != 1 || f.Messages[0].Type != protocol.DNS {
			t.Errorf("ID %q: %+v", id, f)
		}
	}
}

func TestHexByLine(t *testing.T) {
	expect(t, fmt.Sprintf("%x\n%x\n", query, query), query, query)
	wrapped := fmt.Sprintf("%x\n%x\n", query[:20], query[20:])
	expect(t, wrapped, query)
	expect(t, wrapped+"\n"+wrapped, query, query)
}

func TestXML(t *testing.T) {
	const document = "<?xml version=\"1.0\"?>\n<ims-3gpp version=\"1\"/>\n"
	for _, legal := range []string{document, savers["BOM"](document), savers["UTF-16"](document), document + "\n\n"} {
		if f := expect(t, legal, legal); f.Repairs != 0 {
			t.Errorf("%q: %v", legal, f.Repairs)
		}
	}
	for _, content := range []string{"\n" + document, document + "\x1a", savers["UTF-32"](document)} {
		if f := expect(t, content, document); f.Repairs == 0 {
			t.Errorf("%q: no repair is reported", content)
		}
	}
}

func TestLineLimit(t *testing.T) {
	const limit = 8_000_000
	for _, line := range []string{"a\n", "x\r\n", ":\r"} {
		_, err := saved.Read([]byte(strings.Repeat(line, limit+1)), "")
		require.ErrorIs(t, err, saved.ErrTooManyLines, "%q", line)
	}
	_, err := saved.Read([]byte(strings.Repeat("x\r\n", limit)), protocol.DNS)
	require.NoError(t, err)
}
