package cases

import (
	"strconv"
	"strings"
	"time"

	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// quietTime is how long a case waits for a message that need not come.
const quietTime = 3 * time.Second

// A run is a session, and what the network has learnt in it. Its methods are the
// steps that cases share.
type run struct {
	*simulator.Session
	pixit simulator.PIXIT

	started      bool    // the UE has been asked to switch on
	deregistered bool    // at the UE's request
	identity     sip.URI // that it has registered
	contact      sip.Address
	subscription *sip.Dialog
	version      uint32 // of the next reginfo document
}

func newRun(s *simulator.Session) *run { return &run{Session: s, pixit: s.PIXIT()} }

// switchOn gives the command that starts the UE. With an IP-CAN, it returns the
// options of the UE's request for a PDP context (TS 34.229-1 clause C.17).
func (r *run) switchOn(command string) pco.Options {
	if r.HasIPCAN() {
		r.Control(simulator.ASP{Name: simulator.ASPCreateCell, RANTech: r.pixit.RANTech})
	}
	r.started, r.deregistered, r.subscription = true, false, nil
	r.Ask(command)
	if !r.HasIPCAN() {
		return nil
	}
	r.Control(simulator.ASP{Name: simulator.ASPIdleUpdated})
	request := r.Control(simulator.ASP{Name: simulator.ASPActivatePDPContextRequest, Context: 1, Bearer: r.pixit.Bearer})
	if request == nil {
		return nil
	}
	return request.Options
}

// acceptContext accepts the PDP context with the options, and with the DNS server
// if the UE has asked for it.
func (r *run) acceptContext(asked pco.Options, options ...pco.Option) {
	if !r.HasIPCAN() {
		return
	}
	if dns := pco.DNS(r.pixit.DNSAddr); asked.Has(dns.ID) {
		options = append(options, dns)
	}
	accept := simulator.ASP{Name: simulator.ASPActivatePDPContextAccept, Context: 1, Bearer: r.pixit.Bearer}
	if len(options) > 0 {
		accept.Options = &pco.Message{Direction: pco.DirectionDownlink, Options: options}
	}
	r.Control(accept)
}

// askToRegister takes the steps before the first REGISTER.
func (r *run) askToRegister() {
	command := simulator.MMIRegisterIPv4
	if r.pixit.Addr.Is6() {
		command = simulator.MMIRegisterIPv6
	}
	asked := r.switchOn(command)
	if pcscf := pco.PCSCF(r.pixit.Addr); asked.Has(pcscf.ID) {
		r.acceptContext(asked, pcscf)
		return
	}
	r.acceptContext(asked)
}

// switchOff is the postamble. It expects nothing of the UE.
func (r *run) switchOff() {
	if !r.started {
		return
	}
	r.started = false
	r.Ask(simulator.MMISwitchOff)
	const mostRequests = 16 // so that a UE which stays on cannot keep the case going
	for range mostRequests {
		if r.deregistered {
			break
		}
		req := r.Poll(quietTime)
		if req == nil {
			break
		}
		r.dismiss(req)
	}
	if r.HasIPCAN() {
		r.Control(simulator.ASP{Name: simulator.ASPReleaseCell})
	}
}

// dismiss grants a request that ends something, and refuses any other.
func (r *run) dismiss(req *simulator.Request) {
	switch {
	case req.Method == sip.MethodAck:
	case req.Method == sip.MethodRegister && expiryOf(req) == 0:
		r.acceptDeregistration(req)
	case req.Method == sip.MethodSubscribe && expiryOf(req) == 0:
		r.endSubscription(req)
	case req.Method == sip.MethodBye, req.Method == sip.MethodCancel:
		r.Respond(req, sip.StatusOK)
	default:
		r.Respond(req, sip.StatusTemporarilyUnavailable)
	}
}

// abandon ends a case that cannot go on after a check that has failed. Should the
// check be ignored, the case has still not passed.
func (r *run) abandon() { r.Inconclusive("the case could not be run to its end") }

// refuse ends a case that cannot go on after a request that has failed.
func (r *run) refuse(req *simulator.Request, statusCode int) {
	r.Respond(req, statusCode)
	r.Inconclusive("the UE's %s was refused with %d", req.Method, statusCode)
}

// need ends the case if a message could not be built on what the UE sent. The
// checkers have reported why, unless their rules are ignored.
func (r *run) need(err error) {
	if err != nil {
		r.Inconclusive("the case cannot go on: %v", err)
	}
}

// until returns the time that is left.
func (r *run) until(deadline time.Time) time.Duration { return max(deadline.Sub(r.Now()), 0) }

// noExpiry is the expiry of a request that names none.
const noExpiry = -1

// expiryOf returns the seconds that a REGISTER or SUBSCRIBE asks for (RFC 3261 §10.2.1.1).
func expiryOf(req *simulator.Request) int64 {
	contact, _ := contactOf(req)
	text, _ := contact.Params.Get("expires")
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil && req.Method == sip.MethodRegister {
		return int64(seconds)
	}
	if req.Header.Expires == nil {
		return noExpiry
	}
	return int64(*req.Header.Expires)
}

// contactOf returns a copy of a request's first Contact.
func contactOf(req *simulator.Request) (sip.Address, bool) {
	contacts := req.Clone().Header.Contact
	if contacts == nil || len(contacts.Addresses) == 0 {
		return sip.Address{}, false
	}
	return contacts.Addresses[0], true
}

// textOf returns a header's value for a report.
func textOf(h *sip.Header, name string) string { return strings.Join(h.Values(name), ", ") }

// looseRoute returns the address of a proxy.
func looseRoute(user, host string) sip.Address {
	return sip.Address{URI: sip.URI{Scheme: "sip", User: user, Host: host, Params: sip.Params{{Name: "lr"}}}}
}

// maxForwards is that of a request as its author sends it (RFC 3261 §8.1.1.6).
const maxForwards = 70

// send sends a request that has come to the P-CSCF through the hosts, nearest
// first. It has been built with [simulator.Session.Via].
func (r *run) send(req *sip.Request, hosts ...string) *simulator.Transaction {
	if len(req.Header.Via) == 0 {
		return r.Send(req) // which refuses it
	}
	own := req.Header.Via[0]
	for i, host := range hosts {
		branch := sip.Param{Name: "branch", Value: own.Branch() + "." + strconv.Itoa(i+1)}
		req.Header.Via = append(req.Header.Via, sip.Via{Transport: own.Transport, Host: host, Params: sip.Params{branch}})
	}
	req.Header.MaxForwards = new(maxForwards - len(hosts))
	return r.Send(req)
}
