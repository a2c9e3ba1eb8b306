package capture

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const (
	// maxRecord bounds a frame with its record. It is twice the snapshot
	// length of tcpdump and Wireshark.
	maxRecord  = 512 << 10
	bufferSize = 2 * maxRecord

	pcapHeaderLength = 24
	pcapRecordLength = 16

	// MagicLength is how much of a file [IsFile] needs.
	MagicLength = 12
)

// The pcapng blocks that bear on packets.
const (
	blockSection   = 0x0a0d0d0a
	blockInterface = 1
	blockPacket    = 2
	blockSimple    = 3
	blockEnhanced  = 6
)

var errDamaged = errors.New("a damaged record")

// IsFile reports whether head is the start of a pcap or pcapng file.
func IsFile(head []byte) bool { return pcapOrder(head) != nil || sectionOrder(head) != nil }

func pcapOrder(b []byte) binary.ByteOrder {
	const microseconds, nanoseconds = 0xa1b2c3d4, 0xa1b23c4d
	if order := orderOf(b, microseconds); order != nil {
		return order
	}
	return orderOf(b, nanoseconds)
}

func sectionOrder(b []byte) binary.ByteOrder {
	if len(b) < MagicLength || orderOf(b, blockSection) == nil {
		return nil
	}
	return orderOf(b[8:], 0x1a2b3c4d)
}

// orderOf returns the byte order in which b starts with magic, or nil.
func orderOf(b []byte, magic uint32) binary.ByteOrder {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(b) >= 4 && order.Uint32(b) == magic {
			return order
		}
	}
	return nil
}

type frame struct {
	link    layers.LinkType
	time    time.Time
	data    []byte
	snapped bool // the packet was longer than data
}

// A file reads frames. The readers of pcapgo cannot go on after damage, so a
// file finds the sound records itself and hands them over one at a time.
type file struct {
	in    *bufio.Reader
	err   error // what ended in
	order binary.ByteOrder

	record bytes.Reader
	feed   *bufio.Reader // of record
	pcap   *pcapgo.Reader
	ng     *pcapgo.NgReader
}

func openFile(in *bufio.Reader) (*file, error) {
	f := &file{in: in}
	f.feed = bufio.NewReader(&f.record)
	var err error
	f.order = pcapOrder(f.peek(MagicLength))
	if f.order != nil {
		f.hand(pcapHeaderLength)
		f.pcap, err = pcapgo.NewReader(f.feed)
	} else {
		f.order = binary.LittleEndian
		f.hand(f.blockLength())
		f.ng, err = pcapgo.NewNgReader(f.feed, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errors.New("the header of the capture is damaged or cut short")
	} else if err != nil {
		return nil, fmt.Errorf("the header of the capture: %w", err)
	}
	return f, nil
}

// peek returns the next n octets, or all that remain.
func (f *file) peek(n int) []byte {
	if f.err != nil {
		n = min(n, f.in.Buffered())
	}
	b, err := f.in.Peek(n)
	if err != nil {
		f.err = err
	}
	return b
}

// hand passes the next n octets to pcapgo.
func (f *file) hand(n int) {
	b := f.peek(n)
	f.record.Reset(b)
	f.feed.Reset(&f.record)
	f.discard(len(b))
}

func (f *file) discard(n int) {
	if _, err := f.in.Discard(n); err != nil && f.err == nil {
		f.err = err
	}
}

// next returns the next frame, which is valid until the next call. After
// errDamaged it can go on. A file that is cut short ends in io.ErrUnexpectedEOF.
func (f *file) next() (frame, error) {
	if f.pcap != nil {
		return f.nextRecord()
	}
	return f.nextBlock()
}

func (f *file) nextRecord() (frame, error) {
	length, whole := f.recordLength(0)
	if length == 0 || !whole && !f.isBoundary(length) || len(f.peek(length)) < length {
		return frame{}, f.resume(length > 0 || len(f.peek(pcapRecordLength)) < pcapRecordLength, func() bool {
			length, _ := f.recordLength(0)
			return length > pcapRecordLength && f.isBoundary(length) && f.isBoundary(0)
		})
	}
	f.hand(length)
	data, info, err := f.pcap.ZeroCopyReadPacketData()
	if err != nil {
		return frame{}, errDamaged
	}
	return frame{f.pcap.LinkType(), info.Timestamp, data, !whole}, nil
}

// recordLength returns the length of the pcap record at an offset, or 0 if its
// header makes no sense, and whether it holds the whole packet.
func (f *file) recordLength(offset int) (length int, whole bool) {
	b := f.peek(offset + pcapRecordLength)
	if len(b) < offset+pcapRecordLength {
		return 0, false
	}
	captured, original := f.order.Uint32(b[offset+8:]), f.order.Uint32(b[offset+12:])
	if captured == 0 || captured > original || original > maxRecord-pcapRecordLength {
		return 0, false
	}
	return pcapRecordLength + int(captured), captured == original
}

// isBoundary reports whether, at an offset, the file ends or a pcap record starts
// that is close in time to the first.
func (f *file) isBoundary(offset int) bool {
	b := f.peek(offset + pcapRecordLength)
	if len(b) < offset+pcapRecordLength {
		return len(b) >= offset
	}
	const month = 31 * 24 * 60 * 60
	apart := int64(f.order.Uint32(b[offset:])) - int64(f.order.Uint32(b))
	sound := max(apart, -apart) < month && f.order.Uint32(b[offset+4:]) < uint32(time.Second)
	length, _ := f.recordLength(offset)
	return sound && length > 0
}

func (f *file) nextBlock() (frame, error) {
	for {
		length := f.blockLength()
		if length == 0 {
			if f.skipLongBlock() {
				continue
			}
			return frame{}, f.resume(true, func() bool { return f.bearsOnPackets() && f.blockLength() > 0 })
		}
		if !f.bearsOnPackets() {
			f.discard(length) // pcapgo would hoard names and secrets
			continue
		}
		kind := f.order.Uint32(f.peek(4))
		f.hand(length)
		data, info, err := f.ng.ZeroCopyReadPacketData()
		if err == nil {
			link, _ := info.AncillaryData[0].(layers.LinkType)
			return frame{link, info.Timestamp, data, info.CaptureLength < info.Length}, nil
		}
		if !errors.Is(err, io.EOF) || kind != blockSection && kind != blockInterface {
			return frame{}, errDamaged
		}
	}
}

func (f *file) bearsOnPackets() bool {
	if b := f.peek(4); len(b) == 4 {
		switch f.order.Uint32(b) {
		case blockSection, blockInterface, blockPacket, blockSimple, blockEnhanced:
			return true
		}
	}
	return false
}

// blockLength returns the length of the next pcapng block, or 0 if the two
// places that give it differ.
func (f *file) blockLength() int {
	b := f.peek(MagicLength)
	if len(b) < MagicLength {
		return 0
	}
	order := sectionOrder(b)
	if order == nil {
		order = f.order
	}
	length := order.Uint32(b[4:])
	if length < MagicLength || length > maxRecord || length%4 != 0 {
		return 0
	}
	b = f.peek(int(length))
	if len(b) < int(length) || order.Uint32(b[length-4:]) != length {
		return 0
	}
	f.order = order
	return int(length)
}

// skipLongBlock passes over a table of names or secrets that is longer than a record.
func (f *file) skipLongBlock() bool {
	const names, secrets, longest = 4, 10, 1 << 30
	b := f.peek(MagicLength)
	if len(b) < MagicLength {
		return false
	}
	kind, length := f.order.Uint32(b), f.order.Uint32(b[4:])
	if kind != names && kind != secrets || length <= maxRecord || length > longest {
		return false
	}
	f.discard(int(length))
	return true
}

// resume moves on to the next place where a record starts, and returns the
// error that describes what it passed over. If there is no such place, then
// cut says whether the file may just have ended too early.
func (f *file) resume(cut bool, starts func() bool) error {
	if len(f.peek(1)) == 0 {
		return f.err
	}
	for f.discard(1); len(f.peek(1)) > 0; f.discard(1) {
		if starts() {
			return errDamaged
		}
	}
	switch {
	case !errors.Is(f.err, io.EOF):
		return f.err
	case cut:
		return io.ErrUnexpectedEOF
	}
	return errDamaged
}
