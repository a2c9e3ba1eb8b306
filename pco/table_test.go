package pco_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/pco"
)

// A layout is the length of a container's contents, and the type that holds them.
type layout struct {
	length   int
	typeName string
}

const anyLength = -1

var (
	emptyLayout    = layout{0, "<nil>"}
	ipv4Layout     = layout{4, "*pco.Address"}
	ipv6Layout     = layout{16, "*pco.Address"}
	codeLayout     = layout{1, "*pco.Code"}
	rawLayout      = layout{anyLength, "*pco.Raw"}
	reservedLayout = layout{anyLength, "reserved"}
)

// standardContainers is the part of TS 24.008 table 10.5.154 that has types.
var standardContainers = map[int]struct {
	name             string
	uplink, downlink layout
}{
	0x01: {"pcscfIPv6", emptyLayout, ipv6Layout},
	0x02: {"signallingFlag", emptyLayout, emptyLayout},
	0x03: {"dnsIPv6", emptyLayout, ipv6Layout},
	0x04: {"policyRejection", reservedLayout, codeLayout},
	0x05: {"bearerControlMode", emptyLayout, codeLayout},
	0x07: {"homeAgentIPv6", emptyLayout, ipv6Layout},
	0x08: {"homeNetworkPrefix", emptyLayout, layout{17, "*pco.Prefix"}},
	0x09: {"homeAgentIPv4", emptyLayout, ipv4Layout},
	0x0A: {"addressViaNAS", emptyLayout, reservedLayout},
	0x0B: {"addressViaDHCPv4", emptyLayout, reservedLayout},
	0x0C: {"pcscfIPv4", emptyLayout, ipv4Layout},
	0x0D: {"dnsIPv4", emptyLayout, ipv4Layout},
	0x0E: {"msisdn", emptyLayout, rawLayout},
	0x10: {"ipv4LinkMTU", emptyLayout, layout{2, "*pco.MTU"}},
	0x11: {"localAddressInTFT", emptyLayout, emptyLayout},
	0x12: {"pcscfReselection", emptyLayout, reservedLayout},
}

// longLengths has the containers whose length takes two octets (the note to figure 10.5.136).
var longLengths = map[pco.Direction][]int{
	pco.DirectionUplink:   {0x41, 0x51, 0x56},
	pco.DirectionDownlink: {0x23, 0x24, 0x30, 0x31, 0x32, 0x41, 0x51, 0x56},
}

// checkedLayout returns the layout that a container is read by.
func checkedLayout(t *testing.T, id int, direction pco.Direction) layout {
	t.Helper()
	var accepted []layout
	const lengths = 19
	for n := range lengths {
		b := []byte{0x80, 0, byte(id)}
		if slices.Contains(longLengths[direction], id) {
			b = append(b, 0)
		}
		b = append(append(b, byte(n)), make([]byte, n)...)
		m, err := pco.Decode(b, direction)
		require.NoError(t, err, "%v %#x", direction, id)
		require.Len(t, m.Options, 1, "%v %#x", direction, id)
		switch findings := pco.Check(b, direction); {
		case len(findings) == 0:
			accepted = append(accepted, layout{n, fmt.Sprintf("%T", m.Options[0].Contents)})
		case findings[0].Rule == "pco.direction":
			return reservedLayout
		}
	}
	if len(accepted) == lengths {
		return layout{anyLength, accepted[1].typeName}
	}
	require.Len(t, accepted, 1, "%v %#x", direction, id)
	return accepted[0]
}

func TestContainersFollowTheTable(t *testing.T) {
	for id := range 256 {
		want, known := standardContainers[id]
		if !known {
			want.name, want.uplink, want.downlink = strconv.Itoa(id), rawLayout, rawLayout
		}
		got := want
		got.name = pco.ID(id).String()
		got.uplink, got.downlink = checkedLayout(t, id, pco.DirectionUplink), checkedLayout(t, id, pco.DirectionDownlink)
		if got != want {
			t.Errorf("container %#x is %v, want %v", id, got, want)
		}
	}
}

func TestPPPProtocols(t *testing.T) {
	request := []byte{1, 0, 0, 10, 3, 6, 192, 0, 2, 1} // in IPCP, a Configure-Request for an address
	for id, want := range map[pco.ID]string{
		0xC021: "lcp: options", 0xC023: "pap: data", 0xC223: "chap: data", 0x8021: "ipcp: address",
	} {
		for direction := range longLengths {
			m, err := pco.Decode(append([]byte{0x80, byte(id >> 8), byte(id), 10}, request...), direction)
			require.NoError(t, err)
			packet, ok := m.Options[0].Contents.(*pco.PPP)
			require.True(t, ok, want)
			contents := "options"
			if packet.Options == nil {
				contents = "data"
			} else if packet.Options[0].Address.IsValid() {
				contents = "address"
			}
			if diff := cmp.Diff(want, id.String()+": "+contents); diff != "" {
				t.Errorf("%v (-want +got):\n%s", direction, diff)
			}
		}
	}
}
