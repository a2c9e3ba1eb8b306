package bench

import (
	"fmt"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/insomniacslk/dhcp/dhcpv4"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// In the DHCPv4 benchmarks "peer" is insomniacslk/dhcp, which types a value only
// when it is asked for. gopacket leaves values raw, and points into its input.
var lastDHCPv4Layer *layers.DHCPv4

func BenchmarkDHCP4Decode(b *testing.B) {
	wire := codectest.Read(b, "testdata/dhcp4-ack.bin")
	reusing := dhcp4.Decoder{Reuse: true}
	compare(b, "ack", len(wire),
		impl{"peer", func() error { return errorOf(dhcpv4.FromBytes(wire)) }},
		impl{"gopacket", func() error {
			lastDHCPv4Layer = new(layers.DHCPv4)
			return lastDHCPv4Layer.DecodeFromBytes(wire, gopacket.NilDecodeFeedback)
		}},
		impl{"imscodec", func() error { return errorOf(dhcp4.Decode(wire)) }},
		impl{"reuse", func() error { return errorOf(reusing.Decode(wire)) }})
}

func BenchmarkDHCP4Encode(b *testing.B) {
	wire := codectest.Read(b, "testdata/dhcp4-ack.bin")
	theirs, ours := must(dhcpv4.FromBytes(wire)), must(dhcp4.Decode(wire))
	var layer layers.DHCPv4
	if err := layer.DecodeFromBytes(wire, gopacket.NilDecodeFeedback); err != nil {
		b.Fatal(err)
	}
	var dst []byte
	compare(b, "ack", len(wire),
		impl{"peer", func() error {
			theirs.ToBytes()
			return nil
		}},
		impl{"gopacket", func() error {
			return layer.SerializeTo(gopacket.NewSerializeBuffer(), gopacket.SerializeOptions{FixLengths: true})
		}},
		impl{"imscodec", func() error { return errorOf(dhcp4.Encode(ours)) }},
		impl{"reuse", func() (err error) {
			dst, err = dhcp4.Encoder{}.Append(dst[:0], ours)
			return err
		}})
}

func BenchmarkScaleDHCP4(b *testing.B) {
	usual := codectest.Read(b, "testdata/dhcp4-ack.bin")
	for _, dimension := range []struct {
		name string
		grow func(m *dhcp4.Message)
	}{
		{"options", func(m *dhcp4.Message) {
			for range 11 { // as many as the usual message has
				code := dhcp4.OptionCode(128 + len(m.Options)%127)
				m.Options = append(m.Options, dhcp4.Option{Code: code, Value: &dhcp4.Raw{1, 2, 3, 4, 5, 6, 7}})
			}
		}},
		{"names", func(m *dhcp4.Message) { addSIPServers(m, false) }},
		{"compressed-names", func(m *dhcp4.Message) { addSIPServers(m, true) }},
	} {
		message := func(times int) (*dhcp4.Message, []byte) {
			m := must(dhcp4.Decode(usual))
			for range times - 1 {
				dimension.grow(m)
			}
			return m, must(dhcp4.Encode(m))
		}
		scale(b, dimension.name+"-decode", func(times int) (func() error, int) {
			_, wire := message(times)
			return func() error { return errorOf(dhcp4.Decode(wire)) }, len(wire)
		})
		scale(b, dimension.name+"-encode", func(times int) (func() error, int) {
			m, wire := message(times)
			return func() error { return errorOf(dhcp4.Encode(m)) }, len(wire)
		})
		scale(b, dimension.name+"-check", func(times int) (func() error, int) {
			_, wire := message(times)
			return func() error { return diag.FirstError(dhcp4.Check(wire)) }, len(wire)
		})
	}
}

func addSIPServers(m *dhcp4.Message, compressed bool) {
	servers, _ := dhcp4.Find[*dhcp4.SIPServers](m, dhcp4.OptionSIPServers)
	servers.Compressed = compressed
	for range 2 {
		servers.Names = append(servers.Names, fmt.Sprintf("pcscf%d.ims.example", len(servers.Names)+1))
	}
}
