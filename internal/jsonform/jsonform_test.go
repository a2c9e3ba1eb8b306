package jsonform_test

import (
	"encoding/json"
	"fmt"
	"net/netip"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/jsonform"
)

type colour uint8

func (c colour) String() string {
	if c == 1 {
		return "red"
	}
	return strconv.Itoa(int(c))
}

type (
	word   string
	figure interface{ isFigure() }
	dot    struct{}
	line   []int8
	record struct {
		Host    string     `json:"place.host,omitzero"`
		Port    *uint16    `json:"place.port,omitzero"`
		Addr    netip.Addr `json:"addr,omitzero"`
		Octets  []byte     `json:"octets,omitzero"`
		Fixed   [2]byte    `json:"fixed,omitzero"`
		Colours []colour   `json:"colours,omitzero"`
		Words   []word     `json:"words,omitzero"`
		Plain   word       `json:"plain,omitzero" ttcn:"text"`
		Figures []figure   `json:"figures,omitzero"`
		Next    *record    `json:"next,omitzero" ttcn:"place=,host=name"`
	}
)

func (dot) isFigure()  {}
func (line) isFigure() {}

func newSchema() *jsonform.Schema {
	return jsonform.NewSchema(
		jsonform.Named[colour](),
		jsonform.Enum(map[word]string{"yes": "YES_E"}),
		jsonform.Choice(jsonform.Is[figure, dot]("dot"), jsonform.Is[figure, line]("line")),
	)
}

func Example() {
	b, err := jsonform.Append(newSchema(), nil, record{Host: "pcscf", Octets: []byte{0xca, 0xfe}})
	fmt.Println(string(b), err)
	// Output: {"place":{"host":"pcscf"},"octets":"cafe"} <nil>
}

func TestForms(t *testing.T) {
	for want, value := range map[string]record{
		`{}`:                                   {},
		`{"place":{"port":0}}`:                 {Port: new(uint16(0))},
		`{"place":{"host":{"hex":"e9"}}}`:      {Host: "\xe9"},
		`{"place":{"host":"é\"\u001b\u009b"}}`: {Host: "é\"\x1b\u009b"},
		`{"place":{"host":"\udb40\udc01"}}`:    {Host: "\U000e0001"},
		`{"addr":"2001:db8::1"}`:               {Addr: netip.MustParseAddr("2001:db8::1")},
		`{"octets":"","fixed":"0102"}`:         {Octets: []byte{}, Fixed: [2]byte{1, 2}},
		`{"colours":["red",7]}`:                {Colours: []colour{1, 7}},
		`{"colours":[]}`:                       {Colours: []colour{}},
		`{"plain":"yes"}`:                      {Plain: "yes"},
		`{"next":{"name":"a"}}`:                {Next: &record{Host: "a"}},

		`{"words":["YES_E","no",{"hex":"5945535f45"}]}`: {Words: []word{"yes", "no", "YES_E"}},
		`{"figures":[{"dot":{}},{"line":[-1]}]}`:        {Figures: []figure{dot{}, line{-1}}},
	} {
		got, err := jsonform.Append(newSchema(), nil, value)
		if err != nil || string(got) != want {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
		back, err := jsonform.Unmarshal[record](newSchema(), []byte(want))
		if diff := cmp.Diff(value, back, cmpopts.EquateComparable(netip.Addr{})); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", want, err, diff)
		}
	}
}

func TestRefusals(t *testing.T) {
	for input, want := range map[string]string{
		`{"place":{"hots":1}}`:         `place at offset 17: unknown field "hots"`,
		`{"plain":"a","plain":"b"}`:    `repeated field "plain"`,
		`{"place":{"port":65536}}`:     "place.port at offset 17: expected an unsigned integer of 16 bits, found 65536",
		`{"place":{"port":"1"}}`:       `found "1"`,
		`{"colours":["blue"]}`:         "colours[0] at offset 12: expected a number or the name",
		`{"fixed":"01"}`:               "expected 2 hexadecimal octets",
		`{"octets":"AQ=="}`:            "hexadecimal",
		`{"addr":"host"}`:              "netip.Addr",
		`{"figures":[{"arc":{}}]}`:     `figures[0] at offset 19: unknown field "arc"`,
		`{"figures":[null]}`:           "found null",
		`{"figures":[{"line":[1.5]}]}`: "figures[0].line[0]",
		`{"plain":"\ud800"}`:           "expected Unicode text",
		"{\"plain\":\"\xe9\"}":         "expected Unicode text",
		`{"plain":`:                    "not JSON",
		`[]`:                           "expected an object",
		strings.Repeat(`{"next":`, 2000) + "{}" + strings.Repeat("}", 2000): "limit of 1000",
	} {
		if _, err := jsonform.Unmarshal[record](newSchema(), []byte(input)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", input, err, want)
		}
	}
}

func TestEscapes(t *testing.T) {
	got, err := jsonform.Unmarshal[record](newSchema(), []byte(`{"pl\u0061in":"\\ud800\\","octets":"\u00301"}`))
	require.NoError(t, err)
	require.Equal(t, record{Plain: `\ud800\`, Octets: []byte{1}}, got)

	literal := []byte(`"a\"\\\/\b\f\n\r\t\u0000\u00E9é\ud83d\ude00\ufffdz"`)
	var want string
	require.NoError(t, json.Unmarshal(literal, &want))
	node, err := jsonform.Parse(literal)
	require.NoError(t, err)
	require.Equal(t, want, node.Text)
}

func TestUnmarshalCopiesOnlyValues(t *testing.T) {
	const size = 1 << 20
	data := []byte(`{"plain":"abc",` + strings.Repeat(" ", 8*size) + `"octets":"` + strings.Repeat("00", size) + `"}`)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, err := jsonform.Unmarshal[record](newSchema(), data)
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(3*size))

	clear(data)
	require.Equal(t, record{Plain: "abc", Octets: make([]byte, size)}, got)
}

func TestUnmarshalBuildsNoTree(t *testing.T) {
	schema := newSchema()
	data := []byte(`{"unknown":[` + strings.Repeat(`{"a":[1,2,3]},`, 10_000) + "0]}")
	allocations := testing.AllocsPerRun(1, func() {
		_, err := jsonform.Unmarshal[record](schema, data)
		require.ErrorContains(t, err, "unknown field")
	})
	require.Less(t, allocations, 100.0)
}

func TestValuesWithoutForm(t *testing.T) {
	loop := new(record)
	loop.Next = loop
	if _, err := jsonform.Append(newSchema(), nil, loop); err == nil {
		t.Error("a cycle was encoded")
	}
	if _, err := jsonform.Append(newSchema(), nil, struct{ Untagged int }{}); err == nil {
		t.Error("an untagged field was encoded")
	}
	if _, err := jsonform.Append(newSchema(), nil, record{Figures: []figure{nil}}); err == nil {
		t.Error("a nil union was encoded")
	}
}
