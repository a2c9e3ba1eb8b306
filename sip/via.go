package sip

import (
	"math"
	"net/netip"
	"strconv"
	"strings"
)

// A Via is one hop of a request's path (RFC 3261 §20.42).
type Via struct {
	// Protocol and Version are encoded as "SIP" and "2.0" if empty.
	Protocol  string `json:"sentProtocol.protocolName"`
	Version   string `json:"sentProtocol.protocolVersion"`
	Transport string `json:"sentProtocol.transport"`
	// Host is as in [URI].
	Host   string `json:"sentBy.host"`
	Port   *int   `json:"sentBy.portField,omitzero"`
	Params Params `json:"viaParams,omitzero"`
}

// Branch returns the value of the branch parameter, or "" (RFC 3261 §8.1.1.7).
func (v *Via) Branch() string {
	branch, _ := v.Params.Get("branch")
	return branch
}

// Stamp records in the top Via of a received request where that came from, in
// the parameters received and rport (RFC 3261 §18.2.1, RFC 3581 §4). Values
// that the sender gave them are replaced.
//
// It returns where a response goes over UDP (RFC 3261 §18.2.2): to the source
// address, at the source port if rport asks for that or Port is out of range,
// else at Port or 5060. It does not follow maddr.
func (v *Via) Stamp(source netip.AddrPort) (replyTo netip.AddrPort) {
	addr := source.Addr().Unmap()
	sentBy, _ := netip.ParseAddr(strings.Trim(v.Host, "[]"))
	_, symmetric := v.Params.Get("rport")
	_, stamped := v.Params.Get("received")
	if received := addr.WithZone(""); symmetric || stamped || sentBy != received {
		v.Params.Set("received", received.String())
	}
	port := source.Port()
	switch {
	case symmetric:
		v.Params.Set("rport", strconv.Itoa(int(port)))
	case v.Port == nil:
		port = 5060
	case 0 < *v.Port && *v.Port <= math.MaxUint16:
		port = uint16(*v.Port)
	}
	return netip.AddrPortFrom(addr, port)
}
