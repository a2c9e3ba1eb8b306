package record_test

import (
	"fmt"
	"strings"
	"testing"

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
