package bench

import (
	"fmt"
	"net/netip"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/insomniacslk/dhcp/dhcpv6"

	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// eachDHCP6Case calls run with the usual reply, and with all real messages.
func eachDHCP6Case(b *testing.B, run func(name string, wires [][]byte, size int)) {
	reply := codectest.Read(b, "testdata/dhcp6-reply.bin")
	run("reply", [][]byte{reply}, len(reply))
	var wires [][]byte
	size := 0
	for _, path := range realMessages(b, "dhcp6/*.bin") {
		wire := codectest.Read(b, path)
		wires, size = append(wires, wire), size+len(wire)
	}
	if wires != nil {
		run("corpus", wires, size)
	}
}

// overAll returns the work of calling do with each of the inputs.
func overAll[T any](inputs []T, do func(T) error) func() error {
	return func() error {
		for _, input := range inputs {
			if err := do(input); err != nil {
				return err
			}
		}
		return nil
	}
}

var (
	lastDHCP6Layer *layers.DHCPv6
	lastDHCP6Wire  []byte
)

func BenchmarkDHCP6Decode(b *testing.B) {
	reusing := dhcp6.Decoder{Reuse: true}
	eachDHCP6Case(b, func(name string, wires [][]byte, size int) {
		compare(b, name, size,
			impl{"peer", overAll(wires, func(wire []byte) error { return errorOf(dhcpv6.FromBytes(wire)) })},
			impl{"gopacket", overAll(wires, func(wire []byte) error { // leaves values raw
				lastDHCP6Layer = new(layers.DHCPv6)
				return lastDHCP6Layer.DecodeFromBytes(wire, gopacket.NilDecodeFeedback)
			})},
			impl{"imscodec", overAll(wires, func(wire []byte) error { return errorOf(dhcp6.Decode(wire)) })},
			impl{"reuse", overAll(wires, func(wire []byte) error { return errorOf(reusing.Decode(wire)) })})
	})
}

func BenchmarkDHCP6Encode(b *testing.B) {
	eachDHCP6Case(b, func(name string, wires [][]byte, size int) {
		var theirs []dhcpv6.DHCPv6
		var raws []*layers.DHCPv6
		var ours []*dhcp6.Message
		for _, wire := range wires {
			raw := new(layers.DHCPv6)
			if err := raw.DecodeFromBytes(wire, gopacket.NilDecodeFeedback); err != nil {
				b.Fatal(err)
			}
			theirs, raws, ours = append(theirs, must(dhcpv6.FromBytes(wire))), append(raws, raw), append(ours, must(dhcp6.Decode(wire)))
		}
		compare(b, name, size,
			impl{"peer", overAll(theirs, func(m dhcpv6.DHCPv6) error {
				lastDHCP6Wire = m.ToBytes()
				return nil
			})},
			impl{"gopacket", overAll(raws, func(m *layers.DHCPv6) error {
				return m.SerializeTo(gopacket.NewSerializeBuffer(), gopacket.SerializeOptions{FixLengths: true})
			})},
			impl{"imscodec", overAll(ours, func(m *dhcp6.Message) (err error) {
				lastDHCP6Wire, err = dhcp6.Encode(m)
				return err
			})},
			impl{"reuse", overAll(ours, func(m *dhcp6.Message) (err error) {
				lastDHCP6Wire, err = dhcp6.Encoder{}.Append(lastDHCP6Wire[:0], m)
				return err
			})})
	})
}

// grownDHCP6 returns the usual reply with times as many items in one dimension.
func grownDHCP6(b *testing.B, dimension string, times int) *dhcp6.Message {
	m := must(dhcp6.Decode(codectest.Read(b, "testdata/dhcp6-reply.bin")))
	ia, _ := dhcp6.Find[*dhcp6.IANA](m.Options)
	names, _ := dhcp6.Find[*dhcp6.SIPServerNames](m.Options)
	addresses, _ := dhcp6.Find[*dhcp6.SIPServerAddresses](m.Options)
	for i := range uint32(times - 1) {
		switch dimension {
		case "options": // of the kinds that may repeat
			m.Options = append(m.Options, &dhcp6.IANA{IAID: i, Options: ia.Options}, &dhcp6.IAPD{IAID: i},
				&dhcp6.VendorClass{EnterpriseNumber: i, Classes: [][]byte{[]byte("phone")}},
				&dhcp6.RawOption{OptionCode: 1000, Data: make([]byte, 16)}, &dhcp6.RawOption{OptionCode: 1001, Data: make([]byte, 40)})
		case "leases":
			ia.Options = append(ia.Options, ia.Options[0])
		case "names":
			names.Names = append(names.Names, fmt.Sprintf("a%d.ims.example", i), fmt.Sprintf("b%d.ims.example", i))
		case "addresses":
			addresses.Addresses = append(addresses.Addresses, netip.IPv6Loopback(), netip.IPv6Loopback())
		}
	}
	return m
}

func BenchmarkScaleDHCP6(b *testing.B) {
	for _, dimension := range []string{"options", "leases", "names", "addresses"} {
		for _, work := range []struct {
			name string
			do   func(m *dhcp6.Message, wire []byte) error
		}{
			{"decode", func(_ *dhcp6.Message, wire []byte) error { return errorOf(dhcp6.Decode(wire)) }},
			{"encode", func(m *dhcp6.Message, _ []byte) error { return errorOf(dhcp6.Encode(m)) }},
			{"check", func(_ *dhcp6.Message, wire []byte) error { return diag.FirstError(dhcp6.Check(wire)) }},
		} {
			scale(b, work.name+"-"+dimension, func(times int) (func() error, int) {
				m := grownDHCP6(b, dimension, times)
				wire := must(dhcp6.Encode(m))
				return func() error { return work.do(m, wire) }, len(wire)
			})
		}
	}
}
