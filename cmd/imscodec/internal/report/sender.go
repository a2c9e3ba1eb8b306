package report

import (
	"net/netip"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
)

// A senderNames names a sender by its address, since a UE sends from several
// ports. Once a host has sent to itself, its ports are different programs.
type senderNames struct{ byPort map[netip.Addr]bool }

// learn notes a host that sends to itself.
func (n *senderNames) learn(m input.Message) {
	src, dst := ends(m)
	if src.Addr() != dst.Addr() || len(n.byPort) == maxSenders {
		return
	}
	if n.byPort == nil {
		n.byPort = make(map[netip.Addr]bool)
	}
	n.byPort[src.Addr()] = true
}

// of names whoever sent a message, as far as that is known.
func (n *senderNames) of(m input.Message) string {
	switch src, _ := ends(m); {
	case src.IsValid() && n.byPort[src.Addr()]:
		return capture.Address(src)
	case src.IsValid():
		return src.Addr().String()
	case m.Banner.Direction == banner.Sent:
		return LogWriter
	case m.Banner.Direction == banner.Received:
		return LogPeer
	}
	return "unknown sender"
}

func ends(m input.Message) (src, dst netip.AddrPort) {
	if m.Place != nil {
		return m.Place.Src, m.Place.Dst
	}
	return m.Banner.Src, m.Banner.Dst
}
