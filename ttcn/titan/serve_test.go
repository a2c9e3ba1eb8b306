package titan

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
)

func frameOf(items ...string) []byte {
	var octets [][]byte
	for _, item := range items {
		octets = append(octets, []byte(item))
	}
	return appendFrame(nil, octets...)
}

// ask opens every module, and returns the answer to one call.
func ask(t *testing.T, call ...string) (status, result string) {
	t.Helper()
	var requests, answers bytes.Buffer
	for _, m := range modules() {
		requests.Write(frameOf(handshake, modulePrefix+m.name))
	}
	requests.Write(frameOf(call...))
	require.NoError(t, Serve(&requests, &answers))
	var last [][]byte
	for answers.Len() > 0 {
		var err error
		last, err = readFrame(&answers)
		require.NoError(t, err)
	}
	require.Len(t, last, 2)
	return string(last[0]), string(last[1])
}

func TestAnswers(t *testing.T) {
	const k = `"000102030405060708090A0B0C0D0E0F"`
	block := strings.Repeat("x", 16)
	for _, tt := range []struct {
		call         []string
		status, text string
	}{
		{[]string{"o_MD5", `"abc"`}, statusOK, `"900150983cd24fb0d6963f7d28e17f72"`},
		{[]string{"f_decode_SDP_Message", "v=0\r\ns=-\r\n"}, statusOK, `"session_name":"-"`},
		{[]string{"f_encode_SDP_Message", `{"protocol_version":0,"session_name":"-"}`}, statusOK, "s=-\r\n"},
		{[]string{"f_check_DNS", "\x00"}, statusOK, `"severity":"error"`},
		{[]string{"f_check_PCO", "\x80", "0"}, statusOK, "["},
		{[]string{"f_decode_DNS_Message", "\x00"}, statusRefused, "offset"},
		{[]string{"o_PutInLowercase", `"É"`}, statusRefused, "only ASCII"},
		{[]string{"f_sigcomp_accept", `"ue"`}, statusRefused, "no message has been decompressed"},
		{[]string{"f_aka_opc", "short", block}, statusError, "p_k"},
		{[]string{"f_aka_vector", `{"testUSIM":{"k":` + k + `,"resSize":3}}`, block, "1", "00"}, statusError, "resSize"},
		{[]string{"f_aka_vector", `{"testUSIM":{"k":` + k + `,"resSize":4}}`, block, "-1", "00"}, statusError, "p_sqn"},
		{[]string{"f_aka_vector", `{"testUSIM":{"k":` + k + `,"resSize":4}}`, block, "281474976710656", "00"},
			statusRefused, "48 bits"},
		{[]string{"o_MD5"}, statusError, "expected 1 arguments, found 0"},
		{[]string{"f_unknown"}, statusError, "no open module has the function"},
		{[]string{handshake, "IMSCodec_SMTP"}, statusError, "there is no module"},
		{nil, statusError, "names no function"},
	} {
		if status, text := ask(t, tt.call...); status != tt.status || !strings.Contains(text, tt.text) {
			t.Errorf("%q: got %s %q, want %s with %q", tt.call, status, text, tt.status, tt.text)
		}
	}
}

func TestEncodingErrorHasNoOffset(t *testing.T) {
	status, text := ask(t, "f_encode_Response", `{"msgHeader":{"expires":-5}}`, "false")
	if status != statusError || !strings.Contains(text, "expires") || strings.Contains(text, "offset") {
		t.Errorf("got %s %q, want an error with the field and without an offset", status, text)
	}
}

func TestFingerprint(t *testing.T) {
	_, fingerprint := ask(t, handshake, "IMSCodec_Common")
	generated, err := modules()[0].generate()
	require.NoError(t, err)
	require.Contains(t, generated.ttcn, `c_fingerprint := "`+fingerprint+`"`)

	changed := &module{name: "Common", content: func() content {
		c := commonContent()
		c.functions = c.functions[1:]
		return c
	}}
	seen := make(map[string]bool)
	for _, common := range []*module{modules()[0], changed} {
		for _, m := range []*module{common, {name: "SDP", content: modules()[1].content, imports: []*module{common}}} {
			g, err := m.generate()
			require.NoError(t, err)
			seen[g.fingerprint] = true
		}
	}
	if len(seen) != 4 {
		t.Error("a change to a module or to its import leaves a fingerprint as it was")
	}
}

func TestWrongFrames(t *testing.T) {
	for input, want := range map[string]error{
		"\x00\x00":                                     diag.ErrTruncated,
		"\x00\x00\x00\x09abc":                          diag.ErrTruncated,
		"\x04\x00\x00\x01":                             diag.ErrTooLarge,
		"\x00\x00\x00\x02ab":                           diag.ErrSyntax,
		"\x00\x00\x00\x05\xff\xff\xff\xffa":            diag.ErrSyntax,
		string(frameOf(make([]string, maxItems+1)...)): diag.ErrTooLarge,
	} {
		if err := Serve(strings.NewReader(input), io.Discard); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", input, err, want)
		}
	}
}

func TestPanicIsAnError(t *testing.T) {
	f := operation("f", "", func(*session, nothing) (nothing, error) { panic("boom") })
	_, err := f.call(nil, nil)
	require.EqualError(t, err, "internal error: boom")
}

func TestTextForTitan(t *testing.T) {
	for ours, want := range map[string]string{
		`{"a":{"hex":"41e922"}}`:  `{"a":"A\udce9\""}`,
		`{"hex":"41434b5f45"}`:    `"\udc41CK_E"`,
		`["\udb40\udc67","\\ud"]`: "[\"\U000E0067\",\"\\\\ud\"]",
		`"{\"hex\":\"41\"}"`:      `"{\"hex\":\"41\"}"`,
	} {
		if diff := cmp.Diff(want, string(toTitan([]byte(ours)))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", ours, diff)
		}
	}
}

func TestTextFromTitan(t *testing.T) {
	for titans, want := range map[string]string{
		"{\"a\":\"A\xed\xb3\xa9\\/\",\"b\":\"é\"}": `{"a":{"hex":"41e92f"},"b":"é"}`,
		"\"\xed\xa0\x80\"":                         "\"\xed\xa0\x80\"", // a surrogate that stands for no octet
		"\"\xed\xb3\xa9":                           "\"\xed\xb3\xa9",
	} {
		if diff := cmp.Diff(want, string(fromTitan([]byte(titans)))); diff != "" {
			t.Errorf("%q (-want +got):\n%s", titans, diff)
		}
	}
}

func TestNoArgumentPanics(t *testing.T) {
	pieces := []string{`"`, `\`, "\xed\xb0\x80", "\xed", "{", "}", "[", "]", ":", ",", "0", "null", "true", hexStart, "{}"}
	random := rand.New(rand.NewPCG(1, 2))
	for _, m := range modules() {
		g, err := m.generate()
		require.NoError(t, err)
		for _, f := range g.functions {
			for range 100 {
				arguments := make([][]byte, len(f.parameters))
				for i := range arguments {
					for range random.IntN(5) {
						arguments[i] = append(arguments[i], pieces[random.IntN(len(pieces))]...)
					}
				}
				_, err := f.call(newSession(), arguments)
				if err != nil && strings.HasPrefix(err.Error(), "internal error") {
					t.Fatalf("%s(%q): %v", f.name, arguments, err)
				}
			}
		}
	}
}
