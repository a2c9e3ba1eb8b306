package dhcp6_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/diag"
)

// A standardOption is an option as its clause defines it.
type standardOption struct {
	code                   uint16
	name, typeName, clause string
	// It has least to most octets, in steps.
	least, most, step int
	// messages has a cell for each message type, from 1 to 13: "m" if the option
	// must be there, "o" if it may, "-" if it must not, and "." if neither RFC 3315
	// appendix A nor RFC 8415 appendix B has it there. The prose adds IAs to
	// Reconfigure (RFC 3315 §19.1.1), and UNICAST and INF_MAX_RT to Advertise
	// (RFC 3315 §18.1.1, RFC 8415 §18.2.9).
	messages string
	// holders has the options that it may be in, and 0 for a message.
	holders []uint16
	repeats bool
}

const unbounded = 1<<16 - 1

var (
	topLevel = []uint16{0}

	// The messages are Solicit, Advertise, Request, Confirm, Renew, Rebind, Reply,
	// Release, Decline, Reconfigure, Information-request, Relay-forward and Relay-reply.
	standardOptions = []standardOption{
		{1, "CLIENTID", "ClientID", "RFC 3315 §22.2", 3, 130, 1, "mmmmmmommmo..", topLevel, false},
		{2, "SERVERID", "ServerID", "RFC 3315 §22.3", 3, 130, 1, "-mm-m-mmmmo..", topLevel, false},
		{3, "IA_NA", "IANA", "RFC 3315 §22.4", 12, unbounded, 1, "oooooooooo-..", topLevel, true},
		{4, "IA_TA", "IATA", "RFC 3315 §22.5", 4, unbounded, 1, "oooooooooo-..", topLevel, true},
		{5, "IAADDR", "IAAddress", "RFC 3315 §22.6", 24, unbounded, 1, "", []uint16{3, 4}, true},
		{6, "ORO", "ORO", "RFC 3315 §22.7", 0, unbounded, 2, "o.oooo.oooo..", topLevel, false},
		{7, "PREFERENCE", "Preference", "RFC 3315 §22.8", 1, 1, 1, ".o....o......", topLevel, false},
		{8, "ELAPSED_TIME", "ElapsedTime", "RFC 3315 §22.9", 2, 2, 1, "m.mmmm.mm.m..", topLevel, false},
		{9, "RELAY_MSG", "RelayMessage", "RFC 3315 §22.10", 4, unbounded, 1, "-----------mm", topLevel, false},
		{11, "AUTH", "Authentication", "RFC 3315 §22.11", 11, unbounded, 1, "ooooooooomooo", topLevel, false},
		{12, "UNICAST", "ServerUnicast", "RFC 3315 §22.12", 16, 16, 1, ".o....o......", topLevel, false},
		{13, "STATUS_CODE", "StatusCode", "RFC 3315 §22.13", 2, unbounded, 1, ".o....o......",
			[]uint16{0, 3, 4, 5, 25, 26}, false},
		{14, "RAPID_COMMIT", "RapidCommit", "RFC 3315 §22.14", 0, 0, 1, "o.....o......", topLevel, false},
		{15, "USER_CLASS", "UserClass", "RFC 3315 §22.15", 2, unbounded, 1, "ooooooooo.ooo", topLevel, false},
		{16, "VENDOR_CLASS", "VendorClass", "RFC 3315 §22.16", 4, unbounded, 1, "ooooooooo.ooo", topLevel, true},
		{17, "VENDOR_OPTS", "VendorInformation", "RFC 3315 §22.17", 4, unbounded, 1, "ooooooooo.ooo", topLevel, true},
		{18, "INTERFACE_ID", "InterfaceID", "RFC 3315 §22.18", 0, unbounded, 1, "-----------oo", topLevel, false},
		{19, "RECONF_MSG", "ReconfigureMessage", "RFC 3315 §22.19", 1, 1, 1, "---------m---", topLevel, false},
		{20, "RECONF_ACCEPT", "ReconfigureAccept", "RFC 3315 §22.20", 0, 0, 1, "ooo.ooo...o..", topLevel, false},
		{21, "SIP_SERVER_D", "SIPServerNames", "RFC 3319 §3.1", 0, unbounded, 1, "ooooooooooo..", topLevel, false},
		{22, "SIP_SERVER_A", "SIPServerAddresses", "RFC 3319 §3.2", 0, unbounded, 16, "ooooooooooo..", topLevel, false},
		{23, "DNS_SERVERS", "DNSServers", "RFC 3646 §3", 16, unbounded, 16, "ooo-ooo---o--", topLevel, false},
		{24, "DOMAIN_LIST", "DomainList", "RFC 3646 §4", 0, unbounded, 1, "ooo-ooo---o--", topLevel, false},
		{25, "IA_PD", "IAPD", "RFC 3633 §9", 12, unbounded, 1, "ooo.oooooo-..", topLevel, true},
		{26, "IAPREFIX", "IAPrefix", "RFC 3633 §10", 25, unbounded, 1, "", []uint16{25}, true},
		{32, "INFORMATION_REFRESH_TIME", "InformationRefreshTime", "RFC 8415 §21.23", 4, 4, 1, "------o------",
			topLevel, false},
		{82, "SOL_MAX_RT", "SolMaxRT", "RFC 8415 §21.24", 4, 4, 1, ".o....o......", topLevel, false},
		{83, "INF_MAX_RT", "InfMaxRT", "RFC 8415 §21.25", 4, 4, 1, ".o....o......", topLevel, false},
	}
)

const replyType = 7

func optionOctets(code uint16, data []byte) []byte {
	b := binary.BigEndian.AppendUint16(nil, code)
	return append(binary.BigEndian.AppendUint16(b, uint16(len(data))), data...)
}

// shortest returns the option at its least length, with inner after its fields.
func (o standardOption) shortest(inner ...byte) []byte {
	return optionOctets(o.code, append(make([]byte, o.least), inner...))
}

func messageOctets(messageType int, options ...byte) []byte {
	header := make([]byte, 4)
	if messageType >= 12 {
		header = make([]byte, 34)
	}
	header[0] = byte(messageType)
	return append(header, options...)
}

// findingsOf returns the findings of one rule that are not inside a relayed message.
func findingsOf(rule string, b []byte) []diag.Finding {
	return slices.DeleteFunc(dhcp6.Check(b), func(f diag.Finding) bool {
		return f.Rule != rule || strings.Contains(f.Path, "Message")
	})
}

func TestOptionNamesAndLengths(t *testing.T) {
	names := make(map[int]string)
	for _, o := range standardOptions {
		names[int(o.code)] = o.name
		m, err := dhcp6.Decode(messageOctets(replyType, o.shortest()...))
		require.NoError(t, err)
		if got := fmt.Sprintf("%T", m.Options[0]); got != "*dhcp6."+o.typeName || uint16(m.Options[0].Code()) != o.code {
			t.Errorf("%s is a %s with the code %d", o.name, got, m.Options[0].Code())
		}
		for n := range 133 {
			var want, got string
			if n < o.least || n > o.most || n%o.step != 0 {
				want = o.clause
			}
			b := messageOctets(replyType, optionOctets(o.code, make([]byte, n))...)
			for _, f := range findingsOf("dhcp6.option-length", b) {
				got = f.Clause
			}
			if got != want {
				t.Errorf("%s of %d octets is refused under %q, want %q", o.name, n, got, want)
			}
		}
	}
	for code := range 256 {
		want, known := names[code]
		if !known {
			want = strconv.Itoa(code)
		}
		if got := dhcp6.OptionCode(code).String(); got != want {
			t.Errorf("option %d is named %s, want %s", code, got, want)
		}
	}
}

func TestOptionsBelongToTheirMessages(t *testing.T) {
	for _, o := range standardOptions {
		if o.messages == "" {
			continue
		}
		var got strings.Builder
		for messageType := 1; messageType <= 13; messageType++ {
			without, with := messageOctets(messageType), messageOctets(messageType, o.shortest()...)
			switch {
			case len(findingsOf("dhcp6.forbidden-option", with)) > 0:
				got.WriteByte('-')
			case len(findingsOf("dhcp6.unexpected-option", with)) > 0:
				got.WriteByte('.')
			case len(findingsOf("dhcp6.missing-option", with)) < len(findingsOf("dhcp6.missing-option", without)):
				got.WriteByte('m')
			default:
				got.WriteByte('o')
			}
		}
		if got.String() != o.messages {
			t.Errorf("%s has the cells %s, want %s", o.name, &got, o.messages)
		}
	}
}

// The holders are those of RFC 3315 appendix B, RFC 3633 §9 and §10, and RFC 8415 appendix C.
func TestOptionsBelongToTheirHolders(t *testing.T) {
	within := func(code uint16, inner []byte) []byte {
		i := slices.IndexFunc(standardOptions, func(o standardOption) bool { return o.code == code })
		return standardOptions[i].shortest(inner...)
	}
	for _, o := range standardOptions {
		var holders []uint16
		for holder, options := range map[uint16][]byte{
			0: o.shortest(), 3: within(3, o.shortest()), 4: within(4, o.shortest()), 25: within(25, o.shortest()),
			5: within(3, within(5, o.shortest())), 26: within(25, within(26, o.shortest())),
		} {
			if found := findingsOf("dhcp6.option-scope", messageOctets(replyType, options...)); len(found) == 0 {
				holders = append(holders, holder)
			} else if found[0].Clause != o.clause {
				t.Errorf("%s in option %d gives %v, want a finding under %s", o.name, holder, found, o.clause)
			}
		}
		slices.Sort(holders)
		if diff := cmp.Diff(o.holders, holders); diff != "" {
			t.Errorf("the holders of %s (-want +got):\n%s", o.name, diff)
		}
		twice := messageOctets(replyType, slices.Concat(o.shortest(), o.shortest())...)
		if refused := len(findingsOf("dhcp6.repeated-option", twice)) > 0; refused == o.repeats {
			t.Errorf("a second %s is refused: %v", o.name, refused)
		}
	}
}

func TestOptionRanges(t *testing.T) {
	for _, c := range []struct {
		code           uint16
		legal, illegal []uint32
	}{
		{32, []uint32{600, 1<<32 - 1}, []uint32{599}},  // RFC 8415 §7.6 and §21.23
		{82, []uint32{60, 86400}, []uint32{59, 86401}}, // RFC 8415 §21.24
		{83, []uint32{60, 86400}, []uint32{59, 86401}}, // RFC 8415 §21.25
	} {
		for _, seconds := range slices.Concat(c.legal, c.illegal) {
			b := messageOctets(replyType, optionOctets(c.code, binary.BigEndian.AppendUint32(nil, seconds))...)
			if found := findingsOf("dhcp6.option-value", b); len(found) > 0 != slices.Contains(c.illegal, seconds) {
				t.Errorf("option %d with %d seconds gives %v", c.code, seconds, found)
			}
		}
	}
}

// The lengths include the type (RFC 8415 §11).
func TestDUIDLengths(t *testing.T) {
	for duidType, lengths := range map[byte][2]int{1: {8, 130}, 2: {6, 130}, 3: {4, 130}, 4: {18, 18}, 5: {3, 130}} {
		for n := 3; n <= 130; n++ {
			duid := append([]byte{0, duidType}, make([]byte, n-2)...)
			found := findingsOf("dhcp6.duid", messageOctets(replyType, optionOctets(1, duid)...))
			if fits := lengths[0] <= n && n <= lengths[1]; fits != (len(found) == 0) {
				t.Errorf("a DUID of type %d and %d octets gives %v", duidType, n, found)
			}
		}
	}
}

func TestCodeNames(t *testing.T) {
	var types, statuses, duids []string
	for n := range 15 {
		types = append(types, dhcp6.MessageType(n).String())
		statuses = append(statuses, dhcp6.Status(n).String())
		duids = append(duids, dhcp6.DUIDType(n).String())
	}
	for want, got := range map[string][]string{
		"0 SOLICIT ADVERTISE REQUEST CONFIRM RENEW REBIND REPLY RELEASE DECLINE RECONFIGURE INFORMATION_REQUEST " +
			"RELAY_FORW RELAY_REPL 14": types, // RFC 8415 §7.3
		"Success UnspecFail NoAddrsAvail NoBinding NotOnLink UseMulticast NoPrefixAvail 7": statuses[:8], // §21.13
		"0 LLT EN LL UUID 5": duids[:6], // §11.1
	} {
		if diff := cmp.Diff(strings.Fields(want), got); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}
