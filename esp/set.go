package esp

import (
	"fmt"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// A Set is the four associations between a UE and its P-CSCF, as one of the two
// sees them (TS 33.203 clause 7.1). One that is nil carries nothing. A Set is safe
// for concurrent use.
type Set struct {
	// FromClient sends from our protected client port to the peer's protected
	// server port, and ToClient receives from there.
	FromClient, ToClient *Association
	// ToServer receives at our protected server port from the peer's protected
	// client port, and FromServer sends there.
	FromServer, ToServer *Association
}

// NewSet returns the associations of the side that announced the mechanism local.
// It fails unless both mechanisms have the same one of [Suites].
func NewSet(local, peer Mechanism, keys Keys) (*Set, error) {
	if local.Suite != peer.Suite {
		return nil, fault.Value("Suite", "expected the same algorithms on both sides, found "+
			fault.Quote(local.Suite.String())+" and "+fault.Quote(peer.Suite.String()))
	}
	// Each side chooses the SPIs of the associations on which it receives.
	var s Set
	for field, selector := range map[**Association]Selector{
		&s.FromClient: {SPI: peer.ServerSPI, SrcPort: local.ClientPort, DstPort: peer.ServerPort},
		&s.ToClient:   {SPI: local.ClientSPI, SrcPort: peer.ServerPort, DstPort: local.ClientPort},
		&s.FromServer: {SPI: peer.ClientSPI, SrcPort: local.ServerPort, DstPort: peer.ClientPort},
		&s.ToServer:   {SPI: local.ServerSPI, SrcPort: peer.ClientPort, DstPort: local.ServerPort},
	} {
		a, err := NewAssociation(selector, local.Suite, keys)
		if err != nil {
			return nil, err
		}
		*field = a
	}
	return &s, nil
}

// Seal is [Association.Seal] on the association that has the segment's ports. If
// none has, the error wraps [ErrPort].
func (s *Set) Seal(dst []byte, segment Segment) ([]byte, error) {
	for _, a := range [...]*Association{s.FromClient, s.FromServer} {
		if a != nil && a.selector.selects(segment) {
			return a.Seal(dst, segment)
		}
	}
	src, to := segment.Ports()
	return dst, refuse(ErrPort, diag.NoOffset, "Ports",
		"expected the ports of an association, found port %d to %d", src, to)
}

// Open is [Association.Open] on the association that has the packet's SPI.
func (s *Set) Open(buf, packet []byte) (Segment, error) {
	spi, err := SPI(packet)
	if err != nil {
		return Segment{}, err
	}
	for _, a := range [...]*Association{s.ToServer, s.ToClient} {
		if a != nil && a.selector.SPI == spi {
			return a.Open(buf, packet)
		}
	}
	return Segment{}, refuse(ErrSPI, 0, "SPI", "expected the SPI %s (spi-c) or %s (spi-s), found %d",
		spiText(s.ToClient), spiText(s.ToServer), spi)
}

func spiText(a *Association) string {
	if a == nil {
		return "none"
	}
	return fmt.Sprint(a.selector.SPI)
}
