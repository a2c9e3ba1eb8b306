//go:build unix

package titan_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"log/slog"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/ttcn"
)

var quiet = ttcn.Codec{Logger: slog.New(slog.DiscardHandler)}

// vectors gathers values of RoundTrip.Sample.
type vectors struct {
	values   []string
	byType   map[string]int
	captured int // messages that came from captures
}

// add adds a message once for each type as which Go decodes it.
func (v *vectors) add(name string, wire []byte) {
	for _, typeName := range ttcn.TypeNames() {
		value, err := quiet.Decode(typeName, wire)
		if err != nil {
			continue
		}
		wanted := "omit"
		if encoded, err := quiet.Encode(typeName, value); err == nil {
			wanted = octetstring(encoded)
		}
		v.addAs(typeName, name, wire, wanted)
	}
}

func (v *vectors) addAs(typeName, name string, wire []byte, wanted string) {
	if v.byType == nil {
		v.byType = make(map[string]int)
	}
	v.byType[typeName]++
	v.values = append(v.values, fmt.Sprintf("{ %q, %q, %s, %s }", name, typeName, octetstring(wire), wanted))
}

// addFolder adds each file below a folder that may be a message, and the messages of each capture.
func (v *vectors) addFolder(t *testing.T, s *suite, folder string) {
	err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		extension := filepath.Ext(path)
		switch {
		case err != nil || entry.IsDir() || slices.Contains([]string{".json", ".md", ".tsv", ".txt"}, extension):
		case extension == ".pcap":
			v.addCapture(t, s, path)
		default:
			wire := codectest.Read(t, path)
			v.add(path, wire)
			v.addAs("Raw", path, wire, octetstring(wire))
		}
		return err
	})
	require.NoError(t, err)
}

func (v *vectors) addCapture(t *testing.T, s *suite, path string) {
	output, _ := exec.Command(s.program, "decode", "--json", path).Output() // it fails if any message does
	for line := range bytes.Lines(output) {
		var record struct {
			Value json.RawMessage `json:"value"`
		}
		require.NoError(t, json.Unmarshal(line, &record))
		for _, typeName := range ttcn.TypeNames() {
			if wire, err := quiet.Encode(typeName, record.Value); err == nil {
				v.add(path, wire)
				v.captured++
				break
			}
		}
	}
}

func (v *vectors) run(t *testing.T, s *suite) outcome {
	t.Logf("%d round trips: %v", len(v.values), v.byType)
	return s.run(t, run{
		testCases:  []string{"RoundTrip.tc_roundTrip"},
		parameters: []string{"px_Samples := {\n" + strings.Join(v.values, ",\n") + "}"},
	})
}

func (v *vectors) expectEqual(t *testing.T, s *suite) {
	require.NotEmpty(t, v.values)
	v.run(t, s).expect(t, "pass", fmt.Sprintf("equal %d\n", len(v.values)))
}

func TestTitanRoundTripGolden(t *testing.T) {
	s := builtSuite(t)
	var v vectors
	v.addFolder(t, s, "../../testdata")
	require.NotZero(t, v.captured, "no capture was read")
	for _, typeName := range ttcn.TypeNames() {
		if method, ok := strings.CutSuffix(typeName, "_Request"); ok {
			v.add(method, request(method, "", ""))
		}
		require.NotZero(t, v.byType[typeName], "no message is a %s", typeName)
	}
	v.expectEqual(t, s)
}

func TestTitanRoundTripOutside(t *testing.T) {
	s := builtSuite(t)
	var v vectors
	for _, folder := range codectest.Vectors(t, "*") {
		v.addFolder(t, s, folder)
	}
	require.NotZero(t, v.captured, "no capture was read")
	v.expectEqual(t, s)
}

// TestTitanRoundTripAwkward has what the two kinds of JSON write differently.
func TestTitanRoundTripAwkward(t *testing.T) {
	s := builtSuite(t)
	var v vectors
	for name, wire := range map[string][]byte{
		"a method like a name": request("INVITE_E", "", ""),
		"an unknown method":    request("NEW", "", ""),
		"Latin-1":              request("INFO", "Subject: caf\xe9 \\ \"/\"\r\n", ""),
		"a flag":               request("INFO", "Subject: \U0001F3F4\U000E0067\U000E007F\r\n", ""),
		"an encoded surrogate": request("INFO", "Subject: \xed\xb0\x80\r\n", ""),
		"text like JSON":       request("INFO", `Subject: {"hex":"41"} \ud800 \u0041 \`+"\r\n", ""),
		"control characters":   request("INFO", "To: \"\\\x00\\\x1b\\\x7f\t\u2028\" <sip:a@b>\r\n", ""),
		"a large number":       request("INFO", "Expires: 4294967295\r\n", ""),
		"deep XML":             []byte(strings.Repeat("<a>", 60) + strings.Repeat("</a>", 60)),
	} {
		before := len(v.values)
		v.add(name, wire)
		require.Greater(t, len(v.values), before, "%s does not decode", name)
	}
	var everyOctet []byte
	for octet := range 256 {
		everyOctet = append(everyOctet, byte(octet))
	}
	v.addAs("Raw", "every octet", everyOctet, octetstring(everyOctet))
	v.addAs("Raw", "nothing", nil, octetstring(nil))
	v.expectEqual(t, s)
}

func TestTitanRoundTripSeesADifference(t *testing.T) {
	s := builtSuite(t)
	var v vectors
	v.addAs("Request", "wrong", request("INFO", "", ""), octetstring(request("BYE", "", "")))
	v.run(t, s).expect(t, "fail", "wrong as Request: other octets")
}

func request(method, headers, body string) []byte {
	return fmt.Appendf(nil, "%s sip:a@b SIP/2.0\r\n%sContent-Length: %d\r\n\r\n%s", method, headers, len(body), body)
}
