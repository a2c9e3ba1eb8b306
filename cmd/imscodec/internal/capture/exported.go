package capture

import (
	"bytes"
	"cmp"
	"net/netip"
	"strings"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
)

// The tags before a PDU that Wireshark has exported.
const (
	tagEnd       = 0
	tagDissector = 12
	tagSrcIPv4   = 20
	tagDstIPv4   = 21
	tagSrcIPv6   = 22
	tagDstIPv6   = 23
	tagPortType  = 24
	tagSrcPort   = 25
	tagDstPort   = 26
)

// exportedTags holds the value of each tag, by its number.
type exportedTags [tagDstPort + 1][]byte

func readExported(b []byte) (tags exportedTags, pdu []byte, ok bool) {
	const header = 4
	for len(b) >= header && header+uint16At(b, 2) <= len(b) {
		tag, end := uint16At(b, 0), header+uint16At(b, 2)
		if tag == tagEnd {
			return tags, b[end:], true
		}
		if tag < len(tags) {
			tags[tag] = b[header:end]
		}
		b = b[end:]
	}
	return tags, nil, false
}

// The transports by their port type.
var exportedTransports = map[uint32]string{1: "sctp", 2: "tcp", 3: "udp"}

// exportedPDU hands on a PDU by the name of the dissector that it is meant for.
func (d *dissector) exportedPDU(f frame) reason {
	tags, b, ok := readExported(f.data)
	if !ok {
		return skipMalformed
	}
	d.exported = true
	place := Place{
		Frame: d.frame, Time: d.time, Exported: true,
		Transport: cmp.Or(exportedTransports[number(tags[tagPortType])], "udp"),
		Src:       endpoint(tags[tagSrcIPv4], tags[tagSrcIPv6], tags[tagSrcPort]),
		Dst:       endpoint(tags[tagDstIPv4], tags[tagDstIPv6], tags[tagDstPort]),
	}
	p := packet{src: place.Src.Addr(), dst: place.Dst.Addr(), payload: b}
	name := string(bytes.TrimRight(tags[tagDissector], "\x00"))
	switch name {
	case "eth", "eth_withoutfcs", "eth_withfcs", "eth_maybefcs":
		return d.layer(layer{etherTypeEthernet, b}, 0)
	case "ip", "ipv4", "ipv6":
		return d.ip(b, 0)
	case "udp":
		return d.udp(p.as(layers.IPProtocolUDP))
	}
	if f.snapped {
		return d.cutShort(p, len(b))
	}
	switch t := exportedTypes[name]; {
	case name == "tcp":
		return d.tcp(p.as(layers.IPProtocolTCP))
	case t != "":
		d.emit(Message{Place: place, Type: t, Data: b})
		return used
	case place.Transport == "tcp" && (name == "" || name == "sip.tcp" || name == "data" || showsSIP(b)):
		return d.appendToStream(place, b)
	case name == "" || siptext.Resembles(b):
		return d.message(place, b)
	}
	const longestName = 24
	return d.named(skipOther, printable.Shorten(printable.String(name[:min(len(name), 2*longestName)]), longestName))
}

var exportedTypes = map[string]protocol.Type{
	"sip": protocol.SIP, "dhcp": protocol.DHCP4, "bootp": protocol.DHCP4, "dhcpv6": protocol.DHCP6,
}

func (p packet) as(protocol layers.IPProtocol) packet {
	p.protocol = protocol
	return p
}

// number returns the value of up to four octets in network order.
func number(b []byte) (n uint32) {
	for _, c := range b {
		n = n<<8 | uint32(c)
	}
	return n
}

// endpoint returns whichever address is given, or else 0.0.0.0, with a port.
func endpoint(ipv4, ipv6, port []byte) netip.AddrPort {
	addr, ok := netip.AddrFromSlice(ipv4)
	if !ok {
		addr, ok = netip.AddrFromSlice(ipv6)
	}
	if !ok {
		addr = netip.IPv4Unspecified()
	}
	return netip.AddrPortFrom(addr, uint16(number(port)))
}

// exportedTransport returns the transport of SIP that is said to have come over
// TCP. An exporter leaves out the TLS or WebSocket between, which Via still shows.
func exportedTransport(message []byte) string {
	via := strings.ToUpper(siptext.Header(message, "Via"))
	switch {
	case strings.HasPrefix(via, "SIP/2.0/TLS"):
		return "tls"
	case strings.HasPrefix(via, "SIP/2.0/WS"):
		return "ws"
	}
	return "tcp"
}
