package dhcp4_test

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/diag"
)

// standardOptions has the clause, code, name and type of each option of RFC 2132, in its order.
const standardOptions = `
3.3 1 SubnetMask Address | 3.4 2 TimeOffset Int32 | 3.5 3 Router Addresses | 3.6 4 TimeServer Addresses |
3.7 5 NameServer Addresses | 3.8 6 DomainNameServer Addresses | 3.9 7 LogServer Addresses |
3.10 8 CookieServer Addresses | 3.11 9 LPRServer Addresses | 3.12 10 ImpressServer Addresses |
3.13 11 ResourceLocationServer Addresses | 3.14 12 HostName Text | 3.15 13 BootFileSize Uint16 |
3.16 14 MeritDumpFile Text | 3.17 15 DomainName Text | 3.18 16 SwapServer Address | 3.19 17 RootPath Text |
3.20 18 ExtensionsPath Text |

4.1 19 IPForwarding Bool | 4.2 20 NonLocalSourceRouting Bool | 4.3 21 PolicyFilter PolicyFilters |
4.4 22 MaxDatagramReassemblySize Uint16 | 4.5 23 DefaultIPTTL Uint8 | 4.6 24 PathMTUAgingTimeout Uint32 |
4.7 25 PathMTUPlateauTable Uint16s |

5.1 26 InterfaceMTU Uint16 | 5.2 27 AllSubnetsLocal Bool | 5.3 28 BroadcastAddress Address |
5.4 29 PerformMaskDiscovery Bool | 5.5 30 MaskSupplier Bool | 5.6 31 PerformRouterDiscovery Bool |
5.7 32 RouterSolicitationAddress Address | 5.8 33 StaticRoute StaticRoutes |

6.1 34 TrailerEncapsulation Bool | 6.2 35 ARPCacheTimeout Uint32 | 6.3 36 EthernetEncapsulation Bool |
7.1 37 TCPDefaultTTL Uint8 | 7.2 38 TCPKeepaliveInterval Uint32 | 7.3 39 TCPKeepaliveGarbage Bool |

8.1 40 NISDomain Text | 8.2 41 NISServers Addresses | 8.3 42 NTPServers Addresses |
8.4 43 VendorSpecific VendorSpecific | 8.5 44 NetBIOSNameServer Addresses | 8.6 45 NetBIOSDatagramServer Addresses |
8.7 46 NetBIOSNodeType Uint8 | 8.8 47 NetBIOSScope Text | 8.9 48 XFontServer Addresses |
8.10 49 XDisplayManager Addresses | 8.11 64 NISPlusDomain Text | 8.12 65 NISPlusServers Addresses |
8.13 68 MobileIPHomeAgent Addresses | 8.14 69 SMTPServer Addresses | 8.15 70 POP3Server Addresses |
8.16 71 NNTPServer Addresses | 8.17 72 WWWServer Addresses | 8.18 73 FingerServer Addresses |
8.19 74 IRCServer Addresses | 8.20 75 StreetTalkServer Addresses | 8.21 76 STDAServer Addresses |

9.1 50 RequestedAddress Address | 9.2 51 LeaseTime Uint32 | 9.3 52 Overload Overload | 9.4 66 TFTPServerName Text |
9.5 67 BootFileName Text | 9.6 53 MessageType MessageType | 9.7 54 ServerID Address |
9.8 55 ParameterRequestList Codes | 9.9 56 Message Text | 9.10 57 MaxMessageSize Uint16 | 9.11 58 RenewalTime Uint32 |
9.12 59 RebindingTime Uint32 | 9.13 60 VendorClassID Text | 9.14 61 ClientID ClientID`

// longestTried is the greatest length that each option is tried with.
const longestTried = 17

// standardLengths has the least length of each type, the greatest, and the step between them.
var standardLengths = map[string][3]int{
	"Bool": {1, 1, 1}, "Uint8": {1, 1, 1}, "Overload": {1, 1, 1}, "MessageType": {1, 1, 1}, "Uint16": {2, 2, 1},
	"Address": {4, 4, 1}, "Int32": {4, 4, 1}, "Uint32": {4, 4, 1},
	"Text": {1, 255, 1}, "Codes": {1, 255, 1}, "VendorSpecific": {1, 255, 1}, "ClientID": {2, 255, 1},
	"Uint16s": {2, 255, 2}, "Addresses": {4, 255, 4}, "PolicyFilters": {8, 255, 8}, "StaticRoutes": {8, 255, 8},
}

// withOptions returns a BOOTREQUEST that has the options, by their codes.
func withOptions(options map[byte][]byte) []byte {
	b := make([]byte, 236)
	copy(b, []byte{1, 1, 6})
	b = append(b, 99, 130, 83, 99)
	for _, code := range slices.Sorted(maps.Keys(options)) {
		b = append(append(b, code, byte(len(options[code]))), options[code]...)
	}
	return append(b, 255)
}

// readOption returns the type of an option's value, and the finding of a rule in it.
func readOption(t *testing.T, code int, data []byte, rule string) (typeName string, found diag.Finding) {
	t.Helper()
	b := withOptions(map[byte][]byte{byte(code): data})
	m, err := dhcp4.Decode(b)
	require.NoError(t, err)
	for _, f := range dhcp4.Check(b) {
		if f.Rule == rule {
			found = f
		}
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", m.Options[0].Value), "*dhcp4."), found
}

func TestOptionsFollowRFC2132(t *testing.T) {
	names := map[int]string{0: "Pad", 255: "End", 82: "RelayAgentInformation", 119: "DomainSearch", 120: "SIPServers"}
	for row := range strings.SplitSeq(standardOptions, "|") {
		var clause, name, typeName string
		var code int
		_, err := fmt.Sscan(row, &clause, &code, &name, &typeName)
		require.NoError(t, err)
		names[code] = name
		least, most, step := standardLengths[typeName][0], standardLengths[typeName][1], standardLengths[typeName][2]
		if name == "MobileIPHomeAgent" {
			least = 0
		}
		for n := range longestTried + 1 {
			wantType, wantClause := typeName, ""
			if n < least || n > most || n%step != 0 {
				wantType, wantClause = "Raw", "RFC 2132 §"+clause
			}
			got, found := readOption(t, code, bytes.Repeat([]byte{1}, n), "dhcp4.option-format")
			if got != wantType || found.Clause != wantClause {
				t.Errorf("%s of %d octets is %s under %q, want %s under %q", name, n, got, found.Clause, wantType, wantClause)
			}
		}
	}
	for code := range 256 {
		want, known := names[code]
		if !known {
			want = strconv.Itoa(code)
			if got, _ := readOption(t, code, []byte{1, 1, 1, 1}, ""); got != "Raw" {
				t.Errorf("the unknown option %d is %s", code, got)
			}
		}
		if got := dhcp4.OptionCode(code).String(); got != want {
			t.Errorf("option %d is named %s, want %s", code, got, want)
		}
	}
}

func TestOptionsOfLaterRFCs(t *testing.T) {
	for _, c := range []struct {
		code                             int
		typeName, clause, legal, illegal string
	}{
		{82, "RelayAgentInformation", "RFC 3046 §2.0", "\x01\x00", ""},
		{119, "DomainSearch", "RFC 3397 §2", "\x01a\x00", ""},
		{120, "SIPServers", "RFC 3361 §3", "\x01\xc0\x00\x02\x01", "\x01\xc0\x00\x02"},
	} {
		if got, _ := readOption(t, c.code, []byte(c.legal), ""); got != c.typeName {
			t.Errorf("option %d is %s, want %s", c.code, got, c.typeName)
		}
		if _, found := readOption(t, c.code, []byte(c.illegal), "dhcp4.option-format"); found.Clause != c.clause {
			t.Errorf("a wrong option %d gives %v, want a finding under %s", c.code, found, c.clause)
		}
	}
}

func TestOptionValuesFollowRFC2132(t *testing.T) {
	for _, c := range []struct {
		code           int
		legal, illegal []string
	}{
		{13, []string{"\x00\x00"}, nil},
		{22, []string{"\x02\x40"}, []string{"\x02\x3f"}}, // 576
		{23, []string{"\x01", "\xff"}, []string{"\x00"}},
		{25, []string{"\x00\x44\x00\x45"}, []string{"\x00\x43", "\x00\x45\x00\x44"}}, // 68
		{26, []string{"\x00\x44"}, []string{"\x00\x43"}},
		{37, []string{"\x01", "\xff"}, []string{"\x00"}},
		{46, []string{"\x01", "\x02", "\x04", "\x08"}, []string{"\x00", "\x03", "\x10"}},
		{52, []string{"\x01", "\x02", "\x03"}, []string{"\x00", "\x04"}},
		{57, []string{"\x02\x40"}, []string{"\x02\x3f"}},
	} {
		for _, data := range slices.Concat(c.legal, c.illegal) {
			_, found := readOption(t, c.code, []byte(data), "dhcp4.option-value")
			if refused := found.Rule != ""; refused != slices.Contains(c.illegal, data) {
				t.Errorf("option %d with %x gives %v", c.code, data, found)
			}
		}
	}
}

// standardProfiles joins tables 3 and 5 of RFC 2131: "m" is MUST, "-" MUST NOT and
// "o" MAY, and "?" depends on the client's state. RFC 6842 lets replies have option 61.
const standardProfiles = `
type    DHCPDISCOVER DHCPOFFER DHCPREQUEST DHCPDECLINE DHCPACK DHCPNAK DHCPRELEASE DHCPINFORM
op      1            2         1           1           2       2       1           1
ciaddr  -            -         o           -           o       -       m           m
yiaddr  -            o         -           -           o       -       -           -
siaddr  -            o         -           -           o       -       -           -
50      o            -         ?           m           -       -       -           -
51      o            m         o           -           ?       -       -           -
52      o            o         o           o           o       -       o           o
54      -            m         ?           m           m       m       m           -
55      o            -         o           -           -       -       -           o
56      o            o         o           o           o       o       o           o
57      o            -         o           -           -       -       -           o
60      o            o         o           -           o       o       -           o
61      o            o         o           o           o       o       o           o`

// profileFaults counts the findings of a rule in a message of a type. Item is an
// address field to fill in, an option to add, or "".
func profileFaults(messageType byte, item, rule string) (n int) {
	options := map[byte][]byte{53: {messageType}}
	code, err := strconv.Atoi(item)
	if err == nil {
		options[byte(code)] = []byte{1}
	}
	b := withOptions(options)
	if offset, ok := map[string]int{"ciaddr": 12, "yiaddr": 16, "siaddr": 20}[item]; ok {
		b[offset] = 10
	}
	for _, f := range dhcp4.Check(b) {
		if f.Rule == rule {
			n++
		}
	}
	return n
}

// checkedCell returns how Check treats an item in a type of message.
func checkedCell(messageType byte, item string) string {
	added := func(rule string) int {
		return profileFaults(messageType, item, rule) - profileFaults(messageType, "", rule)
	}
	switch {
	case item == "type":
		return dhcp4.MessageType(messageType).String()
	case item == "op":
		return strconv.Itoa(1 + profileFaults(messageType, "", "dhcp4.op"))
	case added("dhcp4.address") > 0, added("dhcp4.option-forbidden") > 0:
		return "-"
	case added("dhcp4.address") < 0, added("dhcp4.option-missing") < 0:
		return "m"
	}
	return "o"
}

func TestProfilesFollowRFC2131(t *testing.T) {
	for line := range strings.Lines(strings.TrimSpace(standardProfiles)) {
		want := strings.Fields(line)
		got := slices.Clone(want)
		for messageType := 1; messageType < len(want); messageType++ {
			if want[messageType] != "?" {
				got[messageType] = checkedCell(byte(messageType), want[0])
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", want[0], diff)
		}
	}
}
