package record_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/record"
)

func ExampleEncoder() {
	records := `{"type":"sdp","frame":7,"value":{"session_name":"-"}}
		{"type":"sdp","value":{"colour":"red"}}`
	for wire, err := range (record.Encoder{}).Encode(strings.NewReader(records)) {
		fmt.Printf("%q %v\n", wire, err)
	}
	// Output:
	// "v=0\r\ns=-\r\n" <nil>
	// "" 2: unknown field "colour"
}

func TestEncode(t *testing.T) {
	const (
		value = `{"session_name":"ë\"}"}`
		good  = `{"type":"sdp","value":` + value + `}`
		wire  = "v=0\r\ns=ë\"}\r\n"
	)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(good + "\r\n")
	for _, tt := range []struct {
		json string
		t    protocol.Type
		want string
	}{
		{"\ufeff" + good + "\r\n\r\n" + good, "", wire + wire},
		{wide, "", wire},
		{"[\n" + good + ",\n" + good + "\n]\n", "", wire + wire},
		{value + good, protocol.SDP, wire + wire},
		{value, "", `1: expected a record with "type" and "value", or --type for a value alone`},
		{"", "", "1: the file holds no message"},
		{"[" + good, "", wire + `1: expected "]", found the end of the input`},
		{good + "\n// note\n" + good, "", wire + `2: expected a JSON object, found "// note"`},
		{"\n{\"type\":\"sdp\",\n\"value\":{\n\"session_name\":7}}" + good, "", "4: session_name: expected a string, found 7" + wire},
		{`{"type":"sdp","value":{},"remark":1}`, "", `1: unknown field "remark"`},
		{`{"type":"sdp","value":{},"value":{}}`, "", `1: repeated field "value"`},
		{`{"type":"sip","error":"why"}` + good, "", "1: the record has no value, since its message was undecodable: why" + wire},
		{`{"type":"sdp","value":{"sess` + "\n" + good, "", `1: not JSON: invalid character '\n' in string literal` + wire},
	} {
		got := ""
		for wire, err := range (record.Encoder{Type: tt.t}).Encode(strings.NewReader(tt.json)) {
			if got += string(wire); err != nil {
				got += err.Error()
			}
		}
		if got != tt.want {
			t.Errorf("%q:\n got %q\nwant %q", tt.json, got, tt.want)
		}
	}
}

func encodeOne(json string) ([]byte, error) {
	for wire, err := range (record.Encoder{}).Encode(strings.NewReader(json)) {
		return wire, err
	}
	return nil, nil
}

func TestTooManyValues(t *testing.T) {
	// The refusal does not wait for the end of the record.
	_, err := encodeOne(`{"type":"dns","value":{"answers":[` + strings.Repeat("0,", 1<<19))
	require.ErrorContains(t, err, "a list has more values than the limit")
	_, err = encodeOne(`{"type":"dns","value":{"answers":[` + strings.Repeat("[0,0,0,0],", 400_000))
	require.ErrorContains(t, err, "the record has more values than the limit")
}

func TestLargestMessages(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes several seconds")
	}
	fill := func(before, unit, after string) []byte {
		return []byte(before + strings.Repeat(unit, (1<<20-len(before)-len(after))/len(unit)) + after)
	}
	const root = `<r:reginfo xmlns:r="urn:ietf:params:xml:ns:reginfo" version="0" state="full" xmlns="urn:`
	for kind, message := range map[protocol.Type][]byte{
		protocol.SIP: fill("OPTIONS sip:b SIP/2.0\r\nm: a:b", ",a:b", "\r\n\r\n"),
		protocol.XML: fill(root+strings.Repeat("x", 508)+`">`, "<a/>", "</r:reginfo>"),
	} {
		value, err := kind.Decode(message)
		require.NoError(t, err)
		t.Logf("%s: %d MiB of JSON", kind, len(value)>>20)
		_, err = encodeOne(`{"type":"` + string(kind) + `","value":` + string(value) + "}")
		require.NoError(t, err, kind)
	}
}
