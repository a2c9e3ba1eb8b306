package mip6

import (
	"bytes"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/internal/wire"
)

// mobility checks the mobility message at start, in the IPv6 packet at ipv6.
func (c *checker) mobility(ipv6, start int) {
	var h *MobilityHeader
	switch b := c.m.Body.(type) {
	case *BindingUpdate:
		h = &b.Header
		c.reserved(uint32(b.Reserved), start+9, "Body.Reserved", "RFC 6275 §6.1.7")
		c.update(b, ipv6, start)
		c.options(b.Options, inUpdate, start, bindingSize, "Body")
	case *BindingAck:
		h = &b.Header
		c.reserved(uint32(b.Reserved), start+7, "Body.Reserved", "RFC 6275 §6.1.8")
		c.options(b.Options, inAck, start, bindingSize, "Body")
	case *RevocationIndication:
		h = &b.Header
		c.reserved(uint32(b.Reserved), start+10, "Body.Reserved", "RFC 5846 §5.1")
		c.revocation(b, start)
		c.options(b.Options, inRevocation, start, bindingSize, "Body")
	case *RevocationAck:
		h = &b.Header
		c.reserved(uint32(b.Reserved), start+10, "Body.Reserved", "RFC 5846 §5.2")
		c.options(b.Options, inRevocationAck, start, bindingSize, "Body")
	case *RawMobility:
		h = &b.Header
		c.rawMobility(b, start)
	}
	const clause = "RFC 6275 §6.1.1"
	end := start + headerSize(h.Length)
	c.checksum(c.m.bodyChecksum(c.packet[start:end], mobilityChecksumAt), start+mobilityChecksumAt,
		"Body.Header.Checksum", clause)
	c.reserved(uint32(h.Reserved), start+3, "Body.Header.Reserved", clause)
	if *h.PayloadProto != ProtocolNone {
		c.Addf(finding.Must("mip6.payload-proto", "RFC 6275 §9.2"), start, "Body.Header.PayloadProto",
			"expected the protocol %d, found %d", ProtocolNone, *h.PayloadProto)
	} else if h.Payload != nil {
		c.Addf(finding.Should("mip6.trailer", clause), end, "Body.Header.Payload",
			"expected the end of the packet after the message, found %d more octets", len(h.Payload))
	}
}

// update checks the flags and the care-of address.
func (c *checker) update(b *BindingUpdate, ipv6, start int) {
	const clause = "RFC 6275 §6.1.7"
	if b.HomeRegistration && !b.Acknowledge {
		c.Addf(finding.Must("mip6.flags", "RFC 6275 §11.7.1"), start+8, "Body.Acknowledge",
			"expected the A flag in a home registration, found it clear")
	}
	if b.KeyManagement && !b.HomeRegistration {
		c.Addf(finding.Must("mip6.flags", clause), start+8, "Body.KeyManagement",
			"expected the K flag only in a home registration, found it without the H flag")
	}
	if _, alternate := b.Options.Get(OptionAlternateCareOf); !alternate {
		c.routable(c.m.IPv6.Source, ipv6+8, "IPv6.Source", clause)
	}
}

// revocation checks that the flags agree with the trigger and the options.
func (c *checker) revocation(b *RevocationIndication, start int) {
	const firstGlobal, firstForTests = 128, 250
	if b.Trigger < firstForTests && b.Global != (b.Trigger >= firstGlobal) {
		c.Addf(finding.Must("mip6.revocation-trigger", "RFC 5846 §6.1.1"), start+7, "Body.Trigger",
			"expected a trigger of %d or more with the G flag and less without, found %d", firstGlobal, b.Trigger)
	}
	switch _, named := b.Options.Get(OptionIPv4HomeAddress); {
	case named && (!b.IPv4Only || b.Proxy):
		c.Addf(finding.Must("mip6.flags", "RFC 5846 §5.1"), start+10, "Body.IPv4Only",
			"expected the V flag and no P flag with an IPv4 Home Address option, found other flags")
	case !named && b.IPv4Only && !b.Proxy:
		c.Addf(finding.Must("mip6.flags", "RFC 5846 §6.1.1"), start+10, "Body.IPv4Only",
			"expected an IPv4 Home Address option with the V flag, found none")
	}
}

func (c *checker) rawMobility(b *RawMobility, start int) {
	if !b.Type.known() {
		c.Addf(finding.Should("mip6.message-type", "RFC 6275 §9.2"), start+2, "Body.Type",
			"expected an MH type of RFC 6275 or RFC 5846, found %v", b.Type)
		return
	}
	size, fixed := headerSize(b.Header.Length), mobilityTypes[b.Type].size
	if size < fixed {
		c.Addf(finding.Must("mip6.message-length", "RFC 6275 §9.2"), start+1, "Body.Header.Length",
			"expected at least %d octets in %v, found %d", fixed, b.Type, size)
		return
	}
	kind := b.Data[0]
	if b.Type == MobilityTypeBindingRevocation && kind != revocationIndication && kind != revocationAck {
		c.Addf(finding.Should("mip6.revocation-type", "RFC 5846 §5"), start+mobilityHeaderSize, "Body.Data",
			"expected a B.R. type of 1 or 2, found %d", kind)
		return
	}
	c.overrun(b.Data[fixed-mobilityHeaderSize:], start+fixed, "Body.Data", "RFC 6275 §6.2.1")
}

// overrun reports the option, if any, that runs past the end of data.
func (c *checker) overrun(data []byte, offset int, path, clause string) {
	r := wire.NewReader(data)
	whole, ok := readOptions(&r, inDestination)
	if ok {
		return
	}
	at := 0
	for _, o := range whole {
		at += optionSize(o)
	}
	c.Addf(finding.Must("mip6.option-overrun", clause), offset+at, path,
		"expected option %d to end within the %d octets that are left, found it longer", data[at], len(data)-at)
}

func optionSize(o Option) int {
	if o.Code() == OptionPad1 {
		return 1
	}
	return 2 + int(o.length())
}

// options checks the options that begin at octets into the header at start.
func (c *checker) options(list Options, where place, start, at int, parent string) {
	_, authorized := list.Get(OptionAuthorizationData)
	for i, o := range list {
		if s := o.Code().spec(where); s != nil && o.Code() != OptionPad1 {
			offset, path := start+at, parent+"."+fault.Index("Options", i)
			misplaced := finding.Must("mip6.option-place", s.clause)
			switch {
			case s.places&where == 0:
				c.Addf(misplaced, offset, path, "expected no %s option in this message, found one", s.name)
			case o.Code() == OptionAuthorizationData && i < len(list)-1:
				c.Addf(misplaced, offset, path, "expected the %s option last, found another after it", s.name)
			case o.Code() == OptionNonceIndices && !authorized:
				c.Addf(misplaced, offset, path,
					"expected Binding Authorization Data with the %s option, found none", s.name)
			}
			if s.gap(at) != 0 {
				c.Addf(finding.Must("mip6.option-alignment", s.clause), offset, path,
					"expected the %s option at %dn+%d in its header, found it at %d", s.name, s.align, s.skew, at)
			}
			c.option(o, s, offset+2, path)
		}
		at += optionSize(o)
	}
}

// firstFailure is the lowest status that means a refusal.
const firstFailure = 128

// option checks the data of an option, which starts at offset.
func (c *checker) option(o Option, s *spec, offset int, path string) {
	switch o := o.(type) {
	case *RawOption:
		c.Addf(finding.Must("mip6.option-length", s.clause), offset-1, path+".Length",
			"expected a length of %d in the %s option, found %d", s.size, s.name, o.Length)
	case *PadN:
		if left := bytes.TrimLeft(o.Data, "\x00"); len(left) > 0 {
			c.Addf(finding.Should("mip6.padding", s.clause), offset+len(o.Data)-len(left), path+".Data",
				"expected padding of 0, found %#02x", left[0])
		}
	case *RefreshAdvice:
		c.refreshInterval(o.Interval, offset, path+".Interval", s.clause)
	case *AlternateCareOf:
		c.routable(o.Address, offset, path+".Address", "RFC 6275 §6.1.7")
	case *HomeAddress:
		c.routable(o.Address, offset, path+".Address", s.clause)
	case *IPv4HomeAddress:
		c.prefixLength(o.PrefixLength, 1, 32, offset, path, s.clause)
		c.reserved(uint32(o.Reserved), offset, path+".Reserved", s.clause)
	case *IPv4AddressAck:
		if o.Status < firstFailure {
			c.prefixLength(o.PrefixLength, 1, 32, offset+1, path, s.clause)
		} else {
			c.prefixLength(o.PrefixLength, 0, 0, offset+1, path, s.clause)
		}
		c.reserved(uint32(o.Reserved), offset+1, path+".Reserved", s.clause)
	case *NATDetection:
		c.reserved(uint32(o.Reserved), offset, path+".Reserved", s.clause)
	case *IPv4CareOf:
		c.reserved(uint32(o.Reserved), offset, path+".Reserved", s.clause)
	}
}

// refreshInterval checks that the advice is shorter than the lifetime. An equal
// one is only a warning, as the default message of TS 34.108 clause 9.1.4 has it.
func (c *checker) refreshInterval(interval uint16, offset int, path, clause string) {
	ack, ok := c.m.Body.(*BindingAck)
	if !ok || ack.Status >= firstFailure || interval < ack.Lifetime {
		return
	}
	rule := finding.Must("mip6.refresh-interval", clause)
	if interval == ack.Lifetime {
		rule = finding.Should("mip6.refresh-at-expiry", clause)
	}
	c.Addf(rule, offset, path, "expected an interval below the lifetime of %d, found %d", ack.Lifetime, interval)
}

func (c *checker) prefixLength(n, low, high uint8, offset int, parent, clause string) {
	if n < low || n > high {
		c.Addf(finding.Must("mip6.prefix-length", clause), offset, parent+".PrefixLength",
			"expected a prefix length of %d to %d, found %d", low, high, n)
	}
}
