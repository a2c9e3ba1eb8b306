// Package memory is a network and a clock in memory, with a simulator at one end
// and a device at the other.
//
// All of it runs on the simulator's goroutine. Time passes only while the
// simulator waits, and jumps to the next event, so a case of twenty minutes takes
// no time and runs the same way every time.
package memory

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/packet"
)

// Latency is the time that a packet takes.
const Latency = 10 * time.Millisecond

const firstFreePort = 49152

// A Device is the far end of a [Network].
type Device interface {
	// Receive takes a packet outside ESP. That of TCP is any piece of the stream.
	Receive(simulator.Packet)
	// ReceiveESP takes an ESP packet without its IP header.
	ReceiveESP(src netip.Addr, sealed []byte)
}

// A Network implements [simulator.Network]. Its TCP has no handshakes and loses nothing.
type Network struct {
	// Device receives what the simulator sends. Nil is silent.
	Device Device
	// Copies, if set, says how many times each UDP datagram arrives, in or
	// outside ESP: 0 loses it, and 2 duplicates it.
	Copies func(toDevice bool) int

	now       time.Time
	events    []event // by time
	inbox     []simulator.Packet
	sockets   []simulator.Socket
	addr      netip.Addr
	protector simulator.Protector
	builder   packet.Builder
}

type event struct {
	at time.Time
	do func()
}

// New returns a network whose clock starts now.
func New() *Network { return &Network{now: time.Now()} }

// After calls f when the time d has passed.
func (n *Network) After(d time.Duration, f func()) {
	e := event{at: n.now.Add(d), do: f}
	i := len(n.events)
	for i > 0 && n.events[i-1].at.After(e.at) {
		i--
	}
	n.events = slices.Insert(n.events, i, e)
}

// Now implements [simulator.Network].
func (n *Network) Now() time.Time { return n.now }

// Go implements [simulator.Network]. It calls f at once, so f must not wait.
func (n *Network) Go(f func()) { f() }

// Close implements [simulator.Network].
func (n *Network) Close() error {
	n.runUntil(n.now.Add(Latency), func() bool { return false })
	return nil
}

// Protect implements [simulator.Network].
func (n *Network) Protect(addr netip.Addr, p simulator.Protector) error {
	n.addr, n.protector = addr, p
	return nil
}

// Listen implements [simulator.Network].
func (n *Network) Listen(s simulator.Socket) (netip.AddrPort, error) {
	if s.Addr.Port() == 0 {
		s.Addr = netip.AddrPortFrom(s.Addr.Addr(), uint16(firstFreePort+len(n.sockets)))
	}
	if _, taken := n.socketAt(s.Transport, s.Addr, s.Protected); taken {
		return netip.AddrPort{}, fmt.Errorf("%s: address already in use", s.Addr)
	}
	n.sockets = append(n.sockets, s)
	return s.Addr, nil
}

func (n *Network) socketAt(transport simulator.Transport, dst netip.AddrPort, protected bool) (simulator.Socket, bool) {
	for _, s := range n.sockets {
		hears := dst.Addr() == s.Addr.Addr() || dst.Addr() == s.Group
		if hears && dst.Port() == s.Addr.Port() && transport == s.Transport && protected == s.Protected {
			return s, true
		}
	}
	return simulator.Socket{}, false
}

// Receive implements [simulator.Network].
func (n *Network) Receive(ctx context.Context, until time.Time) (simulator.Packet, bool) {
	if !n.runUntil(until, func() bool { return len(n.inbox) > 0 || ctx.Err() != nil }) || len(n.inbox) == 0 {
		return simulator.Packet{}, false
	}
	p := n.inbox[0]
	n.inbox = n.inbox[1:]
	return p, true
}

// runUntil runs events until done, and reports whether that was by the given time.
func (n *Network) runUntil(until time.Time, done func() bool) bool {
	for !done() {
		if len(n.events) == 0 || n.events[0].at.After(until) {
			if until.After(n.now) {
				n.now = until
			}
			return false
		}
		e := n.events[0]
		n.events = n.events[1:]
		n.now = e.at
		e.do()
	}
	return true
}

// travel calls arrive for each copy of a packet that gets through.
func (n *Network) travel(isUDP, toDevice bool, arrive func()) {
	copies := 1
	if isUDP && n.Copies != nil {
		copies = n.Copies(toDevice)
	}
	for range copies {
		n.After(Latency, arrive)
	}
}

// Send implements [simulator.Network].
func (n *Network) Send(p simulator.Packet) error {
	if n.Device == nil {
		return nil
	}
	isUDP := p.Transport == simulator.UDP
	if !p.Protected {
		p.Data = slices.Clone(p.Data)
		n.travel(isUDP, true, func() { n.Device.Receive(p) })
		return nil
	}
	for _, segment := range n.builder.Segments(!isUDP, p.Src, p.Dst, p.Data) {
		if sealed, ok := n.protector.Seal(p.Dst.Addr(), segment); ok {
			n.travel(isUDP, true, func() { n.Device.ReceiveESP(p.Src.Addr(), sealed) })
		}
	}
	return nil
}

// Inject sends the simulator a packet from the device, outside ESP.
func (n *Network) Inject(p simulator.Packet) {
	p.Protected, p.Data = false, slices.Clone(p.Data)
	n.travel(p.Transport == simulator.UDP, false, func() { n.deliver(p) })
}

// InjectESP sends the simulator a packet from the device, in ESP. seal is given
// each segment, and returns its ESP packet.
func (n *Network) InjectESP(p simulator.Packet, seal func(esp.Segment) []byte) {
	isUDP := p.Transport == simulator.UDP
	for _, segment := range n.builder.Segments(!isUDP, p.Src, p.Dst, p.Data) {
		sealed := seal(segment)
		n.travel(isUDP, false, func() {
			if n.protector == nil || p.Dst.Addr() != n.addr {
				return
			}
			if opened, ok := n.protector.Open(p.Src.Addr(), sealed); ok {
				n.deliver(Unwrap(p.Src.Addr(), n.addr, opened))
			}
		})
	}
}

func (n *Network) deliver(p simulator.Packet) {
	if s, ok := n.socketAt(p.Transport, p.Dst, p.Protected); ok {
		p.Dst = s.Addr
		n.inbox = append(n.inbox, p)
	}
}

// Unwrap returns the packet that a segment from ESP carries.
func Unwrap(src, dst netip.Addr, segment esp.Segment) simulator.Packet {
	srcPort, dstPort := segment.Ports()
	p := simulator.Packet{
		Transport: simulator.UDP,
		Src:       netip.AddrPortFrom(src, srcPort),
		Dst:       netip.AddrPortFrom(dst, dstPort),
		Protected: true,
		Data:      packet.Payload(segment),
	}
	if segment.Protocol == esp.ProtocolTCP {
		p.Transport = simulator.TCP
	}
	return p
}
