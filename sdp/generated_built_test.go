package sdp_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/sdp"
)

// A valueSource builds descriptions without the decoder. Each text field holds a
// sentence of its own rule, and so no delimiter of its line.
type valueSource struct {
	*rand.Rand
	t          *testing.T
	generators map[string]*abnf.Generator
}

func (s valueSource) text(name string) string {
	if s.generators[name] == nil {
		rule, ok := sdp.Grammar().Get(name)
		require.True(s.t, ok, name)
		g, err := abnf.NewGenerator(rule, 4, 0)
		require.NoError(s.t, err)
		s.generators[name] = g
	}
	return s.generators[name].Sentence()
}

// several returns from least to least+2 values.
func several[T any](s valueSource, least int, next func() T) (list []T) {
	for range least + s.IntN(3) {
		list = append(list, next())
	}
	return list
}

func (s valueSource) contacts(rule string) []sdp.Contact {
	names := []string{"", "Zoë", `A. "B" C, Jr.`}
	return several(s, 0, func() sdp.Contact {
		address := strings.TrimRight(s.text(rule), " ") // a blank there is a delimiter
		return sdp.Contact{Address: address, DisplayName: names[s.IntN(len(names))]}
	})
}

func (s valueSource) connection() sdp.Connection {
	return []sdp.Connection{
		{NetType: "IN", AddrType: "IP4", Address: s.text("IP4-address")},
		{NetType: "IN", AddrType: "IP4", Address: "233.252.0.1", TTL: new(s.IntN(256)), Count: new(1 + s.IntN(9))},
		{NetType: "IN", AddrType: "IP6", Address: s.text("IP6-address"), Count: new(1 + s.IntN(9))},
		{NetType: s.text("nettype"), AddrType: s.text("addrtype"), Address: s.text("FQDN")},
	}[s.IntN(4)]
}

func (s valueSource) bandwidth() sdp.Bandwidth {
	return sdp.Bandwidth{Type: s.text("bwtype"), Value: s.Int64()}
}

func (s valueSource) typedTime() sdp.TypedTime {
	return sdp.TypedTime{Value: 1 + s.Int64N(1000), Unit: []string{"", "d", "h", "m", "s"}[s.IntN(5)]}
}

func (s valueSource) period() sdp.Time {
	repeats := several(s, 0, func() sdp.Repeat {
		return sdp.Repeat{Interval: s.typedTime(), Active: s.typedTime(), Offsets: several(s, 1, s.typedTime)}
	})
	return sdp.Time{Start: s.text("start-time"), Stop: s.text("stop-time"), Repeats: repeats}
}

func (s valueSource) zone() sdp.Zone {
	zone := sdp.Zone{Time: s.text("time"), Offset: s.typedTime()}
	zone.Offset.Value -= 500
	return zone
}

func (s valueSource) attribute() sdp.Attribute {
	return []sdp.Attribute{
		{Name: "x" + s.text("attribute-name")},
		{Name: "x" + s.text("attribute-name"), Value: s.text("text") + "."},
		{Name: "curr", Precondition: &sdp.Precondition{Type: s.text("token"), Status: "e2e", Direction: "none"}},
		{Name: "des", Precondition: &sdp.Precondition{Type: "qos", Strength: "none", Status: "local", Direction: "send"}},
	}[s.IntN(4)]
}

func (s valueSource) media() sdp.Media {
	return sdp.Media{
		Type: s.text("media"), Port: s.IntN(1 << 16), PortCount: []*int{nil, new(2)}[s.IntN(2)], Proto: s.text("proto"),
		Formats:     several(s, 1, func() string { return s.text("fmt") }),
		Information: s.text("text"),
		Connections: several(s, 0, s.connection),
		Bandwidths:  several(s, 0, s.bandwidth),
		Key:         []*sdp.Key{nil, {Method: "prompt"}, {Method: "base64", Key: s.text("base64")}}[s.IntN(3)],
		Attributes:  several(s, 0, s.attribute),
	}
}

func (s valueSource) message() *sdp.Message {
	return &sdp.Message{
		Origin: &sdp.Origin{
			Username: s.text("username"), SessionID: s.text("sess-id"), SessionVersion: s.text("sess-version"),
			NetType: s.text("nettype"), AddrType: s.text("addrtype"), Address: s.text("unicast-address"),
		},
		Name:        new(s.text("text")),
		Information: s.text("text"),
		URI:         s.text("URI-reference"),
		Emails:      s.contacts("addr-spec"),
		Phones:      s.contacts("phone"),
		Connection:  new(s.connection()),
		Bandwidths:  several(s, 0, s.bandwidth),
		Times:       several(s, 1, s.period),
		Zones:       several(s, 0, s.zone),
		Attributes:  several(s, 0, s.attribute),
		Media:       several(s, 0, s.media),
	}
}

func TestBuiltDescriptionsHaveNoSyntaxError(t *testing.T) {
	const descriptions = 1000
	rule, _ := sdp.Grammar().Get("session-description")
	source := valueSource{rand.New(rand.NewPCG(4, 4)), t, make(map[string]*abnf.Generator)}
	for range descriptions {
		built := source.message()
		wire, err := sdp.Encode(built)
		require.NoError(t, err)
		require.Nil(t, rule.Explain(string(wire)), "%q", wire)
		got, err := sdp.Decode(wire)
		require.NoError(t, err)
		require.Empty(t, cmp.Diff(built, got), "%q", wire)
	}
}
