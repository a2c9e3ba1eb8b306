package mip6_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/mip6"
)

func ipv6Packet(nextHeader byte, payload []byte) []byte {
	header := make([]byte, 40)
	header[0], header[5], header[6] = 0x60, byte(len(payload)), nextHeader
	return append(header, payload...)
}

// extensionHeader pads a header to a multiple of 8 octets, and sets its length.
func extensionHeader(b []byte) []byte {
	b = append(b, make([]byte, -len(b)&7)...)
	b[1] = byte(len(b)/8 - 1)
	return b
}

// withOption returns a packet in which an option of n octets stands at an offset in its header.
func withOption(holder string, offset int, code byte, n int) []byte {
	header := make([]byte, offset)
	header = extensionHeader(append(append(header, code, byte(n)), make([]byte, n)...))
	if holder == "destination" {
		header[0] = 135
		return ipv6Packet(60, append(header, 59, 0, 0, 0, 0, 0, 0, 0))
	}
	types := map[string][2]byte{"update": {5}, "ack": {6}, "revocation": {16, 1}, "revocation-ack": {16, 2}}[holder]
	header[0], header[2], header[6] = 59, types[0], types[1]
	return ipv6Packet(135, header)
}

func firstFinding(b []byte, rule string) (diag.Finding, bool) {
	for _, f := range mip6.Check(b) {
		if f.Rule == rule {
			return f, true
		}
	}
	return diag.Finding{}, false
}

// lastOption returns the last option of a packet that is no padding.
func lastOption(t *testing.T, b []byte) (last mip6.Option) {
	t.Helper()
	m, err := mip6.Decode(b)
	require.NoError(t, err)
	var options mip6.Options
	switch body := m.Body.(type) {
	case *mip6.BindingUpdate:
		options = body.Options
	case *mip6.BindingAck:
		options = body.Options
	default:
		destination, ok := m.Extensions[0].(*mip6.DestinationOptions)
		require.True(t, ok)
		options = destination.Options
	}
	for _, o := range options {
		if o.Code() != mip6.OptionPad1 {
			last = o
		}
	}
	return last
}

// The holders are those of RFC 6275 §6.1.7 and §6.1.8, RFC 5555 §3, and RFC 5846 §5.1 and §5.2.
func TestOptionsFollowTheirClauses(t *testing.T) {
	const anyLength = -1
	for _, c := range []struct {
		code                      byte
		typeName, clause, holders string
		length, multiple, plus    int // it starts at multiple*n + plus
	}{
		{1, "PadN", "RFC 6275 §6.2.3", "update ack revocation revocation-ack", anyLength, 1, 0},
		{2, "RefreshAdvice", "RFC 6275 §6.2.4", "ack", 2, 2, 0},
		{3, "AlternateCareOf", "RFC 6275 §6.2.5", "update revocation", 16, 8, 6},
		{4, "NonceIndices", "RFC 6275 §6.2.6", "update", 4, 2, 0},
		{5, "AuthorizationData", "RFC 6275 §6.2.7", "update ack", anyLength, 1, 0},
		{29, "IPv4HomeAddress", "RFC 5555 §3.1.1", "update revocation", 6, 4, 0},
		{30, "IPv4AddressAck", "RFC 5555 §3.2.1", "ack", 6, 4, 0},
		{31, "NATDetection", "RFC 5555 §3.2.2", "ack", 6, 4, 0},
		{32, "IPv4CareOf", "RFC 5555 §3.1.2", "update", 6, 4, 0},
		{201, "HomeAddress", "RFC 6275 §6.3", "destination", 16, 8, 6},
	} {
		t.Run(c.typeName, func(t *testing.T) {
			holders := strings.Fields(c.holders)
			length := max(c.length, 2)
			for n := range 20 {
				b := withOption(holders[0], 14, c.code, n)
				wantType, wantClause := c.typeName, ""
				if c.length != anyLength && n != c.length {
					wantType, wantClause = "RawOption", c.clause
				}
				f, _ := firstFinding(b, "mip6.option-length")
				if got := fmt.Sprintf("%T", lastOption(t, b)); got != "*mip6."+wantType || f.Clause != wantClause {
					t.Errorf("%d octets are a %s under %q, want a %s under %q", n, got, f.Clause, wantType, wantClause)
				}
			}
			for offset := 12; offset < 28; offset++ {
				_, refused := firstFinding(withOption(holders[0], offset, c.code, length), "mip6.option-alignment")
				if refused == (offset%c.multiple == c.plus) {
					t.Errorf("the offset %d is refused: %v", offset, refused)
				}
			}
			if holders[0] == "destination" {
				return
			}
			var got []string
			for _, holder := range []string{"update", "ack", "revocation", "revocation-ack"} {
				f, _ := firstFinding(withOption(holder, 14, c.code, length), "mip6.option-place")
				if !strings.HasPrefix(f.Message, "expected no ") {
					got = append(got, holder)
				} else if f.Clause != c.clause {
					t.Errorf("in %s it gives %v, want a finding under %s", holder, f, c.clause)
				}
			}
			if diff := cmp.Diff(holders, got); diff != "" {
				t.Errorf("holders (-want +got):\n%s", diff)
			}
		})
	}
}

// The least lengths are those of RFC 6275 §6.1.2 to §6.1.9 and RFC 5846 §5.
func TestMessageTypes(t *testing.T) {
	types := map[int]struct {
		name  string
		least int
	}{
		0: {"bindingRefreshRequest", 8}, 1: {"homeTestInit", 16}, 2: {"careOfTestInit", 16}, 3: {"homeTest", 24},
		4: {"careOfTest", 24}, 5: {"bindingUpdate", 12}, 6: {"bindingAcknowledgement", 12}, 7: {"bindingError", 24},
		16: {"bindingRevocation", 12},
	}
	for code := range 32 {
		want, known := types[code]
		if !known {
			want.name = strconv.Itoa(code)
		}
		if got := mip6.MobilityType(code).String(); got != want.name {
			t.Errorf("the type %d is named %s, want %s", code, got, want.name)
		}
		for length := 8; length <= 32; length += 8 {
			b := ipv6Packet(135, extensionHeader(append([]byte{59, 0, byte(code)}, make([]byte, length-3)...)))
			_, isShort := firstFinding(b, "mip6.message-length")
			_, isUnknown := firstFinding(b, "mip6.message-type")
			if isShort != (length < want.least) || isUnknown == known {
				t.Errorf("%s of %d octets gives %v", want.name, length, mip6.Check(b))
			}
		}
	}
}

// The lengths, in units of 8 octets, are those of RFC 4861 §4.6 and RFC 6275 §7.
func TestNeighborDiscoveryOptions(t *testing.T) {
	options := map[byte]struct {
		typeName string
		lengths  []byte
	}{
		1: {"SourceLinkAddress", []byte{1, 2, 3, 4, 5}}, 3: {"PrefixInformation", []byte{4}}, 5: {"MTU", []byte{1}},
		7: {"AdvertisementInterval", []byte{1}}, 8: {"HomeAgentInformation", []byte{1}},
	}
	for code := range byte(10) {
		for length := byte(1); length <= 5; length++ {
			message := make([]byte, 16+8*length)
			message[0], message[16], message[17] = 134, code, length
			b := ipv6Packet(58, message)
			m, err := mip6.Decode(b)
			require.NoError(t, err)
			advertisement, ok := m.Body.(*mip6.RouterAdvertisement)
			require.True(t, ok)

			want, known := options[code]
			fits := slices.Contains(want.lengths, length)
			if !fits {
				want.typeName = "RawNDOption"
			}
			_, refused := firstFinding(b, "mip6.option-length")
			got := fmt.Sprintf("%T", advertisement.Options[0])
			if got != "*mip6."+want.typeName || refused != (known && !fits) {
				t.Errorf("option %d of length %d is a %s, refused: %v", code, length, got, refused)
			}
		}
	}
}
