package fuzz

import (
	"bytes"
	"strconv"

	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// FuzzDHCP6 is the target for DHCPv6 messages.
func FuzzDHCP6(data []byte) int {
	if m, err := dhcp6.Decode(data); err == nil {
		for _, e := range []dhcp6.Encoder{{}, {Literal: true}} {
			wire, err := e.Append(nil, m)
			fuzztest.Require(err == nil && bytes.Equal(wire, data), "%+v gives other octets (%v): %x", e, err, wire)
		}
	}
	return codec[*dhcp6.Message]{
		decode:    dhcp6.Decode,
		encode:    dhcp6.Encode,
		check:     dhcp6.Check,
		malformed: func(m *dhcp6.Message) bool { return malformedDHCP6(m.Options) },
		reuse:     (&dhcp6.Decoder{Reuse: true}).Decode,
		primer:    []byte(dhcp6Primer),
	}.fuzz(data)
}

// malformedDHCP6 reports whether an option with a name is raw, at any depth.
func malformedDHCP6(list dhcp6.Options) bool {
	for _, o := range list {
		var inner dhcp6.Options
		switch o := o.(type) {
		case *dhcp6.RawOption:
			if o.Code().String() != strconv.Itoa(int(o.Code())) {
				return true
			}
		case *dhcp6.RelayMessage:
			inner = o.Message.Options
		case *dhcp6.IANA:
			inner = o.Options
		case *dhcp6.IATA:
			inner = o.Options
		case *dhcp6.IAPD:
			inner = o.Options
		case *dhcp6.IAAddress:
			inner = o.Options
		case *dhcp6.IAPrefix:
			inner = o.Options
		}
		if malformedDHCP6(inner) {
			return true
		}
	}
	return false
}

const dhcp6Primer = "\x0c\x01link-address-16.peer-address-16." +
	"\x00\x01\x00\x09\x00\x01hwtimei" + "\x00\x06\x00\x02\x00\x15" + "\x00\x0f\x00\x03\x00\x01c" +
	"\x00\x03\x00\x13iaidT1..T2..\x00\x0d\x00\x03\x00\x01s" + "\x00\x11\x00\x09ente\x00\x01\x00\x01v" +
	"\x00\x15\x00\x03\x01a\x00" + "\x00\x16\x00\x10sip-address-16.." + "\x00\x09\x00\x09\x01xid\xff\x00\x00\x01r"
