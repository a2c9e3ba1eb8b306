package ue

import (
	"crypto/rand"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

const (
	// desiredExpiry is the seconds that a UE asks for (TS 24.229 clauses 5.1.1.2.1 and 5.1.1.3).
	desiredExpiry = 600000
	// refreshMargin lets a refresh be in time even if its first packets are lost.
	refreshMargin = 16 * time.Second

	instance = "urn:uuid:00000000-0000-1000-8000-000a95a0e128"
	mmtelTag = "urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel"
)

// A registration is the state of TS 24.229 clause 5.1.1.
type registration struct {
	early       bool // it uses early IMS security
	callID, tag string
	seq         uint32
	expiry      uint32 // to ask for
	security    security

	busy         bool // a REGISTER awaits its response
	leaving      bool
	switchingOff bool

	// granted is the latest 200, or nil if the UE is not registered.
	granted *sip.Response
}

// registerAfresh starts an initial registration.
func (u *UE) registerAfresh() {
	r := &u.registration
	r.early = r.early || u.Security == simulator.SecurityNone || u.PIXIT.HasSIM && u.Fault != FaultIgnoresSIM
	r.callID, r.tag, r.seq = rand.Text(), rand.Text(), 0
	r.expiry, r.granted, r.leaving = desiredExpiry, nil, false
	old := r.security.current
	r.security = security{offer: u.newOffer(), credentials: u.emptyCredentials()}
	if u.Fault == FaultKeepsAssociations {
		r.security.current = old
	}
	u.subscription = subscription{}
	u.register(r.security.current)
}

// refresh sends a REGISTER of a UE that is registered.
func (u *UE) refresh() {
	s := &u.registration.security
	s.offer = u.newOffer()
	if u.Fault == FaultUnprotected {
		u.register(nil)
		return
	}
	u.register(s.current)
}

// leave deregisters, once any REGISTER has its response (RFC 3261 §10.2).
func (u *UE) leave() error {
	r := &u.registration
	if r.granted == nil && !r.busy {
		return errNotRegistered
	}
	if r.leaving {
		return nil
	}
	r.leaving = true
	if !r.busy {
		u.deregister()
	}
	return nil
}

func (u *UE) deregister() {
	u.registration.expiry = 0
	if u.Habit == HabitUnsubscribes && u.subscription.dialog != nil {
		u.unsubscribe(u.refresh)
		return
	}
	u.refresh()
}

// register sends the next REGISTER. The association may be nil.
func (u *UE) register(a *association) {
	r := &u.registration
	agent := u.agent(a)
	agent.Address = sip.Address{URI: u.identity(), Params: sip.Params{{Name: "tag", Value: r.tag}}}
	agent.Contact.Params.Set("+sip.instance", "<"+instance+">")
	agent.Route, agent.Supported = nil, []string{"path"}
	if a == nil && u.PIXIT.Transport == simulator.UDP {
		agent.Via.Params.Set("rport", "")
	}
	req := agent.NewRequest(sip.MethodRegister, agent.Address)
	req.URI = u.home()
	h := &req.Header
	r.seq++
	h.CallID, h.CSeq.Seq, h.Expires = r.callID, r.seq, new(r.expiry)
	if !r.early {
		h.Authorization = []sip.Auth{r.security.credentials}
		h.SecurityClient = securityClient(r.security.offer)
	}
	if !r.early && a == nil {
		requireAgreement(h)
	}
	r.busy = true
	u.request(a, req.Clone(), func(resp *sip.Response) {
		if resp.StatusCode >= 200 {
			r.busy = false
			u.receiveRegistered(a, req, resp)
		}
	})
}

func (u *UE) receiveRegistered(a *association, req *sip.Request, resp *sip.Response) {
	r := &u.registration
	switch {
	case resp.StatusCode == sip.StatusOK && r.expiry > 0:
		r.security.current = a
		u.noteGrant(resp)
	case resp.StatusCode == sip.StatusUnauthorized && !r.early:
		u.answerChallenge(req, resp)
	case resp.StatusCode == sip.StatusIntervalTooBrief && resp.Header.MinExpires != nil:
		r.expiry = *resp.Header.MinExpires
		u.refresh()
	case resp.StatusCode == sip.StatusBadExtension && !r.early:
		r.early = u.Fault != FaultNoFallback
		u.register(nil)
	default:
		r.granted = nil
	}
	if r.switchingOff && r.granted == nil && !r.busy {
		u.power = nil
	}
}

func (u *UE) noteGrant(ok *sip.Response) {
	r := &u.registration
	isInitial := r.granted == nil
	r.granted = ok
	if r.leaving {
		u.deregister()
		return
	}
	if isInitial && u.Fault != FaultNoSubscription {
		u.subscribe()
	}
	u.refreshAfter(grantedTime(ok))
}

// refreshAfter plans the refresh of a registration that has the given time left.
func (u *UE) refreshAfter(left time.Duration) {
	r := &u.registration
	granted := r.granted
	u.after(u.refreshTime(left), func() {
		if granted != nil && r.granted == granted && !r.busy && !r.leaving {
			u.refresh()
		}
	})
}

// refreshTime is that of TS 24.229 clause 5.1.1.4.1, less a margin.
func (u *UE) refreshTime(granted time.Duration) time.Duration {
	if u.Fault == FaultLateRefresh {
		return granted / 4 * 3
	}
	latest := max(granted/2, granted-600*time.Second)
	return max(latest-refreshMargin, latest/2)
}

func grantedTime(ok *sip.Response) time.Duration {
	seconds := uint64(desiredExpiry)
	if ok.Header.Expires != nil {
		seconds = uint64(*ok.Header.Expires)
	}
	if contacts := ok.Header.Contact; contacts != nil && len(contacts.Addresses) > 0 {
		text, _ := contacts.Addresses[0].Params.Get("expires")
		if own, err := strconv.ParseUint(text, 10, 32); err == nil {
			seconds = own
		}
	}
	return time.Duration(seconds) * time.Second
}

func (u *UE) home() sip.URI { return sip.URI{Scheme: "sip", Host: u.PIXIT.HomeDomain} }

// identity returns the public identity to register. The temporary one is that of
// TS 23.003 clause 13.4B.
func (u *UE) identity() sip.URI {
	if u.registration.early || u.Habit == HabitBarredIdentity {
		user, host, _ := strings.Cut(u.PIXIT.PrivateID, "@")
		return sip.URI{Scheme: "sip", User: user, Host: host}
	}
	return u.PIXIT.PublicID
}

// agent returns what the UE says of itself on an association, which may be nil.
func (u *UE) agent(a *association) sip.UserAgent {
	port := unprotectedPort
	if a != nil {
		port = int(a.ue.ServerPort)
	}
	host := hostOf(u.PIXIT.UEAddr)
	remote := u.pathOn(a, u.PIXIT.Transport).remote
	pcscf := sip.URI{Scheme: "sip", Host: hostOf(remote.Addr()), Port: new(int(remote.Port()))}
	pcscf.Params.Set("lr", "")

	agent := sip.UserAgent{
		Address: sip.Address{URI: u.PIXIT.PublicID},
		Via:     sip.Via{Transport: string(u.PIXIT.Transport), Host: host, Port: &port},
		Contact: sip.Address{
			URI:    sip.URI{Scheme: "sip", Host: host, Port: &port},
			Params: sip.Params{{Name: "+g.3gpp.icsi-ref", Value: mmtelTag, Quoted: true}},
		},
	}
	if u.SigComp {
		agent.Via.Params = sip.Params{{Name: "comp", Value: "sigcomp"}, {Name: "sigcomp-id", Value: instance, Quoted: true}}
		agent.Contact.URI.Params = sip.Params{{Name: "comp", Value: "sigcomp"}, {Name: "sigcomp-id", Value: instance}}
		pcscf.Params.Set("comp", "sigcomp")
	}
	agent.Route = []sip.Address{{URI: pcscf}}
	if granted := u.registration.granted; granted != nil {
		agent.Route = append(agent.Route, granted.Header.ServiceRoute...)
		if identities := granted.Header.PAssociatedURI; len(identities) > 0 {
			agent.Address = sip.Address{URI: identities[0].URI}
		}
	}
	return agent
}

func hostOf(addr netip.Addr) string {
	if addr.Is6() {
		return "[" + addr.String() + "]"
	}
	return addr.String()
}
