package mip6

import (
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// advertisement checks the Router Advertisement at start, in the IPv6 packet at ipv6.
func (c *checker) advertisement(b *RouterAdvertisement, ipv6, start int) {
	const clause, reservedPreference = "RFC 4861 §6.1.2", 2
	invalid := finding.Must("mip6.advertisement", clause)
	if hops := c.m.IPv6.HopLimit; hops != 255 {
		c.Addf(invalid, ipv6+7, "IPv6.HopLimit", "expected a hop limit of 255, found %d", hops)
	}
	if source := c.m.IPv6.Source; !source.IsLinkLocalUnicast() || source.Is4In6() {
		c.Addf(invalid, ipv6+8, "IPv6.Source", "expected a link-local source, found %v", source)
	}
	if b.Code != 0 {
		c.Addf(invalid, start+1, "Body.Code", "expected the code 0, found %d", b.Code)
	}
	c.checksum(c.m.bodyChecksum(c.packet[start:], icmpChecksumAt), start+icmpChecksumAt, "Body.Checksum", clause)
	if b.Preference == reservedPreference || b.Preference != 0 && b.RouterLifetime == 0 {
		c.Addf(finding.Must("mip6.router-preference", "RFC 4191 §2.2"), start+5, "Body.Preference",
			"expected a preference of 0 or, from a default router, 1 or 3, found %d", b.Preference)
	}
	c.reserved(uint32(b.Reserved), start+5, "Body.Reserved", "RFC 4861 §4.2")

	offset := start + advertisementSize
	for i, o := range b.Options {
		c.ndOption(b, o, offset, fault.Index("Body.Options", i))
		offset += 8 * int(o.units())
	}
	if b.Malformed != nil {
		c.Addf(finding.Must("mip6.option-overrun", clause), offset, "Body.Malformed",
			"expected option %d to have a length above 0 and within the %d octets that are left, found another",
			b.Malformed[0], len(b.Malformed))
	}
}

func (c *checker) ndOption(b *RouterAdvertisement, o NDOption, offset int, path string) {
	switch o := o.(type) {
	case *PrefixInformation:
		c.prefix(o, offset, path)
	case *MTU:
		c.reserved(uint32(o.Reserved), offset+2, path+".Reserved", "RFC 4861 §4.6.4")
	case *AdvertisementInterval:
		c.reserved(uint32(o.Reserved), offset+2, path+".Reserved", "RFC 6275 §7.3")
	case *HomeAgentInformation:
		const clause = "RFC 6275 §7.4"
		c.reserved(uint32(o.Reserved), offset+2, path+".Reserved", clause)
		if !b.HomeAgent {
			c.Addf(finding.Must("mip6.option-place", clause), offset, path,
				"expected Home Agent Information only with the H flag, found it without")
		}
		if o.Lifetime == 0 {
			c.Addf(finding.Must("mip6.lifetime", clause), offset+6, path+".Lifetime",
				"expected a lifetime above 0, found 0")
		}
	case *RawNDOption:
		if want := o.OptionCode.units(); want != 0 {
			c.Addf(finding.Must("mip6.option-length", "RFC 4861 §4.6"), offset+1, path+".Length",
				"expected a length of %d in option %d, found %d", want, o.OptionCode, o.Length)
		}
	}
}

func (c *checker) prefix(o *PrefixInformation, offset int, path string) {
	const clause = "RFC 4861 §4.6.2"
	c.prefixLength(o.PrefixLength, 0, 128, offset+2, path, clause)
	c.reserved(uint32(o.Reserved1), offset+3, path+".Reserved1", clause)
	if o.PreferredLifetime > o.ValidLifetime {
		c.Addf(finding.Must("mip6.lifetime", clause), offset+8, path+".PreferredLifetime",
			"expected at most the valid lifetime of %d, found %d", o.ValidLifetime, o.PreferredLifetime)
	}
	c.reserved(o.Reserved2, offset+12, path+".Reserved2", clause)
	if p, err := o.Prefix.Prefix(int(o.PrefixLength)); err == nil && p.Addr() != o.Prefix && !o.RouterAddress {
		c.Addf(finding.Must("mip6.prefix-bits", clause), offset+16, path+".Prefix",
			"expected bits of 0 after the first %d, found %v", o.PrefixLength, o.Prefix)
	}
}
