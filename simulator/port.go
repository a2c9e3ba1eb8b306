package simulator

import (
	"fmt"
	"net/http"
	"net/netip"
	"slices"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xcap"
)

// A Port is a data port of the test model (TS 34.229-3 clauses 5.2 and 5.5).
type Port string

// The ports. That for SIP is always open.
const (
	PortSIP   Port = "SIP"
	PortDHCP4 Port = "DHCPv4"
	PortDHCP6 Port = "DHCPv6"
	PortDNS   Port = "DNS"
	PortHTTP  Port = "HTTP"
)

// A portMode says who answers at a port.
type portMode uint8

const (
	portClosed portMode = iota
	portControlled
	portServed
)

const dnsPort = 53

var (
	broadcast      = netip.AddrFrom4([4]byte{255, 255, 255, 255})
	allDHCPServers = netip.MustParseAddr("ff02::1:2") // RFC 8415 §7.1
)

// Listen opens ports, and keeps their requests for the case. Call it before the
// UE is asked to use them.
func (s *Session) Listen(ports ...Port) {
	for _, port := range ports {
		s.setMode(port, portControlled)
	}
}

// Serve opens ports, and answers their requests in the background
// (TS 34.229-3 clause 5.2.6). DHCP and DNS answer as their Respond methods do;
// SIP and HTTP refuse.
func (s *Session) Serve(ports ...Port) {
	for _, port := range ports {
		s.setMode(port, portServed)
	}
	for _, h := range slices.Clone(s.inbox) {
		if slices.Contains(ports, h.port) {
			s.inbox = slices.DeleteFunc(s.inbox, func(other *held) bool { return other == h })
			s.serve(h)
		}
	}
}

func (s *Session) setMode(port Port, mode portMode) {
	if s.ports[port] == portClosed {
		s.open(port)
	}
	s.ports[port] = mode
}

func (s *Session) openPorts() {
	s.Listen(PortSIP)
	if s.pixit.ServeDHCP && s.pixit.Addr.Is4() {
		s.Serve(PortDHCP4)
	}
	if s.pixit.ServeDHCP && s.pixit.Addr.Is6() {
		s.Serve(PortDHCP6)
	}
	if s.pixit.ServeDNS {
		s.Serve(PortDNS)
	}
}

func (s *Session) open(port Port) {
	p := s.pixit
	var socket Socket
	switch port {
	case PortSIP:
		s.openSIP()
		return
	case PortDHCP4:
		socket = Socket{Transport: UDP, Addr: netip.AddrPortFrom(p.DHCPAddr, dhcp4.ServerPort), Group: broadcast}
	case PortDHCP6:
		socket = Socket{Transport: UDP, Addr: netip.AddrPortFrom(p.DHCPAddr, dhcp6.ServerPort), Group: allDHCPServers}
	case PortDNS:
		socket = Socket{Transport: UDP, Addr: netip.AddrPortFrom(p.DNSAddr, dnsPort)}
	case PortHTTP:
		socket = Socket{Transport: TCP, Addr: netip.AddrPortFrom(p.Addr, p.HTTPPort)}
	default:
		s.check(fmt.Errorf("unknown port %q", port))
	}
	if socket.Group.IsValid() && socket.Group.Is6() != p.Addr.Is6() {
		s.Inconclusive("%s needs the other IP version, but px_P_CSCF_IPAddr is %s", port, p.Addr)
	}
	addr, err := s.listen(port, socket)
	s.check(err)
	if port == PortHTTP {
		p.HTTPPort = addr.Port()
	}
	s.emit(Event{Kind: EventReady, Text: fmt.Sprintf("%s on %s port %d", port, addr.Addr(), addr.Port())})
}

func (s *Session) listen(port Port, socket Socket) (netip.AddrPort, error) {
	addr, err := s.network.Listen(socket)
	if err != nil {
		return addr, fmt.Errorf("opening the %s port: %w", port, err)
	}
	s.socket[addr] = port
	return addr, nil
}

func (s *Session) openSIP() {
	p := s.pixit
	if s.security == SecurityIPsec {
		s.check(s.network.Protect(p.Addr, s.sad))
	}
	p.UnprotectedPort = s.openSIPPort(p.UnprotectedPort)
	text := fmt.Sprintf("SIP on %s port %d", p.Addr, p.UnprotectedPort)
	switch s.security {
	case SecurityIPsec:
		p.ClientPort = s.openProtectedPort(p.ClientPort, true)
		p.ServerPort = s.openProtectedPort(p.ServerPort, false)
		text += fmt.Sprintf(", and in ESP on ports %d and %d", p.ClientPort, p.ServerPort)
	case SecurityNegotiated:
		p.ServerPort = s.openSIPPort(p.ServerPort)
		text = fmt.Sprintf("SIP on %s ports %d and %d, without IPsec", p.Addr, p.UnprotectedPort, p.ServerPort)
	}
	s.emit(Event{Kind: EventReady, Text: text})
}

// openSIPPort opens one port for both transports, outside ESP.
func (s *Session) openSIPPort(port uint16) uint16 {
	const tries = 10 // a port that is free for TCP may be taken for UDP
	for try := 1; ; try++ {
		addr, err := s.listen(PortSIP, Socket{Transport: TCP, Addr: s.local(port)})
		s.check(err)
		_, err = s.listen(PortSIP, Socket{Transport: UDP, Addr: addr})
		if err == nil || port != 0 || try == tries {
			s.check(err)
			return addr.Port()
		}
	}
}

// openProtectedPort opens a port outside ESP too, so that a plain message there
// gets a verdict.
func (s *Session) openProtectedPort(port uint16, client bool) uint16 {
	port = s.openSIPPort(port)
	for _, transport := range []Transport{UDP, TCP} {
		_, err := s.listen(PortSIP, Socket{Transport: transport, Addr: s.local(port), Protected: true, Client: client})
		s.check(err)
	}
	return port
}

func (s *Session) local(port uint16) netip.AddrPort { return netip.AddrPortFrom(s.pixit.Addr, port) }

// receive passes a packet to its port.
func (s *Session) receive(p Packet) {
	port := s.socket[p.Dst]
	if port == PortSIP && s.ue.addr.IsValid() && p.Src.Addr() != s.ue.addr {
		return // a run has one UE
	}
	s.octets += packetCost + len(p.Data)
	s.recorder.plain(p)
	switch port {
	case PortSIP:
		s.receiveSIP(p)
	case PortDHCP4:
		s.receiveDHCP4(p)
	case PortDHCP6:
		s.receiveDHCP6(p)
	case PortDNS:
		s.receiveDNS(p)
	case PortHTTP:
		s.receiveHTTP(p)
	}
}

// hold keeps a request for the case, unless its port is served in the background.
func (s *Session) hold(h *held) {
	if s.ports[h.port] == portServed {
		s.serve(h)
		return
	}
	s.inbox = append(s.inbox, h)
}

// serve answers a request that the case does not take.
func (s *Session) serve(h *held) {
	switch h.port {
	case PortSIP:
		if h.sip.Method != sip.MethodAck {
			s.Respond(h.sip, sip.StatusTemporarilyUnavailable)
		}
	case PortDHCP4:
		s.RespondDHCP4(h.dhcp4)
	case PortDHCP6:
		s.RespondDHCP6(h.dhcp6)
	case PortDNS:
		s.RespondDNS(h.dns)
	case PortHTTP:
		s.RespondHTTP(h.http, &xcap.Response{StatusCode: http.StatusServiceUnavailable})
	}
}

// transmit sends data. A failure is no verdict yet: it may be the UE's doing,
// and the step that waits for the UE's answer will fail.
func (s *Session) transmit(step int, on link, data []byte) {
	p := on.packet(data)
	s.recorder.plain(p)
	if err := s.network.Send(p); err != nil {
		s.report(step, ruleUnreachable, "cannot send to %s: %v", on.remote, err)
	}
}

// send takes the step of sending a message that is not SIP.
func (s *Session) send(protocol, text string, on link, data []byte) {
	step := s.addStep(StepSent, text, sentMessage(protocol, on, data))
	s.transmit(step, on, data)
}
