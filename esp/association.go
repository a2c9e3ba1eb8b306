package esp

import (
	"crypto/rand"
	"encoding/binary"
	"fmt"
	"math"
	"sync"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// A Protocol is the IP protocol number of what a packet carries.
type Protocol uint8

// The protocols that IMS protects.
const (
	ProtocolTCP Protocol = 6
	ProtocolUDP Protocol = 17
	// ProtocolNone marks a dummy packet, which a receiver drops (RFC 4303 §2.6).
	ProtocolNone Protocol = 59
)

// A Segment is what one packet carries.
type Segment struct {
	Protocol Protocol
	// Data is a UDP datagram or a TCP segment, with its header. Its checksum is
	// neither computed nor verified here.
	Data []byte
}

// Ports returns the source and the destination port, or zeros if Data is too short.
func (s Segment) Ports() (src, dst uint16) {
	if len(s.Data) < 4 {
		return 0, 0
	}
	return binary.BigEndian.Uint16(s.Data), binary.BigEndian.Uint16(s.Data[2:])
}

// A Selector says what an association is for. It serves UDP and TCP alike.
type Selector struct {
	SPI uint32
	// SrcPort and DstPort are those of the segments. If both are 0, any will do.
	SrcPort, DstPort uint16
}

func (sel Selector) selects(s Segment) bool {
	src, dst := s.Ports()
	return sel.SrcPort == src && sel.DstPort == dst || sel.SrcPort == 0 && sel.DstPort == 0
}

// An Association is a security association: one direction between two ports. It
// comes from [NewAssociation] or [NewSet], and is safe for concurrent use.
type Association struct {
	selector Selector
	suite    Suite

	mu        sync.Mutex
	transform transform
	sent      uint32 // the latest sequence number
	received  window
}

// NewAssociation returns an association that has sent and received nothing. It
// fails if the suite is not one of [Suites].
func NewAssociation(selector Selector, suite Suite, keys Keys) (*Association, error) {
	if err := suite.validate(); err != nil {
		return nil, err
	}
	t, err := newTransform(suite, keys)
	if err != nil {
		return nil, fault.Value("Suite", err.Error())
	}
	return &Association{selector: selector, suite: suite, transform: t}, nil
}

// Seal appends to dst the next ESP packet, which carries s. It does not look at
// the ports of s, so a test can send on the wrong association. It fails only when
// the sequence numbers are used up (RFC 4303 §3.3.3).
func (a *Association) Seal(dst []byte, s Segment) ([]byte, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.sent == math.MaxUint32 {
		return dst, fault.TooLarge(diag.NoOffset, "Sequence", "the association has used all its sequence numbers")
	}
	a.sent++
	// A counter would not do for GCM, since four associations share one key.
	iv := make([]byte, a.transform.layout().iv)
	rand.Read(iv)
	return a.seal(dst, a.sent, iv, s), nil
}

func (a *Association) seal(dst []byte, sequence uint32, iv []byte, s Segment) []byte {
	block := a.transform.layout().block
	padding := (block - (len(s.Data)+trailerSize)%block) % block

	packet := dst[len(dst):]
	packet = binary.BigEndian.AppendUint32(packet, a.selector.SPI)
	packet = binary.BigEndian.AppendUint32(packet, sequence)
	packet = append(packet, iv...)
	packet = append(packet, s.Data...)
	for i := range padding {
		packet = append(packet, byte(i+1))
	}
	packet = append(packet, byte(padding), byte(s.Protocol))
	return append(dst, a.transform.seal(packet)...)
}

// Open verifies an ESP packet, given without its IP header, and returns what it
// carries. It neither changes nor keeps packet. The segment's Data is written
// over buf, which may be nil, if that is large enough.
//
// A packet with the right ICV is known to be the peer's. So with [ErrReplay],
// [ErrPort] and, if only the padding is wrong, [ErrTrailer], the segment is
// returned too, for a report or a reader of captures. A receiver must drop it.
func (a *Association) Open(buf, packet []byte) (Segment, error) {
	spi, err := SPI(packet)
	if err != nil {
		return Segment{}, err
	}
	if spi != a.selector.SPI {
		return Segment{}, refuse(ErrSPI, 0, "SPI", "expected the SPI %d, found %d", a.selector.SPI, spi)
	}
	sizes := a.transform.layout()
	if least := headerSize + sizes.iv + trailerSize + sizes.icv; len(packet) < least {
		return Segment{}, fault.Truncated(len(packet), "",
			fmt.Sprintf("expected at least %d octets with %v, found %d", least, a.suite, len(packet)))
	}
	sequence := binary.BigEndian.Uint32(packet[4:])
	icvAt := len(packet) - sizes.icv

	a.mu.Lock()
	defer a.mu.Unlock()
	text, authentic := a.transform.open(buf[:0], packet)
	if !authentic {
		return Segment{}, refuse(ErrICV, icvAt, "ICV",
			"expected the ICV that the association's key gives with %v, found another", a.suite)
	}
	isNew := a.received.admit(sequence)
	s, err := a.cutTrailer(text, icvAt)
	switch {
	case err != nil:
		return s, err
	case !isNew:
		return s, refuse(ErrReplay, 4, "Sequence",
			"expected a new sequence number, found %d after %d", sequence, a.received.highest)
	case s.Protocol != ProtocolNone && !a.selector.selects(s):
		src, dst := s.Ports()
		return s, refuse(ErrPort, headerSize+sizes.iv, "Ports",
			"expected port %d to %d with the SPI %d, found port %d to %d",
			a.selector.SrcPort, a.selector.DstPort, spi, src, dst)
	}
	return s, nil
}

// cutTrailer returns the segment in a plain text, which ended at the offset end
// of its packet (RFC 4303 §2.4).
func (a *Association) cutTrailer(text []byte, end int) (Segment, error) {
	wrong := func(expected, found string) error {
		return refuse(ErrTrailer, end-trailerSize, "Trailer",
			"expected %s after decrypting with %s, found %s", expected, a.suite.Encryption, found)
	}
	if len(text) < trailerSize {
		return Segment{}, wrong("whole blocks", "a part of one")
	}
	padded := text[:len(text)-trailerSize]
	padding, protocol := int(text[len(padded)]), Protocol(text[len(padded)+1])
	if protocol != ProtocolTCP && protocol != ProtocolUDP && protocol != ProtocolNone {
		return Segment{}, wrong("UDP or TCP", fmt.Sprint("the protocol ", protocol))
	}
	if padding > len(padded) {
		return Segment{}, wrong(fmt.Sprintf("at most %d octets of padding", len(padded)), fmt.Sprint(padding))
	}
	s := Segment{Protocol: protocol, Data: padded[:len(padded)-padding]}
	for i, octet := range padded[len(s.Data):] {
		if int(octet) != i+1 {
			return s, wrong("padding that counts from 1", fmt.Sprintf("%d in place of %d", octet, i+1))
		}
	}
	return s, nil
}

// SPI returns the security parameters index of an ESP packet.
func SPI(packet []byte) (uint32, error) {
	if len(packet) < headerSize {
		return 0, fault.Truncated(len(packet), "",
			fmt.Sprintf("expected an ESP header of %d octets, found %d", headerSize, len(packet)))
	}
	return binary.BigEndian.Uint32(packet), nil
}
