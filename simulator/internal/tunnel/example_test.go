package tunnel_test

import (
	"fmt"
	"log"
	"net"
	"net/netip"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator/internal/tunnel"
)

// associations protects all that goes between two pairs of ports.
type associations struct{ set *esp.Set }

func (a associations) Open(_ netip.Addr, packet []byte) (esp.Segment, bool) {
	segment, err := a.set.Open(nil, packet)
	return segment, err == nil
}

func (a associations) Seal(_ netip.Addr, segment esp.Segment) ([]byte, bool) {
	packet, err := a.set.Seal(nil, segment)
	return packet, err == nil
}

// This waits for one datagram in ESP. It needs Linux and root.
func Example() {
	suite := esp.Suite{Integrity: esp.IntegritySHA1, Encryption: esp.EncryptionAES}
	pcscf := esp.Mechanism{Suite: suite, ClientPort: 5061, ServerPort: 5062, ClientSPI: 1001, ServerSPI: 1002}
	ue := esp.Mechanism{Suite: suite, ClientPort: 6101, ServerPort: 6102, ClientSPI: 2001, ServerSPI: 2002}
	set, err := esp.NewSet(pcscf, ue, esp.Keys{})
	if err != nil {
		log.Fatal(err)
	}
	t, err := tunnel.Open(netip.MustParseAddr("127.0.0.1"), associations{set})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = t.Close() }()

	var conn *net.UDPConn
	err = t.Do(func() (err error) {
		conn, err = net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(tunnel.Local, pcscf.ServerPort)))
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	n, err := conn.Read(make([]byte, 1500))
	fmt.Println(n, "octets from", t.Peer(), err)
}
