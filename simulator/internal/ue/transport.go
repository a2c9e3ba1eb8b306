package ue

import (
	"bytes"
	"errors"
	"net/netip"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/memory"
	"github.com/imscodec/imscodec/sip"
)

const (
	unprotectedPort = 5060
	compartment     = "P-CSCF"
)

// An association is the security associations of one authentication.
type association struct {
	*esp.Set
	ue, pcscf esp.Mechanism
	// server is the Security-Server that they were agreed with.
	server []sip.Item
}

// A connection is the two ends of a path.
type connection struct{ local, remote netip.AddrPort }

// A path is the way that a SIP message takes.
type path struct {
	connection
	transport   simulator.Transport
	association *association // nil if it is unprotected
}

// A stream is what has come on a TCP connection, and is no whole message yet.
type stream struct {
	compressed bool
	plain      []byte
	splitter   sigcomp.Splitter
}

func (u *UE) local(port uint16) netip.AddrPort { return netip.AddrPortFrom(u.PIXIT.UEAddr, port) }

// pathOn returns the way to the P-CSCF's server port. The association may be nil.
func (u *UE) pathOn(a *association, transport simulator.Transport) path {
	ends := connection{local: u.local(unprotectedPort), remote: u.pcscf}
	if a != nil {
		ends = connection{local: u.local(a.ue.ClientPort), remote: netip.AddrPortFrom(u.pcscf.Addr(), a.pcscf.ServerPort)}
	}
	return path{connection: ends, transport: transport, association: a}
}

// returnPath returns the way of a response (TS 33.203 clause 7.1).
func (u *UE) returnPath(on path) path {
	if on.transport == simulator.UDP && on.association != nil {
		return u.pathOn(on.association, simulator.UDP)
	}
	return on
}

func (on path) link() sigcomp.Link {
	return sigcomp.Link{Stream: on.transport == simulator.TCP, Unprotected: on.association == nil}
}

// transmit sends a message once.
func (u *UE) transmit(on path, m sip.Message) {
	data := must(sip.Encode(m))
	if u.SigComp && u.Fault != FaultPlainMessages {
		data = must(u.sigcomp.CompressOn(on.link(), compartment, data))
	}
	u.inject(on, data)
}

func (u *UE) inject(on path, data []byte) {
	p := simulator.Packet{Transport: on.transport, Src: on.local, Dst: on.remote, Data: data}
	if on.association == nil || u.Security == simulator.SecurityNegotiated {
		u.network.Inject(p)
		return
	}
	u.network.InjectESP(p, func(segment esp.Segment) []byte { return must(on.association.Seal(nil, segment)) })
}

// Receive implements [memory.Device].
func (u *UE) Receive(p simulator.Packet) {
	switch port := p.Dst.Port(); {
	case u.power == nil:
	case port == dhcp4.ClientPort, port == dhcp6.ClientPort, port == resolverPort:
		u.receiveAnswer(p)
	case port == unprotectedPort:
		u.receiveSIP(p, nil)
	case u.Security == simulator.SecurityNegotiated && len(u.associations) > 0:
		u.receiveSIP(p, u.associations[len(u.associations)-1])
	}
}

// ReceiveESP implements [memory.Device].
func (u *UE) ReceiveESP(src netip.Addr, sealed []byte) {
	if u.power == nil {
		return
	}
	for _, a := range u.associations {
		if segment, err := a.Open(nil, sealed); err == nil {
			u.receiveSIP(memory.Unwrap(src, u.PIXIT.UEAddr, segment), a)
			return
		}
	}
}

func (u *UE) receiveSIP(p simulator.Packet, a *association) {
	on := path{connection: connection{local: p.Dst, remote: p.Src}, transport: p.Transport, association: a}
	records := [][]byte{p.Data}
	if p.Transport == simulator.TCP {
		if u.streams[on.connection] == nil {
			u.streams[on.connection] = &stream{compressed: sigcomp.IsCompressed(p.Data)}
		}
		records = u.streams[on.connection].split(p.Data)
	}
	for _, record := range records {
		if u.power != nil { // the one before may have been the last
			u.receiveRecord(on, record)
		}
	}
}

// split returns the messages that the data completes.
func (s *stream) split(data []byte) (records [][]byte) {
	if s.compressed {
		return s.splitter.Split(data)
	}
	s.plain = append(s.plain, data...)
	for {
		s.plain = bytes.TrimLeft(s.plain, "\r\n")
		record, err := sip.NewReader(bytes.NewReader(s.plain)).ReadRaw()
		if err != nil {
			return records
		}
		records = append(records, record)
		s.plain = s.plain[len(record):]
	}
}

// decompress returns nil for a NACK, and for a message that needs one (RFC 4077).
func (u *UE) decompress(on path, data []byte) []byte {
	m, err := u.sigcomp.DecompressOn(on.link(), data)
	if failure, ok := errors.AsType[*sigcomp.Failure](err); ok && failure.NACK != nil {
		u.inject(u.returnPath(on), failure.NACK)
	}
	if err != nil || m.NACK != nil || on.association != nil && u.sigcomp.Accept(m, compartment) != nil {
		return nil
	}
	return m.Data
}

// receiveRecord drops what it cannot read, as a UE may.
func (u *UE) receiveRecord(on path, data []byte) {
	if sigcomp.IsCompressed(data) {
		data = u.decompress(on, data)
	}
	m, err := sip.Decode(data)
	if err != nil {
		return
	}
	if h := m.MessageHeader(); len(h.Via) == 0 || h.From == nil || h.To == nil || h.CSeq == nil {
		return
	}
	switch m := m.(type) {
	case *sip.Request:
		u.receiveRequest(on, m)
	case *sip.Response:
		u.receiveResponse(m)
	}
}
