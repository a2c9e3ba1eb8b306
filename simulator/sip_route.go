package simulator

import (
	"errors"
	"fmt"
	"math"
	"net/netip"
	"strings"

	"github.com/imscodec/imscodec/sip"
)

const defaultSIPPort = 5060

// A peer is what the session knows of the UE.
type peer struct {
	addr    netip.Addr
	contact sip.URI // of its latest REGISTER
	latest  link    // of its latest request
	replyTo netip.AddrPort
}

func (p *peer) learn(req *Request) {
	p.addr, p.latest, p.replyTo = req.Src.Addr(), req.link, req.replyTo
	contacts := req.Header.Contact
	if req.Method == sip.MethodRegister && contacts != nil && len(contacts.Addresses) > 0 {
		p.contact = contacts.Addresses[0].URI
	}
}

// Via returns the P-CSCF's Via for a request to the UE, without a branch, as
// [sip.UserAgent] takes it. Its transport is sim_Transport, unless the UE's
// registered Contact names one, or the UE has an unprotected connection open.
func (s *Session) Via() sip.Via {
	transport := s.pixit.Transport
	named, _ := s.ue.contact.Params.Get("transport")
	if named := Transport(strings.ToUpper(named)); named == UDP || named == TCP {
		transport = named
	}
	if s.sad.current() == nil && s.streams[s.ue.latest] != nil {
		transport = TCP
	}
	route := s.Route()
	via := sip.Via{Transport: string(transport), Host: route.Host, Port: route.Port}
	s.askForCompression(&via.Params)
	return via
}

// Route returns the P-CSCF's URI for Record-Route. It has the protected server
// port while there are security associations (TS 24.229 clause 5.2.6).
func (s *Session) Route() sip.URI {
	port := int(s.pixit.UnprotectedPort)
	if s.sad.current() != nil || s.security == SecurityNegotiated && s.isSecure(s.ue.latest) {
		port = int(s.pixit.ServerPort)
	}
	uri := sip.URI{Scheme: "sip", Host: s.pixit.Addr.String(), Port: &port, Params: sip.Params{{Name: "lr"}}}
	if s.pixit.Addr.Is6() {
		uri.Host = "[" + uri.Host + "]"
	}
	s.askForCompression(&uri.Params)
	return uri
}

// requestLink returns the way to the UE for a request. It never leads to another
// host, whatever the UE has put in its Contact.
func (s *Session) requestLink(transport Transport, target sip.URI) link {
	if transport != UDP && transport != TCP {
		s.check(fmt.Errorf("sending a request: expected UDP or TCP, found %q", transport))
	}
	if !s.ue.addr.IsValid() {
		s.check(errors.New("sending a request: the UE has sent none, so its address is unknown"))
	}
	if set := s.sad.current(); set != nil {
		return set.requestLink(transport)
	}
	latest := s.ue.latest
	if transport == TCP && s.streams[latest] != nil {
		return latest
	}
	if transport == UDP && s.security == SecurityNegotiated && latest.transport == UDP {
		return s.returnLink(latest, nil, s.ue.replyTo) // its Contact names a port that only ESP would reach
	}
	port := defaultSIPPort
	if target.Port != nil && *target.Port > 0 && *target.Port <= math.MaxUint16 {
		port = *target.Port
	}
	on := link{transport: transport, local: s.local(s.pixit.UnprotectedPort)}
	on.remote = netip.AddrPortFrom(s.ue.addr, uint16(port))
	if transport == TCP {
		on.local = s.dialer()
	}
	return on
}

func (s *Session) dialer() netip.AddrPort {
	if !s.dialerAddr.IsValid() {
		addr, err := s.listen(PortSIP, Socket{Transport: TCP, Addr: s.local(0), Client: true})
		s.check(err)
		s.dialerAddr = addr
	}
	return s.dialerAddr
}
