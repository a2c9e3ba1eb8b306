package capture

import (
	"net/netip"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/sigcomp"
)

const maxPeerMemory = 1 << 20

// peers are two hosts, in either direction.
type peers [2]netip.Addr

func (p Place) peers() peers {
	if a, b := p.Src.Addr(), p.Dst.Addr(); a.Less(b) {
		return peers{a, b}
	}
	return peers{p.Dst.Addr(), p.Src.Addr()}
}

// decompress emits the SIP message in a datagram or a stream's record. One in 32
// of all encrypted packets starts as SigComp does, so a failure counts only on
// SIP's port or between hosts that have exchanged SIP.
func (d *dissector) decompress(place Place, wire []byte) reason {
	link := sigcomp.Link{Stream: place.Transport == "tcp"}
	m, err := d.observer.Decompress(link, place.Src.Addr().String(), place.Dst.Addr().String(), wire)
	_, expected := d.sipPeers.get(place.peers())
	expected = expected || place.uses(portSIP)
	place.SigComp = true
	switch {
	case !expected && (err != nil || !siptext.Resembles(m.Data)):
		return skipOther
	case err != nil:
		d.emit(Message{Place: place, Type: protocol.SIP, Data: wire, Err: err})
	case m.NACK != nil:
		return skipNACK
	case len(m.Data) == 0:
		return skipKeepAlive
	default:
		d.emit(Message{Place: place, Type: protocol.SIP, Data: m.Data})
	}
	return used
}

// writeSigComp passes a piece of a compressed stream to its splitter, and drops
// that if the stream turns out to be something else.
func (f *framer) writeSigComp(b []byte) {
	why := used
	for _, record := range f.splitter.Split(b) {
		why = f.d.decompress(f.place, record)
		if why == skipOther {
			f.d.skip(skipUnframed, len(record))
		} else {
			f.d.skip(why, 1)
		}
	}
	if why == skipOther {
		f.d.skip(skipUnframed, f.splitter.Buffered())
		f.splitter, f.aligned = nil, false
	}
}
