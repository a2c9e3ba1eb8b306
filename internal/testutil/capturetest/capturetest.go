// Package capturetest builds packets and captures for tests, with gopacket's
// serialisers. It panics on what they refuse.
package capturetest

import (
	"bytes"
	"encoding/binary"
	"io"
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/imscodec/imscodec/esp"
)

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func serialize(stack ...gopacket.SerializableLayer) []byte {
	buf := gopacket.NewSerializeBuffer()
	must(gopacket.SerializeLayers(buf, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}, stack...))
	return buf.Bytes()
}

// A Packet is an IP packet.
type Packet struct {
	Src, Dst netip.Addr
	Protocol layers.IPProtocol
	Payload  []byte
}

type networkLayer interface {
	gopacket.NetworkLayer
	gopacket.SerializableLayer
}

func (p Packet) header() networkLayer {
	if p.Src.Is4() {
		return &layers.IPv4{Version: 4, TTL: 64, Protocol: p.Protocol, SrcIP: p.Src.AsSlice(), DstIP: p.Dst.AsSlice()}
	}
	return &layers.IPv6{
		Version: 6, HopLimit: 64, NextHeader: p.Protocol, SrcIP: p.Src.AsSlice(), DstIP: p.Dst.AsSlice(),
	}
}

// Bytes returns the packet in one piece.
func (p Packet) Bytes() []byte { return serialize(p.header(), gopacket.Payload(p.Payload)) }

// Fragments returns the packet in pieces that carry size octets each.
func (p Packet) Fragments(id uint16, size int) [][]byte {
	var pieces [][]byte
	for piece := range slices.Chunk(p.Payload, size) {
		offset := len(pieces) * size
		more := offset+len(piece) < len(p.Payload)
		switch ip := p.header().(type) {
		case *layers.IPv4:
			ip.Id, ip.FragOffset = id, uint16(offset/8)
			if more {
				ip.Flags = layers.IPv4MoreFragments
			}
			pieces = append(pieces, serialize(ip, gopacket.Payload(piece)))
		case *layers.IPv6:
			ip.NextHeader = layers.IPProtocolIPv6Fragment
			fragment := &layers.IPv6Fragment{
				NextHeader: p.Protocol, FragmentOffset: uint16(offset / 8), MoreFragments: more,
				Identification: uint32(id),
			}
			pieces = append(pieces, serialize(ip, fragment, gopacket.Payload(piece)))
		}
	}
	return pieces
}

// ESP returns the packet in ESP's transport mode, unencrypted, with an ICV of
// the given length that is filler.
func (p Packet) ESP(spi, sequence uint32, icv int) Packet {
	b := append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, spi), sequence), p.Payload...)
	padding := byte(0)
	for len(b)%4 != 2 {
		padding++
		b = append(b, padding)
	}
	b = append(append(b, padding, byte(p.Protocol)), bytes.Repeat([]byte{0xa5}, icv)...)
	return Packet{p.Src, p.Dst, layers.IPProtocolESP, b}
}

// Seal returns the packet in ESP's transport mode, as the next of an association.
func (p Packet) Seal(a *esp.Association) Packet {
	b, err := a.Seal(nil, esp.Segment{Protocol: esp.Protocol(p.Protocol), Data: p.Payload})
	must(err)
	return Packet{p.Src, p.Dst, layers.IPProtocolESP, b}
}

// A Flow is a source and a destination.
type Flow struct{ Src, Dst netip.AddrPort }

// Between returns the flow between two addresses with ports.
func Between(src, dst string) Flow {
	return Flow{netip.MustParseAddrPort(src), netip.MustParseAddrPort(dst)}
}

// Reverse returns the other direction.
func (f Flow) Reverse() Flow { return Flow{f.Dst, f.Src} }

// UDP returns a datagram.
func (f Flow) UDP(data []byte) Packet {
	p := Packet{Src: f.Src.Addr(), Dst: f.Dst.Addr(), Protocol: layers.IPProtocolUDP}
	udp := &layers.UDP{SrcPort: layers.UDPPort(f.Src.Port()), DstPort: layers.UDPPort(f.Dst.Port())}
	must(udp.SetNetworkLayerForChecksum(p.header()))
	p.Payload = serialize(udp, gopacket.Payload(data))
	return p
}

// TCP returns a segment with the numbers and flags of header.
func (f Flow) TCP(header layers.TCP, data []byte) Packet {
	p := Packet{Src: f.Src.Addr(), Dst: f.Dst.Addr(), Protocol: layers.IPProtocolTCP}
	header.SrcPort, header.DstPort, header.Window = layers.TCPPort(f.Src.Port()), layers.TCPPort(f.Dst.Port()), 65535
	must(header.SetNetworkLayerForChecksum(p.header()))
	p.Payload = serialize(&header, gopacket.Payload(data))
	return p
}

// A Writer writes a pcap file.
type Writer struct {
	// Time is that of the next frame.
	Time time.Time

	pcap *pcapgo.Writer
}

// NewWriter starts a file.
func NewWriter(w io.Writer, link layers.LinkType) *Writer {
	pcap := pcapgo.NewWriter(w)
	must(pcap.WriteFileHeader(1<<18, link))
	return &Writer{Time: time.Date(2026, time.January, 5, 9, 0, 0, 0, time.UTC), pcap: pcap}
}

// Write adds frames, a millisecond apart.
func (w *Writer) Write(frames ...[]byte) {
	for _, frame := range frames {
		must(w.pcap.WritePacket(gopacket.CaptureInfo{Timestamp: w.Time, CaptureLength: len(frame), Length: len(frame)},
			frame))
		w.Time = w.Time.Add(time.Millisecond)
	}
}

// File returns a pcap file of IP packets.
func File(packets ...[]byte) []byte {
	var b bytes.Buffer
	NewWriter(&b, layers.LinkTypeRaw).Write(packets...)
	return b.Bytes()
}
