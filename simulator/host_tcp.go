package simulator

import (
	"bytes"
	"context"
	"errors"
	"net"
	"net/netip"
	"time"

	"github.com/imscodec/imscodec/simulator/internal/tunnel"
)

const (
	maxConnections = 256
	// flushTime is how long Close gives a connection to take what is queued for it.
	flushTime = time.Second
)

// A connection is the queue of what is to be written to a TCP connection.
type connection struct {
	queue chan []byte
}

func (h *host) listenTCP(s Socket) (netip.AddrPort, error) {
	config := net.ListenConfig{Control: tcpOptions(s.Protected)}
	config.SetMultipathTCP(false) // its sockets refuse TCP_MAXSEG
	var listener net.Listener
	err := h.within(s.Protected, func() (err error) {
		listener, err = config.Listen(h.ctx, "tcp", inner(s.Protected, tunnel.Local, s.Addr).String())
		return err
	})
	if err != nil {
		return netip.AddrPort{}, err
	}
	key := socketKey{addr: withPortOf(s.Addr, listener.Addr()), protected: s.Protected}
	if s.Client {
		h.dialers[key] = true
		return key.addr, listener.Close() // it has served to find a free port
	}
	h.sockets = append(h.sockets, listener)
	h.workers.Go(func() { h.accept(listener, key) })
	return key.addr, nil
}

func (h *host) accept(listener net.Listener, key socketKey) {
	for {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		remote := h.outer(key.protected, addrPortOf(conn.RemoteAddr()))
		on := link{transport: TCP, local: key.addr, remote: remote, protected: key.protected}
		c, ok := h.addConnection(on)
		if !ok {
			_ = conn.Close() // the peer sees the refusal
			continue
		}
		h.workers.Go(func() { h.carry(on, c, conn) })
	}
}

func (h *host) addConnection(on link) (*connection, bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.connections) >= maxConnections {
		return nil, false
	}
	c := &connection{queue: make(chan []byte, maxQueue)}
	h.connections[on] = c
	return c, true
}

func (h *host) removeConnection(on link, c *connection) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.connections[on] == c {
		delete(h.connections, on)
	}
}

func (h *host) sendTCP(on link, data []byte) error {
	h.mu.Lock()
	c, ok := h.connections[on]
	h.mu.Unlock()
	if !ok {
		if !h.dialers[socketKey{addr: on.local, protected: on.protected}] {
			return errors.New("the connection has been closed")
		}
		if c, ok = h.addConnection(on); !ok {
			return errors.New("too many connections")
		}
		h.workers.Go(func() { h.dial(on, c) })
	}
	select {
	case c.queue <- bytes.Clone(data):
		return nil
	default:
		return errors.New("the peer does not read")
	}
}

func (h *host) dial(on link, c *connection) {
	dialer := net.Dialer{
		LocalAddr: net.TCPAddrFromAddrPort(inner(on.protected, tunnel.Local, on.local)),
		Timeout:   transactionTimeout,
		Control:   tcpOptions(on.protected),
	}
	var conn net.Conn
	err := h.within(on.protected, func() (err error) {
		conn, err = dialer.DialContext(h.ctx, "tcp", inner(on.protected, tunnel.Remote, on.remote).String())
		return err
	})
	if err != nil {
		h.removeConnection(on, c)
		h.deliver(on, nil, causeOf(err))
		return
	}
	h.carry(on, c, conn)
}

// causeOf strips an error of its addresses, which may be the tunnel's.
func causeOf(err error) error {
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure.Err
	}
	return err
}

// carry moves data both ways until the connection or the network ends.
func (h *host) carry(on link, c *connection, conn net.Conn) {
	ctx, end := context.WithCancel(h.ctx)
	context.AfterFunc(ctx, func() { _ = conn.SetWriteDeadline(time.Now().Add(flushTime)) })
	h.workers.Go(func() {
		defer end()
		buf := make([]byte, maxDatagram/2)
		for {
			n, err := conn.Read(buf)
			if n > 0 {
				h.deliver(on, bytes.Clone(buf[:n]), nil)
			}
			if err != nil {
				h.deliver(on, nil, causeOf(err))
				h.linger()
				return
			}
		}
	})
	c.write(ctx, conn)
	h.removeConnection(on, c)
	_ = conn.Close() // the reader reports how the connection has ended
}

// write writes what is queued, until ctx has ended and the queue is empty.
func (c *connection) write(ctx context.Context, conn net.Conn) {
	for ctx.Err() == nil || len(c.queue) > 0 {
		select {
		case data := <-c.queue:
			if _, err := conn.Write(data); err != nil {
				return
			}
		case <-ctx.Done():
		}
	}
}

// linger gives the session time to answer a peer that has closed only its own half.
func (h *host) linger() {
	select {
	case <-time.After(tick):
	case <-h.ctx.Done():
	}
}
