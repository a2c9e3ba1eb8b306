package simulator

import (
	"context"
	"net/netip"
	"time"

	"github.com/imscodec/imscodec/esp"
)

// A Transport is what carries a message.
type Transport string

// The transports.
const (
	UDP Transport = "UDP"
	TCP Transport = "TCP"
)

// A Network is the IP layer and the clock beneath one run. [Config] has the
// host's by default. Implement it to reach a UE in another way, such as through
// a radio tester's user plane. A run calls it from one goroutine, but for Now.
type Network interface {
	// Now returns the time.
	Now() time.Time

	// Listen opens a socket and returns its address, which has a free port in
	// place of port 0. For a protected socket, Protect is called first.
	Listen(Socket) (netip.AddrPort, error)

	// Protect has p open all ESP that arrives at addr, and seal all that
	// protected sockets send. If the network has no ESP, the error wraps
	// [errors.ErrUnsupported].
	Protect(addr netip.Addr, p Protector) error

	// Send sends a packet from the socket at its Src. Over TCP it uses the
	// connection between Src and Dst, and opens one if there is none. It does
	// not wait for the peer: a later failure arrives as a Packet with Err.
	Send(Packet) error

	// Receive returns the next packet. It returns false instead at the given
	// time, or when ctx is done.
	Receive(ctx context.Context, until time.Time) (Packet, bool)

	// Go calls f, which may take long, as an upper tester does. A network
	// with a real clock calls it in a goroutine.
	Go(f func())

	// Close delivers what has been sent, and frees all that the run has used.
	Close() error
}

// A Socket is a place to send and receive at.
type Socket struct {
	Transport Transport
	Addr      netip.AddrPort
	// Protected says that the socket lies behind ESP. The same port may be
	// open outside it too.
	Protected bool
	// Client says that a TCP socket only opens connections.
	Client bool
	// Group, if valid, is a broadcast or multicast address at which the socket
	// also receives, on the link that has Addr.
	Group netip.Addr
}

// A Packet is a UDP datagram, or the next octets of a TCP connection. When it
// arrives, Dst is the address of its socket.
type Packet struct {
	Transport Transport
	Src, Dst  netip.AddrPort
	Protected bool
	Data      []byte
	// Err, in place of Data, says that the connection from Src to Dst has ended
	// or could not be opened. It is [io.EOF] if the peer closed it.
	Err error
}

// A Protector is the security associations of a run. It is safe for concurrent use.
type Protector interface {
	// Open returns what an ESP packet from src carries, or false if it is to be dropped.
	Open(src netip.Addr, packet []byte) (esp.Segment, bool)
	// Seal returns the ESP packet for a segment to dst, or false if no
	// association has its ports.
	Seal(dst netip.Addr, segment esp.Segment) ([]byte, bool)
}

// A link is the two ends of a packet, as the simulator sees them.
type link struct {
	transport     Transport
	local, remote netip.AddrPort
	protected     bool
}

func (p Packet) arrivedOn() link {
	return link{transport: p.Transport, local: p.Dst, remote: p.Src, protected: p.Protected}
}

func (l link) packet(data []byte) Packet {
	return Packet{Transport: l.transport, Src: l.local, Dst: l.remote, Protected: l.protected, Data: data}
}
