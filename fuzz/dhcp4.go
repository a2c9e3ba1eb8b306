package fuzz

import (
	"bytes"
	"slices"
	"strings"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// FuzzDHCP4 is the target for DHCPv4 and BOOTP messages.
func FuzzDHCP4(data []byte) int {
	if m, err := dhcp4.Decode(data); err == nil {
		literalDHCP4(m, data)
		reply, err := dhcp4.Encode(m.Reply(dhcp4.MessageTypeNak))
		fuzztest.Require(err == nil && len(reply) > 0, "the reply cannot be encoded: %v", err)
	}
	return codec[*dhcp4.Message]{
		decode:     dhcp4.Decode,
		encode:     dhcp4.Encode,
		normalised: cmp.Options{cmp.Transformer("content", contentOfDHCP4)},
		check:      dhcp4.Check,
		malformed:  malformedDHCP4,
		reuse:      (&dhcp4.Decoder{Reuse: true}).Decode,
		primer:     []byte(strings.Repeat("\x01", 236) + dhcp4PrimerOptions),
	}.fuzz(data)
}

// literalDHCP4 requires that the literal encoding of m is data. Only compressed
// names may differ, since their pointers are chosen anew.
func literalDHCP4(m *dhcp4.Message, data []byte) {
	wire, err := dhcp4.Encoder{Literal: true}.Append(nil, m)
	fuzztest.Require(err == nil, "Literal refuses what Decode accepts: %v", err)
	search, _ := dhcp4.Find[*dhcp4.DomainSearch](m, dhcp4.OptionDomainSearch)
	servers, _ := dhcp4.Find[*dhcp4.SIPServers](m, dhcp4.OptionSIPServers)
	compressed := search != nil && search.Compressed || servers != nil && servers.Compressed
	fuzztest.Require(compressed || bytes.Equal(wire, data), "Literal changes the message:\n%x", wire)
}

// A dhcp4Content is a message without what encoding may change: lengths,
// padding, End, and pointers that save nothing.
type dhcp4Content dhcp4.Message

func contentOfDHCP4(m *dhcp4.Message) dhcp4Content {
	c := dhcp4Content(*m.Clone())
	c.HardwareLength, c.Trailer = 0, bytes.TrimRight(c.Trailer, "\x00")
	if len(c.Trailer) == 0 {
		c.Trailer = nil
	}
	for _, list := range []*dhcp4.Options{&c.Options, &c.FileOptions, &c.ServerNameOptions} {
		*list = slices.DeleteFunc(*list, func(o dhcp4.Option) bool { return o.Value == nil })
		for i, o := range *list {
			(*list)[i].Length = 0
			switch v := o.Value.(type) {
			case *dhcp4.DomainSearch:
				v.Compressed = false
			case *dhcp4.SIPServers:
				v.Compressed = false
			}
		}
	}
	return c
}

func malformedDHCP4(m *dhcp4.Message) bool {
	for code := dhcp4.OptionSubnetMask; code < dhcp4.OptionEnd; code++ {
		known := code.String()[0] > '9'
		value, raw := dhcp4.Find[*dhcp4.Raw](m, code)
		laterEncoding := raw && code == dhcp4.OptionSIPServers && len(*value) > 0 && (*value)[0] > 1
		if raw && known && !laterEncoding {
			return true
		}
	}
	return false
}

const dhcp4PrimerOptions = "\x63\x82\x53\x63" + "\x35\x01\x05\x01\x04mask\x03\x04rout\x0c\x01h\x13\x01\x01\x19\x02mt" +
	"\x33\x04time\x37\x02\x01\x03\x3d\x02\x01i\x52\x03\x01\x01c\x77\x03\x01a\x00\x78\x05\x01addr\xe0\x01r\xfftrailer"
