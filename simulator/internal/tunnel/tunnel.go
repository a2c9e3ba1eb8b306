// Package tunnel puts ESP in user space beneath ordinary sockets.
//
// A raw socket carries ESP on the real link. The sockets live in a private
// network namespace, behind a TUN device, so the kernel does their TCP and UDP.
// Nothing is set on the host, and the namespace ends with the process. It needs
// Linux and root.
package tunnel

import (
	"net/netip"

	"github.com/imscodec/imscodec/esp"
)

// Local and Remote are the addresses within the namespace: ours, and that which
// stands for the peer. They are fixed, since the kernel would not route a real
// one such as 127.0.0.1 into a device.
var (
	Local  = netip.AddrFrom4([4]byte{192, 0, 2, 1})
	Remote = netip.AddrFrom4([4]byte{192, 0, 2, 2})
)

// A Protector opens and seals ESP packets, or drops them.
type Protector interface {
	Open(src netip.Addr, packet []byte) (esp.Segment, bool)
	Seal(dst netip.Addr, segment esp.Segment) ([]byte, bool)
}
