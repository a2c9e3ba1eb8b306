package simulator

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/netip"
	"syscall"
	"time"

	"github.com/imscodec/imscodec/simulator/internal/tunnel"
)

const (
	maxConnections = 256
	// flushTime is how long a connection has, once we end it, to take what is
	// queued for it and to close its own half.
	flushTime = time.Second
	// redialPause is the wait for the last connection between two ports to be gone.
	redialPause = 20 * time.Millisecond
)

// A connection is a TCP connection. It takes data until the session has been
// told of its end, so a peer that has closed only its own half gets its answers.
type connection struct {
	link  link
	queue chan []byte
	// ctx ends when no more will be queued.
	ctx context.Context
	end context.CancelFunc
	// read is closed when all that it has to report is in the inbox.
	read chan struct{}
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
		previous := h.connectionOn(on)
		c, ok := h.addConnection(on)
		if !ok {
			_ = conn.Close() // the peer sees the refusal
			continue
		}
		h.workers.Go(func() {
			if previous != nil {
				<-previous.read // a UE's client port is fixed, and two streams must not mix
			}
			h.carry(c, conn.(*net.TCPConn))
		})
	}
}

func (h *host) connectionOn(on link) *connection {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.connections[on]
}

func (h *host) addConnection(on link) (*connection, bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.connections) >= maxConnections {
		return nil, false
	}
	c := &connection{link: on, queue: make(chan []byte, maxQueue), read: make(chan struct{})}
	c.ctx, c.end = context.WithCancel(h.ctx)
	h.connections[on] = c
	return c, true
}

func (h *host) endConnection(c *connection) {
	h.mu.Lock()
	defer h.mu.Unlock()
	c.end()
	if h.connections[c.link] == c {
		delete(h.connections, c.link)
	}
}

func (h *host) sendTCP(on link, data []byte) error {
	c := h.connectionOn(on)
	if c == nil {
		if !h.dialers[socketKey{addr: on.local, protected: on.protected}] {
			return errors.New("the connection has been closed")
		}
		var ok bool
		if c, ok = h.addConnection(on); !ok {
			return errors.New("too many connections")
		}
		h.workers.Go(func() { h.connect(c) })
	}
	select {
	case c.queue <- bytes.Clone(data):
		return nil
	default:
		return errors.New("the peer does not read")
	}
}

// connect opens a connection and carries it. Close gives it flushTime more, as
// the last message of a case may be in its queue.
func (h *host) connect(c *connection) {
	ctx, giveUp := context.WithTimeout(context.Background(), transactionTimeout)
	defer giveUp()
	context.AfterFunc(c.ctx, func() { time.AfterFunc(flushTime, giveUp) })

	conn, err := h.dial(ctx, c.link)
	for errors.Is(err, syscall.EADDRNOTAVAIL) && ctx.Err() == nil {
		time.Sleep(redialPause)
		conn, err = h.dial(ctx, c.link)
	}
	if err != nil {
		h.deliverEnd(c, err)
		return
	}
	h.carry(c, conn.(*net.TCPConn))
}

func (h *host) dial(ctx context.Context, on link) (conn net.Conn, err error) {
	dialer := net.Dialer{
		LocalAddr: net.TCPAddrFromAddrPort(inner(on.protected, tunnel.Local, on.local)),
		Control:   tcpOptions(on.protected),
	}
	err = h.within(on.protected, func() (err error) {
		conn, err = dialer.DialContext(ctx, "tcp", inner(on.protected, tunnel.Remote, on.remote).String())
		return err
	})
	return conn, err
}

// carry moves data both ways. It reads to the end before it closes: data left
// unread would cause a reset, and the peer could lose our last message. Errors
// are the reader's to report.
func (h *host) carry(c *connection, conn *net.TCPConn) {
	context.AfterFunc(c.ctx, func() { _ = conn.SetDeadline(time.Now().Add(flushTime)) })
	if c.link.protected {
		// Unless the peer closes too, the end is a reset. Else the socket would
		// outlast a kill by minutes, and keep the tunnel's namespace alive.
		_ = conn.SetLinger(0)
	}
	h.workers.Go(func() {
		err := h.readTCP(c.link, conn)
		if errors.Is(err, io.EOF) {
			_ = conn.SetLinger(-1)
		}
		h.deliverEnd(c, err)
	})
	c.write(conn)
	_ = conn.CloseWrite()
	<-c.read
	_ = conn.Close()
}

func (h *host) readTCP(on link, conn net.Conn) error {
	buf := make([]byte, maxDatagram/2)
	for {
		n, err := conn.Read(buf)
		if n > 0 {
			h.deliver(delivery{packet: on.incoming(bytes.Clone(buf[:n]))})
		}
		if err != nil {
			return err
		}
	}
}

// deliverEnd reports why a connection has ended. It strips the error of its
// addresses, which may be the tunnel's.
func (h *host) deliverEnd(c *connection, cause error) {
	p := c.link.incoming(nil)
	p.Err = cause
	if failure, ok := errors.AsType[*net.OpError](cause); ok {
		p.Err = failure.Err
	}
	h.deliver(delivery{packet: p, ends: c})
	close(c.read)
}

// write writes what is queued, until no more will be.
func (c *connection) write(conn net.Conn) {
	for c.ctx.Err() == nil || len(c.queue) > 0 {
		select {
		case data := <-c.queue:
			if _, err := conn.Write(data); err != nil {
				return
			}
		case <-c.ctx.Done():
		}
	}
}
