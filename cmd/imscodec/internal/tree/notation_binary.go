package tree

import (
	"bytes"
	"fmt"
	"math"
	"net"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/internal/jsonform"
)

// binaryNotations are those of DNS, DHCP, PCO and the mobility messages.
var binaryNotations = notations{
	"header.id":      hexadecimal(4),
	"xid":            hexadecimal(8),
	"flags":          hexadecimal(4),
	"magicCookie":    hexadecimal(8),
	"transaction_id": hexadecimal(6),
	"iaid":           hexadecimal(8),
	"checksum":       hexadecimal(4),
	"identification": hexadecimal(4),
	"containerId":    hexadecimal(4),

	"chaddr":          hardwareAddress,
	"address":         hardwareAddress, // an IP address is no octetstring
	"clientId.id":     clientID,
	"duid.identifier": duidIdentifier,
	"duid.time":       duidTime,

	"data":          data,
	"raw":           data,
	"interface_id":  data,
	"trailer":       data,
	"padding":       data,
	"chaddrPadding": data,

	"nextHeader":   protocolNumber,
	"payloadProto": protocolNumber,
	"protocol":     ipv4Protocol,

	"t1":                 lifetime,
	"t2":                 lifetime,
	"preferred_lifetime": lifetime,
	"valid_lifetime":     lifetime,
	"preferredLifetime":  lifetime,
	"validLifetime":      lifetime,

	"elapsed_time.elapsed_time":       units(10 * time.Millisecond), // RFC 8415 §21.9
	"bindingUpdate.lifetime":          units(4 * time.Second),       // RFC 6275 §6.1.7
	"bindingAcknowledgement.lifetime": units(4 * time.Second),       // RFC 6275 §6.1.8
	"refreshInterval":                 units(4 * time.Second),       // RFC 6275 §6.2.4
}

func hexadecimal(digits int) notation {
	return func(n, _ *jsonform.Node) string {
		value, ok := number(n)
		if !ok {
			return ""
		}
		return fmt.Sprintf("0x%0*x", digits, value)
	}
}

// units returns the notation of a time that is not counted in seconds.
func units(unit time.Duration) notation {
	return func(n, _ *jsonform.Node) string {
		value, ok := number(n)
		if !ok || value == 0 {
			return ""
		}
		return fmt.Sprintf("%d (%g s)", value, (time.Duration(value) * unit).Seconds())
	}
}

// lifetime names the value that stands for no end (RFC 8415 §7.7, RFC 4861 §4.6.2).
func lifetime(n, _ *jsonform.Node) string {
	if value, _ := number(n); value == math.MaxUint32 {
		return "infinity"
	}
	return ""
}

func hardwareAddress(n, _ *jsonform.Node) string { return net.HardwareAddr(unhex(n)).String() }

// clientID reads an identifier of type 1 as an Ethernet address (RFC 2132 §9.14).
func clientID(n, parent *jsonform.Node) string {
	if member(parent, "type").Text == "1" {
		return hardwareAddress(n, parent)
	}
	return data(n, parent)
}

// duidIdentifier follows the DUID's type (RFC 8415 §11).
func duidIdentifier(n, parent *jsonform.Node) string {
	b, kind := unhex(n), member(parent, "type").Text
	switch {
	case kind == "LL" || kind == "LLT":
		return hardwareAddress(n, parent)
	case kind == "UUID" && len(b) == 16:
		return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
	}
	return data(n, parent)
}

// duidTime counts from the start of 2000 (RFC 8415 §11.2).
func duidTime(n, _ *jsonform.Node) string {
	seconds, ok := number(n)
	if !ok {
		return ""
	}
	epoch := time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)
	return epoch.Add(time.Duration(seconds) * time.Second).Format(time.RFC3339)
}

var protocolNames = map[string]string{
	"0": "Hop-by-Hop Options", "6": "TCP", "17": "UDP", "41": "IPv6", "43": "Routing", "44": "Fragment", "50": "ESP",
	"58": "ICMPv6", "59": "none", "60": "Destination Options", "135": "Mobility",
}

func protocolNumber(n, _ *jsonform.Node) string {
	if name := protocolNames[n.Text]; name != "" {
		return n.Text + " (" + name + ")"
	}
	return ""
}

func ipv4Protocol(n, parent *jsonform.Node) string {
	if parent.Name != "ipv4" {
		return ""
	}
	return protocolNumber(n, parent)
}

// data counts a long run of zeros, and adds the text to octets that spell one.
func data(n, _ *jsonform.Node) string {
	const shortestText, shortestRun = 3, 8
	b := unhex(n)
	switch {
	case len(b) >= shortestRun && len(bytes.Trim(b, "\x00")) == 0:
		return printable.Count(len(b), "zero octet(s)")
	case len(b) >= shortestText && isText(b):
		return n.Text + " (" + strconv.Quote(string(b)) + ")"
	}
	return ""
}

func isText(b []byte) bool {
	return len(b) > 0 && utf8.Valid(b) && !bytes.ContainsFunc(b, func(r rune) bool {
		return !strconv.IsPrint(r) && r != '\r' && r != '\n' && r != '\t'
	})
}
