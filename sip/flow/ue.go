package flow

import (
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

// A ue is a user agent that registers, with its registration.
type ue struct {
	// last is its latest REGISTER.
	last *attempt
	// minExpires is that of the last 423, or 0.
	minExpires uint32

	// pending comes from a challenge that has not been answered. current is in
	// force, and previous was before it. Each is nil if there is none, or it is unknown.
	pending, current, previous *agreement

	// registration is nil unless it is known to be registered.
	registration *registration
	// hasSeveral says that it has registered several identities or flows, each with its own response.
	hasSeveral bool
	// mayDropNonce says that since its latest REGISTER it was given a nextnonce, or was deregistered.
	mayDropNonce bool
	// hasAccessInfo says that it has sent P-Access-Network-Info, and so knows its access.
	hasAccessInfo bool

	// unsubscribed is the REGISTER that completed an initial registration, until
	// there is a trace of the reg subscription.
	unsubscribed *transaction
	registeredAt time.Time
	subscribed   bool
}

// An endpoint is an address at which a UE was seen.
type endpoint struct {
	ue *ue
	// shared says that another UE, or another registration, may be there too.
	shared bool
}

// identify finds the UE that sent or received a message. A response whose
// request was seen gets it from its transaction instead.
func (s *state) identify(m *message, profile Profile) {
	if m.isRequest(sip.MethodRegister) && m.Sender != SenderNetwork {
		// Outside the IMS, proxies and PBXs register too, and pass on the responses of others.
		isUser := profile == IMS || looksLikeIMS(m) || m.header.SecurityClient != nil
		if m.Sender == SenderUE || isUser && isOwnRegister(m) {
			s.identifyRegistrant(m)
		}
		return
	}
	// Only the requests of a UE, and the responses to them, have one Via.
	mayBeFromUE := m.Sender == SenderUE || m.Sender == SenderUnknown && (m.request == nil || m.depth == 1)
	mayBeToUE := m.Sender == SenderNetwork || m.Sender == SenderUnknown && (m.request != nil || m.depth == 1)
	var e endpoint
	if mayBeFromUE {
		e = s.findEndpoint(m, m.Src, m.Dst, m.request != nil)
		// Security-Verify goes no further than the first hop (RFC 3329 §2.3.1).
		if e.ue == nil && (m.Sender == SenderUE || m.request != nil && hasIPsec(m.header.SecurityVerify)) {
			e = endpoint{ue: &ue{}}
			s.addEndpoints(m, e.ue)
		}
		m.fromUE = e.ue != nil
	}
	if mayBeToUE && !m.fromUE {
		e = s.findEndpoint(m, m.Dst, m.Src, m.request == nil)
		m.toUE = e.ue != nil || m.Sender == SenderNetwork
	}
	m.ue, m.ambiguous = e.ue, e.shared
}

// isOwnRegister reports whether a REGISTER comes straight from a user, and not
// from a B2BUA in the network, or from an S-CSCF on the user's behalf.
func isOwnRegister(m *message) bool {
	h := m.header
	isMarked := slices.ContainsFunc(h.Authorization, func(a sip.Auth) bool {
		return hasParam(a.Params, "integrity-protected")
	})
	return m.depth == 1 && h.From.URI.User != "" && !isMarked &&
		h.Path == nil && h.PChargingVector == nil && h.PVisitedNetworkID == nil
}

func (s *state) identifyRegistrant(m *message) {
	key := empty.uri(&m.header.To.URI)
	if m.Src.IsValid() {
		key = key.addr(m.Src.Addr())
	} else {
		key = key.host(m.header.Via[0].Host)
	}
	if isEmergencyRegister(m) {
		key = key.text("sos")
	}
	u, ok := s.ues.get(key)
	if !ok && m.header.SecurityVerify != nil {
		// Another identity is registered over the same security associations.
		e := s.findEndpoint(m, m.Src, m.Dst, true)
		u, ok = e.ue, e.ue != nil && !e.shared
	}
	if !ok {
		u = &ue{}
	}
	s.ues.put(key, u)
	s.addEndpoints(m, u)
	m.ue, m.fromUE = u, true
}

func isEmergencyRegister(m *message) bool {
	contact := m.contact()
	return contact != nil && hasParam(contact.URI.Params, "sos")
}

// linkKey names the link between two hosts. On one host it is no guide to who is who.
func linkKey(m *message, own, peer netip.AddrPort) (key hash, ok bool) {
	return empty.addr(own.Addr()).addr(peer.Addr()), own.Addr() != peer.Addr() || m.Sender != SenderUnknown
}

// findEndpoint looks for a UE at one end of a message. Without addresses, a UE is
// in the Via of its own transactions, and in the Request-URI of those that reach it.
func (s *state) findEndpoint(m *message, own, peer netip.AddrPort, isInVia bool) endpoint {
	var e endpoint
	switch {
	case own.IsValid():
		e, _ = s.endpoints.get(empty.addrPort(own))
		if e.ue == nil && isInVia {
			e, _ = s.endpoints.get(m.sentBy.addr(own.Addr()))
		}
	case isInVia:
		e, _ = s.endpoints.get(m.sentBy)
	case m.request != nil && m.header.Route == nil:
		e, _ = s.endpoints.get(empty.hostPort(m.request.URI.Host, m.request.URI.Port))
	}
	link, ok := linkKey(m, own, peer)
	if e.ue == nil && ok {
		e, _ = s.endpoints.get(link)
		// An unknown port may be that of another UE, whose REGISTER was not seen.
		e.shared = e.shared || m.Sender == SenderUnknown
	}
	return e
}

// addEndpoints notes where the sender of a message sends from and listens.
func (s *state) addEndpoints(m *message, u *ue) {
	add := func(key hash) {
		e, _ := s.endpoints.get(key)
		isTaken := e.ue != nil && e.ue != u && e.ue.mayBeRegistered()
		s.endpoints.put(key, endpoint{ue: u, shared: e.shared || isTaken})
	}
	link, ok := linkKey(m, m.Src, m.Dst)
	if ok {
		add(link)
	}
	if m.Src.IsValid() {
		add(empty.addrPort(m.Src))
	}
	if m.request == nil {
		return
	}
	via := &m.header.Via[0]
	ports := []int{portOf(via.Port)}
	contact := m.contact()
	if contact != nil && empty.host(contact.URI.Host) == empty.host(via.Host) {
		ports = append(ports, portOf(contact.URI.Port))
	}
	client, ok := clientOf(m)
	if ok {
		ports = append(ports, int(client.portC), int(client.portS))
	}
	// Beyond a NAT the UE's own ports mean nothing, and may be another's.
	own := hostAddr(via.Host)
	isTranslated := own.IsValid() && own != unmapped(m.Src).Addr()
	for _, port := range ports {
		sentBy := empty.hostPort(via.Host, &port)
		if !m.Src.IsValid() {
			add(sentBy)
			continue
		}
		add(sentBy.addr(m.Src.Addr()))
		if !isTranslated {
			add(empty.addrPort(netip.AddrPortFrom(m.Src.Addr(), uint16(port))))
		}
	}
}

// mayBeRegistered reports whether a UE has sent a REGISTER, and has not deregistered since.
func (u *ue) mayBeRegistered() bool {
	return u.last != nil && (!u.last.leaves || !isSuccess(u.last.transaction.final))
}

// looksLikeIMS reports whether a message has what only the IMS uses.
func looksLikeIMS(m *message) bool {
	h := m.header
	is3GPP := func(access sip.Item) bool { return ascii.HasPrefixFold(access.Value, "3GPP") }
	contact := m.contact()
	return hasIPsec(h.SecurityClient) || hasIPsec(h.SecurityServer) || hasIPsec(h.SecurityVerify) ||
		slices.ContainsFunc(h.WWWAuthenticate, usesAKA) || slices.ContainsFunc(h.Authorization, usesAKA) ||
		slices.ContainsFunc(h.PAccessNetworkInfo, is3GPP) || h.PAssociatedURI != nil && h.ServiceRoute != nil ||
		strings.HasSuffix(h.From.URI.Host, ".3gppnetwork.org") ||
		contact != nil && hasParam(contact.Params, "+g.3gpp.icsi-ref")
}
