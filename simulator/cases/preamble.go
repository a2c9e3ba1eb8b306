package cases

import (
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// A Registration is a UE that is registered, and subscribed to its reg event.
type Registration struct {
	// Contact is where the UE takes requests.
	Contact sip.Address
	// Subscription is the network's side of the subscription. It has sent one
	// NOTIFY, whose document had version 0. [Registration.Notify] sends more.
	Subscription *sip.Dialog

	run *run
}

// Register is the preamble of a case that starts with a registered UE
// (TS 34.229-1 clause C.2). It asks the upper tester to register the UE, brings
// up its bearer if there is an IP-CAN, and authenticates it with IMS AKA, which
// may take one resynchronisation. If that fails, it has the UE switched off and
// ends the case.
//
// The caller defers [Registration.Close].
func Register(s *simulator.Session) *Registration {
	r := newRun(s)
	registered := false
	defer func() {
		if !registered {
			r.switchOff()
		}
	}()
	r.register()
	registered = true
	return &Registration{Contact: r.contact, Subscription: r.subscription, run: r}
}

// Notify sends a NOTIFY that [Registration.Subscription] has built. It adds the
// S-CSCF's Via, as the first NOTIFY had.
func (r *Registration) Notify(req *sip.Request) *simulator.Transaction {
	if req.Body != nil && req.Body.RegInfo != nil {
		r.run.version = req.Body.RegInfo.Version + 1 // for the postamble's
	}
	return r.run.send(req.Clone(), r.run.pixit.SCSCFName)
}

// Accept answers a later REGISTER with a 200 that grants the seconds, and has the
// identities and routes of the first.
func (r *Registration) Accept(req *simulator.Request, seconds int) {
	r.run.accept(req, seconds)
	r.Contact = r.run.contact
}

// Close is the postamble, which leaves the UE ready for the next case. It asks
// the upper tester to switch the UE off, and lets the UE deregister if it wants to.
func (r *Registration) Close() { r.run.switchOff() }
