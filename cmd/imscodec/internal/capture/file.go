package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"time"

	"github.com/gopacket/gopacket/layers"
)

const (
	// maxFrame is twice the snapshot length of tcpdump and Wireshark.
	maxFrame = 512 << 10
	// maxRecord bounds a frame with its header and its options.
	maxRecord  = maxFrame + 64<<10
	bufferSize = 2 * maxRecord

	// MagicLength is how much of a file [IsFile] needs.
	MagicLength = 12
)

var (
	errDamaged = errors.New("a damaged record")
	errHeader  = errors.New("the header of the capture is damaged or cut short")
)

// IsFile reports whether head is the start of a pcap or pcapng file.
func IsFile(head []byte) bool { return isPcap(head) || sectionOrder(head) != nil }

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
	link     layers.LinkType
	order    binary.ByteOrder // of the file, which some link headers follow
	time     time.Time
	data     []byte
	snapped  bool // the packet was longer than data
	noPacket bool // the record only takes a frame number
}

// A file reads frames. The readers of gopacket cannot go on after damage, hold
// any number of interfaces, and differ from Wireshark in times and frame numbers.
type file interface {
	// next returns the next frame, which is valid until the next call. After
	// errDamaged it can go on. A file that is cut short ends in io.ErrUnexpectedEOF.
	next() (frame, error)
}

func openFile(r io.Reader) (file, error) {
	in := &source{in: bufio.NewReaderSize(r, bufferSize)}
	if isPcap(in.peek(MagicLength)) {
		return openPcap(in)
	}
	return openPcapng(in)
}

// A source is the octets of a file, with a look ahead of two records.
type source struct {
	in  *bufio.Reader
	err error // what ended in
}

// peek returns the next n octets, or all that remain.
func (s *source) peek(n int) []byte {
	if s.err != nil {
		n = min(n, s.in.Buffered())
	}
	b, err := s.in.Peek(n)
	if err != nil {
		s.err = err
	}
	return b
}

// take is peek, and moves on.
func (s *source) take(n int) []byte {
	b := s.peek(n)
	s.discard(len(b))
	return b
}

// discard moves on, and reports whether there were n octets.
func (s *source) discard(n int) bool {
	_, err := s.in.Discard(n)
	if s.err == nil {
		s.err = err
	}
	return err == nil
}

// resume moves on to the next place where a record starts, and returns the
// error that describes what it passed over. If there is no such place, then
// cut says whether the file may just have ended too early.
func (s *source) resume(cut bool, starts func() bool) error {
	if len(s.peek(1)) == 0 {
		return s.err
	}
	for s.discard(1); len(s.peek(1)) > 0; s.discard(1) {
		if starts() {
			return errDamaged
		}
	}
	switch {
	case !errors.Is(s.err, io.EOF):
		return s.err
	case cut:
		return io.ErrUnexpectedEOF
	}
	return errDamaged
}
