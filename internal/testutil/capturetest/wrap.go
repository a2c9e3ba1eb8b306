package capturetest

import (
	"bytes"
	"encoding/binary"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

var be = binary.BigEndian

// LinkFile returns a pcap file of frames.
func LinkFile(link layers.LinkType, frames ...[]byte) []byte {
	var b bytes.Buffer
	NewWriter(&b, link).Write(frames...)
	return b.Bytes()
}

// Ethernet returns a frame whose payload is the given parts.
func Ethernet(kind layers.EthernetType, parts ...[]byte) []byte {
	addresses := []byte{2, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 2}
	return append(be.AppendUint16(addresses, uint16(kind)), slices.Concat(parts...)...)
}

// The flags of a DATA chunk.
const (
	ChunkLast  = 1
	ChunkFirst = 2
	ChunkWhole = ChunkFirst | ChunkLast
)

// Chunk returns a DATA chunk of SCTP.
func Chunk(tsn uint32, flags byte, data string) []byte {
	b := be.AppendUint32(be.AppendUint16([]byte{0, flags}, uint16(16+len(data))), tsn)
	return slices.Concat(b, make([]byte, 8), []byte(data), make([]byte, -len(data)&3))
}

// SCTP returns a packet of chunks, with no checksum.
func (f Flow) SCTP(chunks ...[]byte) Packet {
	header := be.AppendUint16(be.AppendUint16(nil, f.Src.Port()), f.Dst.Port())
	payload := slices.Concat(header, []byte("vtag\x00\x00\x00\x00"), slices.Concat(chunks...))
	return Packet{f.Src.Addr(), f.Dst.Addr(), layers.IPProtocolSCTP, payload}
}

// WebSocket returns a frame with the given first octet. The mask is empty, or has four octets.
func WebSocket(first byte, mask, data string) []byte {
	b := []byte{first, byte(len(data))}
	if len(data) > 125 {
		b = be.AppendUint16([]byte{first, 126}, uint16(len(data)))
	}
	if mask == "" {
		return append(b, data...)
	}
	b[1] |= 0x80
	b = append(b, mask...)
	for i := range len(data) {
		b = append(b, data[i]^mask[i%4])
	}
	return b
}

// HEP returns a packet of HEP version 3 that reports a SIP message.
func (f Flow) HEP(protocol layers.IPProtocol, at time.Time, message string) []byte {
	var b []byte
	add := func(kind uint16, value []byte) {
		b = append(be.AppendUint16(be.AppendUint16(append(b, 0, 0), kind), uint16(6+len(value))), value...)
	}
	address := uint16(3)
	if f.Src.Addr().Is6() {
		address = 5
	}
	add(2, []byte{byte(protocol)})
	add(address, f.Src.Addr().AsSlice())
	add(address+1, f.Dst.Addr().AsSlice())
	add(7, be.AppendUint16(nil, f.Src.Port()))
	add(8, be.AppendUint16(nil, f.Dst.Port()))
	add(9, be.AppendUint32(nil, uint32(at.Unix())))
	add(10, be.AppendUint32(nil, uint32(at.Nanosecond()/1000)))
	add(11, []byte{1})
	add(15, []byte(message))
	return append(be.AppendUint16([]byte("HEP3"), uint16(6+len(b))), b...)
}

// Block returns a block of pcapng, whose body is the given values.
func Block(order binary.AppendByteOrder, kind uint32, values ...[]byte) []byte {
	body := slices.Concat(values...)
	body = append(body, make([]byte, -len(body)&3)...)
	length := order.AppendUint32(nil, uint32(12+len(body)))
	return slices.Concat(order.AppendUint32(nil, kind), length, body, length)
}
