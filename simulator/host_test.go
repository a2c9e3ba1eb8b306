package simulator

import (
	"bytes"
	"io"
	"net"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// patience bounds a wait for what must come.
const patience = 30 * time.Second

var anyLoopbackPort = netip.MustParseAddrPort("127.0.0.1:0")

// A testHost is a host whose errors fail the test.
type testHost struct {
	*host
	t      *testing.T
	closed bool
}

func newTestHost(t *testing.T) *testHost {
	h := &testHost{host: newHost(), t: t}
	t.Cleanup(h.close)
	return h
}

func (h *testHost) close() {
	if !h.closed {
		h.closed = true
		require.NoError(h.t, h.Close())
	}
}

func (h *testHost) listen(s Socket) netip.AddrPort {
	h.t.Helper()
	addr, err := h.Listen(s)
	require.NoError(h.t, err)
	return addr
}

func (h *testHost) send(on link, data []byte) {
	h.t.Helper()
	require.NoError(h.t, h.Send(on.packet(data)))
}

func (h *testHost) receive() Packet {
	h.t.Helper()
	p, ok := h.Receive(h.t.Context(), time.Now().Add(patience))
	require.True(h.t, ok, "no packet came")
	return p
}

// expect receives data, in any number of pieces, and returns its link.
func (h *testHost) expect(data []byte) (on link) {
	h.t.Helper()
	var got []byte
	for len(got) < len(data) {
		p := h.receive()
		require.NoError(h.t, p.Err)
		got, on = append(got, p.Data...), p.arrivedOn()
	}
	require.Equal(h.t, data, got)
	return on
}

func connectTo(t *testing.T, addr netip.AddrPort) *net.TCPConn {
	t.Helper()
	conn, err := net.DialTCP("tcp", nil, net.TCPAddrFromAddrPort(addr))
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	require.NoError(t, conn.SetDeadline(time.Now().Add(patience)))
	return conn
}

func writeAll(t *testing.T, w io.Writer, data []byte) {
	t.Helper()
	_, err := w.Write(data)
	require.NoError(t, err)
}

func readAll(t *testing.T, r io.Reader) string {
	t.Helper()
	data, err := io.ReadAll(r)
	require.NoError(t, err)
	return string(data)
}

// newDialer returns a link on which the host connects to the listener.
func (h *testHost) newDialer() (link, *net.TCPListener) {
	listener, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(anyLoopbackPort))
	require.NoError(h.t, err)
	h.t.Cleanup(func() { _ = listener.Close() })
	require.NoError(h.t, listener.SetDeadline(time.Now().Add(patience)))
	local := h.listen(Socket{Transport: TCP, Addr: anyLoopbackPort, Client: true})
	return link{transport: TCP, local: local, remote: addrPortOf(listener.Addr())}, listener
}

func TestHostCarriesUDP(t *testing.T) {
	a, b := newTestHost(t), newTestHost(t)
	socket := Socket{Transport: UDP, Addr: anyLoopbackPort}
	there := link{transport: UDP, local: a.listen(socket), remote: b.listen(socket)}
	a.send(there, []byte("ping"))
	b.send(b.expect([]byte("ping")), []byte("pong"))
	require.Equal(t, there, a.expect([]byte("pong")))

	_, ok := a.Receive(t.Context(), time.Now())
	require.False(t, ok)
	require.ErrorIs(t, b.Send(there.packet(nil)), errNoSocket)
}

func TestHostAnswersAHalfClosedPeer(t *testing.T) {
	h := newTestHost(t)
	conn := connectTo(t, h.listen(Socket{Transport: TCP, Addr: anyLoopbackPort}))
	writeAll(t, conn, []byte("request"))
	require.NoError(t, conn.CloseWrite())
	on := h.expect([]byte("request"))
	<-h.connectionOn(on).read

	h.send(on, []byte("response"))
	require.ErrorIs(t, h.receive().Err, io.EOF)
	require.Equal(t, "response", readAll(t, conn))
	require.ErrorContains(t, h.Send(on.packet([]byte("late"))), "closed")
}

func TestHostDeliversTheLastMessage(t *testing.T) {
	last := bytes.Repeat([]byte("last"), 1<<14)
	t.Run("to a peer that is still sending", func(t *testing.T) {
		h := newTestHost(t)
		conn := connectTo(t, h.listen(Socket{Transport: TCP, Addr: anyLoopbackPort}))
		writeAll(t, conn, []byte("request"))
		on := h.expect([]byte("request"))
		writeAll(t, conn, make([]byte, 1<<20))
		h.send(on, last)
		h.close()
		require.Equal(t, string(last), readAll(t, conn))
	})
	t.Run("on a connection that is not yet open", func(t *testing.T) {
		h := newTestHost(t)
		on, listener := h.newDialer()
		h.send(on, last)
		h.close()
		conn, err := listener.Accept()
		require.NoError(t, err)
		defer func() { _ = conn.Close() }()
		require.Equal(t, string(last), readAll(t, conn))
	})
}

func TestHostReportsARefusedConnection(t *testing.T) {
	h := newTestHost(t)
	on, listener := h.newDialer()
	require.NoError(t, listener.Close())
	h.send(on, []byte("request"))
	p := h.receive()
	require.ErrorContains(t, p.Err, "refused")
	require.Equal(t, on, p.arrivedOn())
}

func TestHostGivesUpOnAPeerThatDoesNotRead(t *testing.T) {
	h := newTestHost(t)
	on, _ := h.newDialer()
	var err error
	for err == nil {
		err = h.Send(on.packet(make([]byte, maxMessage)))
	}
	require.ErrorContains(t, err, "does not read")
	h.close() // it must not hang
}

func TestHostLimitsConnections(t *testing.T) {
	h := newTestHost(t)
	addr := h.listen(Socket{Transport: TCP, Addr: anyLoopbackPort})
	var conn net.Conn
	for range maxConnections {
		conn = connectTo(t, addr)
		writeAll(t, conn, []byte("x"))
		h.expect([]byte("x"))
	}
	require.Empty(t, readAll(t, connectTo(t, addr)))

	require.NoError(t, conn.Close())
	require.ErrorIs(t, h.receive().Err, io.EOF)
	writeAll(t, connectTo(t, addr), []byte("room again"))
	h.expect([]byte("room again"))
}
