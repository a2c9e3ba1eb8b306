package capture

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"github.com/gopacket/gopacket/layers"
)

var linkNames = map[layers.LinkType]string{
	105: "Wi-Fi", 119: "Wi-Fi", 127: "Wi-Fi", 163: "Wi-Fi", 104: "Cisco HDLC", 140: "MTP2", 187: "Bluetooth",
	201: "Bluetooth", 189: "USB", 220: "USB", 249: "USB", 192: "PPI", 197: "ERF", 253: "netlink", 258: "PKTAP",
}

func linkName(link layers.LinkType) string {
	return cmp.Or(linkNames[link], fmt.Sprintf("link type %d", link))
}

var etherTypeNames = map[layers.EthernetType]string{
	0x0806: "ARP", 0x8809: "LACP", 0x880b: "PPP", 0x8863: "PPPoE discovery", 0x888e: "EAPOL", 0x88cc: "LLDP",
	0x88e5: "MACsec", 0x88f7: "PTP",
}

func etherTypeName(kind layers.EthernetType) string {
	const maxLength = 1500 // IEEE 802.3 has a length in this place
	if kind <= maxLength {
		return "LLC"
	}
	if name, ok := etherTypeNames[kind]; ok {
		return name
	}
	return fmt.Sprintf("EtherType 0x%04x", uint16(kind))
}

var ipProtocolNames = map[layers.IPProtocol]string{
	1: "ICMP", 2: "IGMP", 58: "ICMPv6", 89: "OSPF", 103: "PIM", 108: "IPComp", 112: "VRRP", 115: "L2TP",
}

func ipProtocolName(protocol layers.IPProtocol) string {
	if name, ok := ipProtocolNames[protocol]; ok {
		return name
	}
	return fmt.Sprintf("IP protocol %d", protocol)
}

var portNames = map[uint16]string{
	22: "SSH", 80: "HTTP", 123: "NTP", 137: "NetBIOS", 138: "NetBIOS", 161: "SNMP", 162: "SNMP", 443: "TLS",
	500: "IKE", 514: "syslog", 853: "TLS", 1701: "L2TP", 1812: "RADIUS", 1813: "RADIUS", 1900: "SSDP", 2123: "GTP-C",
	2905: "M3UA", 3478: "STUN", 3868: "Diameter", 4500: "IKE", 4729: "GSMTAP", 5061: "TLS", 5353: "mDNS",
	5355: "LLMNR", 6081: "Geneve", 8805: "PFCP", 36412: "S1AP", 37008: "TZSP", 38412: "NGAP",
}

// portName returns the name of another protocol whose well-known port is in use, or "".
func portName(place Place) string {
	name := cmp.Or(portNames[place.Dst.Port()], portNames[place.Src.Port()])
	if name == "TLS" && place.Transport == "udp" {
		return "QUIC or DTLS"
	}
	return name
}

// trafficName names what starts with b: by its content, its well-known port, or
// else its lower port.
func trafficName(place Place, b []byte) string {
	if name := cmp.Or(contentName(b), portName(place)); name != "" {
		return name
	}
	const rtpLength, rtpVersion, firstRTCP, lastRTCP = 12, 2, 192, 223 // RFC 3550 §5.1, RFC 5761 §4
	if place.Transport == "udp" && len(b) >= rtpLength && b[0]>>6 == rtpVersion {
		if firstRTCP <= b[1] && b[1] <= lastRTCP {
			return "RTCP"
		}
		return "RTP"
	}
	return fmt.Sprintf("%s port %d", strings.ToUpper(place.Transport), min(place.Src.Port(), place.Dst.Port()))
}

// streamName is trafficName, but on the ports whose streams are read it goes by
// content alone, and may be "".
func streamName(place Place, b []byte) string {
	if place.uses(portSIP) || place.uses(portDNS) {
		return contentName(b)
	}
	return trafficName(place, b)
}

var signatures = []struct {
	offset     int
	text, name string
}{
	{0, "SSH-", "SSH"},
	{0, "\x16\x03", "TLS"},
	{0, "\x17\x03\x03", "TLS"},
	{0, "\x16\xfe", "DTLS"},
	{0, "\x17\xfe", "DTLS"},
	{4, "\x21\x12\xa4\x42", "STUN"},
	{0, "MSRP ", "MSRP"},
	{0, "PRI * HTTP/2", "HTTP/2"},
	{0, "HTTP/1.", "HTTP"},
	{0, "GET /", "HTTP"},
	{0, "PUT /", "HTTP"},
	{0, "POST /", "HTTP"},
	{0, "DELETE /", "HTTP"},
}

func contentName(b []byte) string {
	for _, s := range signatures {
		if len(b) > s.offset && bytes.HasPrefix(b[s.offset:], []byte(s.text)) {
			return s.name
		}
	}
	return ""
}
