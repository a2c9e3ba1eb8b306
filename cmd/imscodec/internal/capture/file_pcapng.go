package capture

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// The pcapng blocks that bear on packets.
const (
	blockSection   = 0x0a0d0d0a
	blockInterface = 1
	blockPacket    = 2
	blockSimple    = 3
	blockEnhanced  = 6
)

const (
	blockOverhead = 12 // the type, and the length twice
	maxInterfaces = 1 << 16
	// maxLongBlock bounds a table of names or secrets, which is passed over.
	maxLongBlock = 1 << 30
)

var errInterfaces = fmt.Errorf("a section of the capture has more than the limit of %d interfaces", maxInterfaces)

// takesNumber reports whether Wireshark shows a block as a frame although it
// holds no packet: custom blocks, journal entries and system calls.
func takesNumber(kind uint32) bool {
	switch kind {
	case 0xbad, 0x40000bad, 9, 0x204, 0x216, 0x221:
		return true
	}
	return false
}

func bearsOnPackets(kind uint32) bool {
	switch kind {
	case blockSection, blockInterface, blockPacket, blockSimple, blockEnhanced:
		return true
	}
	return false
}

func sectionOrder(b []byte) binary.ByteOrder {
	if len(b) < MagicLength || orderOf(b, blockSection) == nil {
		return nil
	}
	return orderOf(b[8:], 0x1a2b3c4d)
}

type pcapngFile struct {
	*source
	order      binary.ByteOrder
	interfaces []pcapngInterface // of the section
}

type pcapngInterface struct {
	link      layers.LinkType
	snapshot  uint32
	perSecond uint64 // units of time
	offset    int64  // seconds
}

func openPcapng(in *source) (file, error) {
	f := &pcapngFile{source: in, order: binary.LittleEndian}
	kind, length := f.block()
	if kind != blockSection || length == 0 {
		return nil, errHeader
	}
	return f, nil
}

// block returns the type and the length of the next block. The length is 0 if
// the two places that give it differ.
func (f *pcapngFile) block() (kind uint32, length int) {
	b := f.peek(blockOverhead)
	if len(b) < blockOverhead {
		return 0, 0
	}
	order := sectionOrder(b)
	if order == nil {
		order = f.order
	}
	kind, declared := order.Uint32(b), order.Uint32(b[4:])
	if declared < blockOverhead || declared > maxRecord {
		return kind, 0
	}
	length = align(int(declared))
	b = f.peek(length)
	if len(b) < length || align(int(order.Uint32(b[length-4:]))) != length {
		return kind, 0
	}
	f.order = order
	return kind, length
}

// align rounds a length up to whole words of four octets.
func align(length int) int { return (length + 3) &^ 3 }

func (f *pcapngFile) startsBlock() bool {
	if b := f.peek(4); len(b) < 4 || !bearsOnPackets(f.order.Uint32(b)) {
		return false
	}
	_, length := f.block()
	return length > 0
}

func (f *pcapngFile) next() (frame, error) {
	for {
		kind, length := f.block()
		var body []byte
		if length > 0 {
			body = f.take(length)[8 : length-4]
		} else if err := f.skipLongBlock(kind); err != nil {
			return frame{}, err
		}
		var err error
		switch {
		case kind == blockSection:
			err = f.startSection(body)
		case kind == blockInterface:
			err = f.addInterface(body)
		case kind == blockSimple:
			return f.simplePacket(body)
		case kind == blockPacket || kind == blockEnhanced:
			return f.packet(kind, body)
		case takesNumber(kind):
			return frame{noPacket: true}, nil
		}
		if err != nil {
			return frame{}, err
		}
	}
}

// skipLongBlock passes over a block that is longer than a record. Unless its type
// allows that, it is damage.
func (f *pcapngFile) skipLongBlock(kind uint32) error {
	const names, secrets = 4, 10
	if kind == names || kind == secrets || takesNumber(kind) {
		if length := f.order.Uint32(f.peek(blockOverhead)[4:]); maxRecord < length && length <= maxLongBlock {
			if !f.discard(int(length)) {
				return io.ErrUnexpectedEOF
			}
			return nil
		}
	}
	return f.resume(true, f.startsBlock)
}

func (f *pcapngFile) startSection(body []byte) error {
	const length = 16
	if len(body) < length {
		return errDamaged
	}
	if major := f.order.Uint16(body[4:]); major != 1 {
		return fmt.Errorf("the capture is in version %d of pcapng, and only version 1 is read", major)
	}
	f.interfaces = f.interfaces[:0]
	return nil
}

func (f *pcapngFile) addInterface(body []byte) error {
	const length, optionResolution, optionOffset = 8, 9, 14
	switch {
	case len(f.interfaces) == maxInterfaces:
		return errInterfaces
	case len(body) < length:
		return errDamaged
	}
	it := pcapngInterface{link: layers.LinkType(f.order.Uint16(body)), snapshot: f.order.Uint32(body[4:]), perSecond: 1e6}
	for b := body[length:]; len(b) >= 4; {
		code, size := f.order.Uint16(b), int(f.order.Uint16(b[2:]))
		if code == 0 || 4+align(size) > len(b) {
			break
		}
		switch {
		case code == optionResolution && size == 1:
			it.perSecond = unitsPerSecond(b[4])
		case code == optionOffset && size == 8:
			it.offset = int64(f.order.Uint64(b[4:]))
		}
		b = b[4+align(size):]
	}
	f.interfaces = append(f.interfaces, it)
	return nil
}

// unitsPerSecond reads if_tsresol: a power of 10, or with the top bit one of 2.
// It stops at the largest that 64 bits hold.
func unitsPerSecond(resolution byte) uint64 {
	if resolution&0x80 != 0 {
		return 1 << min(resolution&0x7f, 63)
	}
	n := uint64(1)
	for range min(resolution, 19) {
		n *= 10
	}
	return n
}

func (it pcapngInterface) time(units uint64) time.Time {
	const year10000 = 253402300800 // which RFC 3339 cannot write
	high, low := bits.Mul64(units%it.perSecond, uint64(time.Second))
	nanoseconds, _ := bits.Div64(high, low, it.perSecond)
	seconds := int64(units/it.perSecond) + it.offset
	if seconds < 0 || seconds >= year10000 {
		return time.Time{}
	}
	return time.Unix(seconds, int64(nanoseconds)).UTC()
}

// packet reads an Enhanced Packet Block, or the obsolete Packet Block.
func (f *pcapngFile) packet(kind uint32, body []byte) (frame, error) {
	const length = 20
	if len(body) < length {
		return frame{}, errDamaged
	}
	field := func(i int) uint64 { return uint64(f.order.Uint32(body[4*i:])) }
	index, captured, original := field(0), field(3), field(4)
	if kind == blockPacket {
		index = uint64(f.order.Uint16(body))
	}
	if index >= uint64(len(f.interfaces)) || captured > uint64(min(len(body)-length, maxFrame)) {
		return frame{}, errDamaged
	}
	it := f.interfaces[index]
	return frame{
		link: it.link, order: f.order, time: it.time(field(1)<<32 | field(2)),
		data: body[length:][:captured], snapped: captured < original,
	}, nil
}

// simplePacket reads a Simple Packet Block, which has no time.
func (f *pcapngFile) simplePacket(body []byte) (frame, error) {
	if len(body) < 4 || len(f.interfaces) == 0 {
		return frame{}, errDamaged
	}
	it, original, data := f.interfaces[0], f.order.Uint32(body), body[4:]
	captured := min(original, uint32(len(data)))
	if it.snapshot > 0 {
		captured = min(captured, it.snapshot)
	}
	return frame{link: it.link, order: f.order, data: data[:captured], snapped: captured < original}, nil
}
