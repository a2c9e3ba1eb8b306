package mip6

import (
	"encoding/binary"
	"net/netip"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// Check checks a packet with a zero [Decoder].
func Check(b []byte) []diag.Finding {
	var d Decoder
	return d.Check(b)
}

// Check returns every place where the packet b departs from the standards, by
// offset, and at most 100 for each rule.
// Of d it reads only MaxSize.
func (d *Decoder) Check(b []byte) []diag.Finding {
	m, err := decode(b, fault.Limit(d.MaxSize, DefaultMaxSize))
	if err != nil {
		var f finding.Report
		const clause = "RFC 6275 §6.1.1"
		f.AddRefusal(err, finding.Must("mip6.truncated", clause), finding.Must("mip6.too-large", clause),
			finding.Must("mip6.undecodable", clause))
		return f.Sorted()
	}
	return check(m, b)
}

// A checker checks a decoded packet, whose lengths give each header's offset.
type checker struct {
	finding.Report
	m      *Message
	packet []byte // without the trailer
}

func check(m *Message, b []byte) []diag.Finding {
	c := checker{m: m, packet: b[:len(b)-len(m.Trailer)]}
	if m.Trailer != nil {
		c.Addf(finding.Should("mip6.trailer", "RFC 8200 §3"), len(c.packet), "Trailer",
			"expected the end of the data after the packet, found %d more octets", len(m.Trailer))
	}
	ipv6 := c.tunnel()
	body := c.extensions(ipv6 + ipv6Size)
	if ra, ok := m.Body.(*RouterAdvertisement); ok {
		c.advertisement(ra, ipv6, body)
	} else {
		c.mobility(ipv6, body)
	}
	return c.Sorted()
}

// tunnel checks IPv4 and UDP, and returns the offset of IPv6.
func (c *checker) tunnel() int {
	if c.m.IPv4 == nil {
		return 0
	}
	offset := 4 * int(c.m.IPv4.HeaderLength)
	c.checksum(sum(0).over(c.packet[:offset], ipv4ChecksumAt), ipv4ChecksumAt, "IPv4.Checksum", "RFC 791 §3.1")
	if c.m.IPv4.Reserved {
		c.reserved(1, 6, "IPv4.Reserved", "RFC 791 §3.1")
	}
	udp := c.m.UDP
	if udp == nil {
		return offset
	}
	if udp.SourcePort != Port && udp.DestinationPort != Port {
		c.Addf(finding.Must("mip6.udp-port", "RFC 5555 §2.3.2.2"), offset, "UDP",
			"expected the port %d at one end, found %d and %d", Port, udp.SourcePort, udp.DestinationPort)
	}
	if !udp.NoChecksum {
		c.checksum(c.m.udpChecksum(c.packet[offset:]), offset+udpChecksumAt, "UDP.Checksum", "RFC 768")
	}
	return offset + udpSize
}

func (c *checker) checksum(want uint16, offset int, path, clause string) {
	// In ones' complement, 0 and 0xFFFF are the same number.
	if got := binary.BigEndian.Uint16(c.packet[offset:]); got%0xFFFF != want%0xFFFF {
		c.Addf(finding.Must("mip6.checksum", clause), offset, path,
			"expected the checksum %#04x, found %#04x", want, got)
	}
}

// reserved only warns, since later RFCs make flags of such bits, as RFC 5213 does.
func (c *checker) reserved(value uint32, offset int, path, clause string) {
	if value != 0 {
		c.Addf(finding.Should("mip6.reserved", clause), offset, path, "expected reserved bits of 0, found %#x", value)
	}
}

func (c *checker) routable(a netip.Addr, offset int, path, clause string) {
	if !a.IsGlobalUnicast() {
		c.Addf(finding.Must("mip6.address", clause), offset, path, "expected a unicast routable address, found %v", a)
	}
}

// extensions checks the headers that start at offset, and returns the offset of the body.
func (c *checker) extensions(offset int) int {
	homes := 0 // Home Address options so far
	for i, e := range c.m.Extensions {
		path := fault.Index("Extensions", i)
		if i > 0 && e.extension() == ProtocolHopByHop {
			c.Addf(finding.Must("mip6.hop-by-hop", "RFC 8200 §4.1"), offset, path,
				"expected the hop-by-hop header first, found it after another")
		}
		if homes > 0 && e.extension() == ProtocolRouting {
			c.Addf(finding.Must("mip6.home-address", "RFC 6275 §6.3"), offset, path,
				"expected the routing header before the Home Address option, found it after")
		}
		switch e := e.(type) {
		case *DestinationOptions:
			c.options(e.Options, inDestination, offset, 2, path)
			for _, o := range e.Options {
				if o.Code() != OptionHomeAddress {
					continue
				}
				homes++
				if homes > 1 {
					c.Addf(finding.Must("mip6.home-address", "RFC 6275 §6.3"), offset, path,
						"expected one Home Address option, found another")
				}
			}
		case *RoutingType2:
			c.reserved(e.Reserved, offset+4, path+".Reserved", "RFC 6275 §6.4.1")
			c.routable(e.HomeAddress, offset+8, path+".HomeAddress", "RFC 6275 §6.4")
		case *RawExtension:
			if e.Type == ProtocolDestinationOptions {
				c.overrun(e.Data, offset+2, path+".Data", "RFC 8200 §4.2")
			} else if e.Type == ProtocolRouting && e.Data[0] == routingType2 {
				c.Addf(finding.Must("mip6.routing-header", "RFC 6275 §6.4.1"), offset+1, path,
					"expected a length of 2 and 1 segment left, found %d and %d", e.Length, e.Data[1])
			}
		}
		offset += headerSize(c.packet[offset+1])
	}
	return offset
}
