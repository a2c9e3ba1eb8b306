package fuzz

import (
	"slices"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/mip6"
)

// FuzzMIP6 is the target for DSMIPv6 packets.
func FuzzMIP6(data []byte) int {
	if m, err := mip6.Decode(data); err == nil {
		wire, err := mip6.Encoder{Literal: true}.Append(nil, m)
		fuzztest.Require(err == nil && len(wire) == len(data), "Literal gives another length (%v): %x", err, wire)
		changed := 0
		for i := range wire {
			if wire[i] != data[i] {
				changed++ // only a checksum of 0 is computed: that of IPv4 or of the body
				fuzztest.Require(data[i] == 0 && changed <= 4, "Literal gives other octets: %x", wire)
			}
		}
		wire, _ = mip6.Encode(m)
		for _, f := range mip6.Check(wire) {
			fuzztest.Require(f.Rule != "mip6.checksum", "Encode writes a wrong checksum: %v", f)
		}
	}
	return codec[*mip6.Message]{
		decode:     mip6.Decode,
		encode:     mip6.Encode,
		normalised: mip6Normalised(),
		check:      mip6.Check,
		malformed:  malformedMIP6,
	}.fuzz(data)
}

// mip6Normalised ignores checksums, and padding with the lengths that it changes.
func mip6Normalised() cmp.Options {
	return cmp.Options{
		cmpopts.IgnoreFields(mip6.IPv4{}, "TotalLength", "Checksum"),
		cmpopts.IgnoreFields(mip6.UDP{}, "Length", "Checksum"),
		cmpopts.IgnoreFields(mip6.IPv6{}, "PayloadLength"),
		cmpopts.IgnoreFields(mip6.DestinationOptions{}, "Length"),
		cmpopts.IgnoreFields(mip6.MobilityHeader{}, "Length", "Checksum"),
		cmpopts.IgnoreFields(mip6.RouterAdvertisement{}, "Checksum"),
		cmpopts.AcyclicTransformer("unpadded", func(list mip6.Options) []mip6.Option {
			return slices.DeleteFunc(append([]mip6.Option{}, list...),
				func(o mip6.Option) bool { return o.Code() <= mip6.OptionPadN })
		}),
	}
}

func malformedMIP6(m *mip6.Message) bool {
	switch b := m.Body.(type) {
	case *mip6.RouterAdvertisement:
		if b.Malformed != nil {
			return true
		}
	case *mip6.RawMobility:
		// A revocation of a later B.R. type than 1 and 2 is raw, and not malformed.
		revocation := b.Type == mip6.MobilityTypeBindingRevocation && (b.Data[0] == 1 || b.Data[0] == 2)
		if b.Type == mip6.MobilityTypeBindingUpdate || b.Type == mip6.MobilityTypeBindingAck || revocation {
			return true
		}
	}
	return slices.ContainsFunc(m.Extensions, func(e mip6.Extension) bool {
		raw, ok := e.(*mip6.RawExtension)
		return ok && (raw.Type == mip6.ProtocolDestinationOptions ||
			raw.Type == mip6.ProtocolRouting && raw.Data[0] == 2)
	})
}
