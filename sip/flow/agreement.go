package flow

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

// An agreement is a challenge to a REGISTER, and the security that goes with it.
type agreement struct {
	id     int
	callID hash
	nonces []hash
	// since is when it came into force, if it has and that is known.
	since time.Time
	// challenged is nil if that REGISTER was not seen.
	challenged *attempt

	// serverID is the ID of the message with Security-Server, and server its hash, or empty.
	serverID int
	server   hash
	// proxy has the P-CSCF's parameters. It is empty without IPsec.
	proxy []ipsec
	// client has the UE's, or is zero if they are unknown. clientID is that of their REGISTER.
	client   ipsec
	clientID int
}

// An ipsec is the parameters of one end's security associations (TS 33.203 annex H).
type ipsec struct {
	spiC, spiS   uint32
	portC, portS uint16
}

func isIPsec(mechanism sip.Item) bool { return ascii.EqualFold(mechanism.Value, "ipsec-3gpp") }

func hasIPsec(list []sip.Item) bool { return slices.ContainsFunc(list, isIPsec) }

// ipsecOf returns the different sets of parameters in a list, leaving out those
// that are not whole.
func ipsecOf(list []sip.Item) []ipsec {
	var sets []ipsec
	for _, mechanism := range list {
		ok := isIPsec(mechanism)
		number := func(name string, limit uint64) uint64 {
			n, err := strconv.ParseUint(value(mechanism.Params, name), 10, 32)
			ok = ok && err == nil && n <= limit
			return n
		}
		set := ipsec{
			spiC: uint32(number("spi-c", math.MaxUint32)), spiS: uint32(number("spi-s", math.MaxUint32)),
			portC: uint16(number("port-c", math.MaxUint16)), portS: uint16(number("port-s", math.MaxUint16)),
		}
		if ok && !slices.Contains(sets, set) {
			sets = remember(sets, set)
		}
	}
	return sets
}

// clientOf returns the parameters in Security-Client, if it has just one set.
func clientOf(m *message) (ipsec, bool) {
	sets := ipsecOf(m.header.SecurityClient)
	if len(sets) != 1 {
		return ipsec{}, false
	}
	return sets[0], true
}

func (a *agreement) usesIPsec() bool { return a != nil && len(a.proxy) > 0 }

func (a *agreement) hasNonce(credentials sip.Params) bool {
	return a != nil && slices.Contains(a.nonces, empty.text(value(credentials, "nonce")))
}

// mayHaveRenewed reports whether a message of the UE looks as if it had
// authenticated again unseen. A REGISTER shows that by its nonce.
func (u *ue) mayHaveRenewed(m *message) bool {
	if m.method == sip.MethodRegister || !m.isSettled() || !u.current.usesIPsec() {
		return false
	}
	return u.current.isStrangerTo(m) && (!u.previous.usesIPsec() || u.previous.isStrangerTo(m))
}

// isStrangerTo reports whether a message of the UE has SPIs and a client port, and none of the agreement's.
func (a *agreement) isStrangerTo(m *message) bool {
	hasSPI := func(spi uint32) bool {
		return slices.ContainsFunc(a.proxy, func(p ipsec) bool { return p.spiC == spi || p.spiS == spi })
	}
	if m.Protection == ProtectionESP && m.Src.IsValid() {
		return !hasSPI(m.SPI) && m.Src.Port() != a.client.portC && (m.SPI != 0 || m.Src.Port() != a.client.portS)
	}
	named := ipsecOf(m.header.SecurityVerify)
	return len(named) > 0 && !hasSPI(named[0].spiC) && !hasSPI(named[0].spiS)
}

func newAgreement(m *message, challenged *attempt, current *agreement) *agreement {
	a := &agreement{
		id: m.ID, callID: m.callID, challenged: challenged,
		serverID: m.ID, server: empty.items(m.header.SecurityServer), proxy: ipsecOf(m.header.SecurityServer),
	}
	for _, c := range m.header.WWWAuthenticate {
		a.nonces = remember(a.nonces, empty.text(value(c.Params, "nonce")))
	}
	// Only AKA gives keys. A server lists its mechanisms whatever the client can use (RFC 3329 §2.3.1).
	if a.nonces != nil && !slices.ContainsFunc(m.header.WWWAuthenticate, usesAKA) {
		a.proxy = nil
	}
	switch {
	case a.server == empty && current != nil:
		// The security associations stay.
		a.serverID, a.server, a.proxy = current.serverID, current.server, current.proxy
		a.client, a.clientID = current.client, current.clientID
	case challenged != nil:
		a.client, a.clientID = challenged.client, challenged.transaction.id
	}
	if challenged != nil {
		// It must not keep every agreement before it alive.
		challenged.agreement = nil
	}
	return a
}

func (a *agreement) followsInitial() bool {
	return a.challenged != nil && a.challenged.kind == attemptInitial
}

// former returns the agreement before the current one if a message of the UE may
// still use it, or nil. A new request may only have crossed the 2xx (TS 33.203 §7.4.1a).
func (u *ue) former(m *message) *agreement {
	isNew := m.request != nil && m.method != sip.MethodAck && m.method != sip.MethodCancel
	if isNew && u.current != nil && !m.mayPredate(u.current.since) {
		return nil
	}
	return u.previous
}

// checkSecurityVerify compares it with the Security-Server that the sender is known to have had.
func checkSecurityVerify(m *message) {
	if m.header.SecurityVerify == nil || !m.isOwnRequest() {
		return
	}
	got := empty.items(m.header.SecurityVerify)
	want, id := serverOf(m, got)
	if want != empty && got != want {
		m.expect(ruleSecurityVerify, id, "Security-Verify",
			"the mechanisms of Security-Server in their order, with their parameters")
	}
}

// serverOf returns the Security-Server that a request with a Security-Verify must
// mirror, or empty if that is unknown, and the ID of its message.
func serverOf(m *message, verify hash) (server hash, id int) {
	u, failed := m.ue, m.retried
	if m.fromUE && m.method == sip.MethodRegister && u.last.kind == attemptAnswer {
		return u.last.agreement.server, u.last.agreement.serverID
	}
	// A UE that refuses a challenge stays with the associations that it has.
	isRefusal := m.fromUE && failed != nil && failed.final == sip.StatusUnauthorized
	if failed != nil && failed.demand != nil && failed.demand.server != empty && !isRefusal {
		return failed.demand.server, failed.finalID
	}
	if !m.fromUE || u.current == nil || m.method != sip.MethodRegister && !m.isSettled() {
		return empty, NoID
	}
	former := u.former(m)
	if former != nil && verify == former.server {
		return former.server, former.serverID
	}
	return u.current.server, u.current.serverID
}
