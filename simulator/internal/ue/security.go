package ue

import (
	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/sip"
)

const (
	protectedServerPort = 6100
	firstSPI            = 10000
	// mostRefusals is how many invalid challenges in a row get an answer (TS 24.229 clause 5.1.1.5.12).
	mostRefusals = 2
)

// A security is the state of IMS AKA.
type security struct {
	offer       esp.Mechanism // without its suite
	credentials sip.Auth
	current     *association // nil until the first authentication
	refusals    int
}

// newOffer returns ports and SPIs for new security associations (TS 33.203 clause 7.4).
func (u *UE) newOffer() esp.Mechanism {
	u.offers++
	return offerNumber(u.offers)
}

func offerNumber(n uint16) esp.Mechanism {
	spi := firstSPI + 2*uint32(n)
	return esp.Mechanism{
		ClientPort: protectedServerPort + n, ServerPort: protectedServerPort, ClientSPI: spi, ServerSPI: spi + 1,
	}
}

func securityClient(offer esp.Mechanism) []sip.Item {
	var items []sip.Item
	for _, offer.Suite = range esp.Suites() {
		items = append(items, offer.Item())
	}
	return items
}

// emptyCredentials returns those that answer no challenge (TS 24.229 clause 5.1.1.2.2).
func (u *UE) emptyCredentials() sip.Auth {
	return sip.Auth{Scheme: "Digest", Params: sip.Params{
		{Name: "username", Value: u.PIXIT.PrivateID, Quoted: true},
		{Name: "realm", Value: u.PIXIT.HomeDomain, Quoted: true},
		{Name: "uri", Value: u.home().String(), Quoted: true},
		{Name: "nonce", Quoted: true},
		{Name: "response", Quoted: true},
	}}
}

// answerChallenge follows TS 24.229 clauses 5.1.1.5.1 and 5.1.1.5.3. It gives up
// on a challenge that is not for IMS AKA.
func (u *UE) answerChallenge(req *sip.Request, resp *sip.Response) {
	ours, theirs, err := esp.Agree(req.Header.SecurityClient, resp.Header.SecurityServer)
	if err != nil || len(resp.Header.WWWAuthenticate) == 0 {
		return
	}
	challenge := resp.Header.WWWAuthenticate[0]
	nonce, _ := challenge.Params.Get("nonce")
	usim := u.PIXIT.AKA()
	vector, sqn, err := usim.Answer(nonce)
	answer := func(password []byte) sip.Auth {
		return must(sip.Digest{Username: u.PIXIT.PrivateID, Password: string(password)}.Answer(req, challenge, 1))
	}

	isStale := err == nil && !u.isFresh(vector, sqn)
	switch {
	case err != nil, isStale && u.Fault == FaultAcceptsStale:
		credentials := u.emptyCredentials()
		credentials.Params.Set("nonce", nonce)
		if u.Fault == FaultWrongMACAsStale {
			credentials.Params.Set("auts", usim.AUTS(vector.RAND, u.SQN))
		}
		u.refuseChallenge(credentials)
	case isStale:
		credentials := answer(nil)
		credentials.Params.Set("auts", usim.AUTS(vector.RAND, u.SQN))
		u.refuseChallenge(credentials)
	default:
		set := must(esp.NewSet(ours, theirs, esp.Keys{CK: vector.CK, IK: vector.IK}))
		temporary := &association{Set: set, ue: ours, pcscf: theirs, server: resp.Header.SecurityServer}
		u.associations = append(u.associations, temporary)
		s := &u.registration.security
		u.SQN, s.credentials, s.refusals = sqn, answer(vector.RES), 0
		u.register(temporary)
	}
}

// isFresh judges a sequence number. A test USIM goes by the AMF instead (TS 34.108 clause 8.1.2.3).
func (u *UE) isFresh(vector aka.Vector, sqn uint64) bool {
	if _, isTestUSIM := u.PIXIT.AKA().(aka.XOR); isTestUSIM {
		return vector.AMF() != aka.AMFResync
	}
	return sqn > u.SQN
}

func (u *UE) refuseChallenge(credentials sip.Auth) {
	s := &u.registration.security
	s.refusals++
	if s.refusals > mostRefusals {
		return
	}
	s.offer, s.credentials = u.newOffer(), credentials
	if u.Fault == FaultKeepsOffer && s.refusals == mostRefusals {
		s.offer = offerNumber(1)
	}
	u.register(s.current)
}
