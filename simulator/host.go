package simulator

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/imscodec/imscodec/simulator/internal/tunnel"
)

const (
	maxDatagram = 65535
	maxQueue    = 256 // packets that wait for the session, or for one connection
)

// A host is the [Network] of the machine's own sockets and clock.
type host struct {
	ctx     context.Context // ends at Close
	cancel  context.CancelFunc
	inbox   chan delivery
	tunnel  *tunnel.Tunnel
	udp     map[socketKey]*net.UDPConn
	dialers map[socketKey]bool
	sockets []io.Closer
	workers sync.WaitGroup

	mu          sync.Mutex
	connections map[link]*connection
}

type socketKey struct {
	addr      netip.AddrPort
	protected bool
}

// A delivery is a packet on its way to the session.
type delivery struct {
	packet Packet
	ends   *connection // whose end it reports, or nil
}

var errNoSocket = errors.New("no socket has that address")

func newHost() *host {
	h := &host{
		inbox:       make(chan delivery, maxQueue),
		udp:         map[socketKey]*net.UDPConn{},
		dialers:     map[socketKey]bool{},
		connections: map[link]*connection{},
	}
	h.ctx, h.cancel = context.WithCancel(context.Background())
	return h
}

func (h *host) Now() time.Time { return time.Now() }

func (h *host) Go(f func()) { go f() }

func (h *host) Protect(addr netip.Addr, p Protector) (err error) {
	h.tunnel, err = tunnel.Open(addr, p)
	return err
}

func (h *host) Listen(s Socket) (netip.AddrPort, error) {
	if s.Transport == TCP {
		return h.listenTCP(s)
	}
	var conn *net.UDPConn
	err := h.within(s.Protected, func() (err error) {
		if s.Group.IsValid() {
			conn, err = listenOnLink(s.Addr, s.Group)
			return err
		}
		conn, err = net.ListenUDP("udp", net.UDPAddrFromAddrPort(inner(s.Protected, tunnel.Local, s.Addr)))
		return err
	})
	if err != nil {
		return netip.AddrPort{}, err
	}
	key := socketKey{addr: withPortOf(s.Addr, conn.LocalAddr()), protected: s.Protected}
	h.udp[key] = conn
	h.sockets = append(h.sockets, conn)
	h.workers.Go(func() { h.readUDP(conn, key) })
	return key.addr, nil
}

// within calls f where a socket is to be opened.
func (h *host) within(protected bool, f func() error) error {
	if protected {
		return h.tunnel.Do(f)
	}
	return f()
}

// inner returns an address as a socket has it. In the tunnel, stand-in replaces its IP address.
func inner(protected bool, standIn netip.Addr, addr netip.AddrPort) netip.AddrPort {
	if protected {
		return netip.AddrPortFrom(standIn, addr.Port())
	}
	return addr
}

// outer returns the real address of a socket's peer.
func (h *host) outer(protected bool, peer netip.AddrPort) netip.AddrPort {
	if protected {
		return netip.AddrPortFrom(h.tunnel.Peer(), peer.Port())
	}
	return netip.AddrPortFrom(peer.Addr().Unmap(), peer.Port())
}

func addrPortOf(addr net.Addr) netip.AddrPort {
	return addr.(interface{ AddrPort() netip.AddrPort }).AddrPort()
}

func withPortOf(addr netip.AddrPort, bound net.Addr) netip.AddrPort {
	return netip.AddrPortFrom(addr.Addr(), addrPortOf(bound).Port())
}

func (h *host) readUDP(conn *net.UDPConn, key socketKey) {
	buf := make([]byte, maxDatagram)
	for h.ctx.Err() == nil {
		n, src, err := conn.ReadFromUDPAddrPort(buf)
		if err != nil {
			continue // an ICMP error on Windows, or Close
		}
		on := link{transport: UDP, local: key.addr, remote: h.outer(key.protected, src), protected: key.protected}
		h.deliver(delivery{packet: on.incoming(bytes.Clone(buf[:n]))})
	}
}

func (l link) incoming(data []byte) Packet {
	return Packet{Transport: l.transport, Src: l.remote, Dst: l.local, Protected: l.protected, Data: data}
}

func (h *host) deliver(d delivery) {
	select {
	case h.inbox <- d:
	case <-h.ctx.Done():
	}
}

func (h *host) Receive(ctx context.Context, until time.Time) (Packet, bool) {
	select {
	case d := <-h.inbox:
		if d.ends != nil {
			h.endConnection(d.ends)
		}
		return d.packet, true
	case <-ctx.Done():
	case <-time.After(time.Until(until)):
	}
	return Packet{}, false
}

func (h *host) Send(p Packet) error {
	if p.Transport == TCP {
		return h.sendTCP(link{transport: TCP, local: p.Src, remote: p.Dst, protected: p.Protected}, p.Data)
	}
	conn, ok := h.udp[socketKey{addr: p.Src, protected: p.Protected}]
	if !ok {
		return errNoSocket
	}
	_, err := conn.WriteToUDPAddrPort(p.Data, inner(p.Protected, tunnel.Remote, p.Dst))
	return err
}

// Close ends the tunnel last, since the connections in it need it to end.
func (h *host) Close() error {
	h.cancel()
	var err error
	for _, socket := range h.sockets {
		err = errors.Join(err, socket.Close())
	}
	h.workers.Wait()
	if h.tunnel != nil {
		err = errors.Join(err, h.tunnel.Close())
	}
	return err
}
