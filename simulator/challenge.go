package simulator

import (
	"crypto/rand"
	"encoding/binary"
	"slices"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/sip"
)

// sqnStep keeps the five low bits of SQN, which are an index (TS 33.102 annex C.3.2).
const sqnStep = 1 << 5

// An authenticator is the home network's side of AKA.
type authenticator struct {
	algorithm aka.Algorithm
	rand      [16]byte // the next one, or zeros for random ones
	sqn       uint64
	sent      map[string]aka.Vector // by nonce
}

func newAuthenticator(p *PIXIT) authenticator {
	return authenticator{algorithm: p.AKA(), rand: p.RAND, sqn: p.SQN, sent: map[string]aka.Vector{}}
}

// password serves [flow.Checker], which verifies the UE's digests.
func (a *authenticator) password(_ string, challenge sip.Auth) (string, bool) {
	nonce, _ := challenge.Params.Get("nonce")
	vector, ok := a.sent[nonce]
	return string(vector.RES), ok
}

// NewVector returns the subscriber's next authentication vector, with an AMF
// such as [PIXIT.AMF]. A case may spoil it before it calls [Session.Challenge].
func (s *Session) NewVector(amf uint16) aka.Vector {
	a := &s.auth
	defer func() { a.sqn += sqnStep }()
	if a.rand != [16]byte{} {
		vector := a.algorithm.Vector(a.rand, a.sqn, amf)
		binary.BigEndian.PutUint64(a.rand[8:], binary.BigEndian.Uint64(a.rand[8:])+1)
		return vector
	}
	for {
		var challenge [16]byte
		rand.Read(challenge[:])
		// Some clients, such as sipp 3.6.1, end the password at a zero octet.
		if vector := a.algorithm.Vector(challenge, a.sqn, amf); !slices.Contains(vector.RES, 0) {
			return vector
		}
	}
}

// Challenge answers a REGISTER with a 401 for AKAv1-MD5, after the edits have
// changed it, and returns the response. The session verifies the digest in the
// UE's answer.
//
// Unless the case has [SecurityNone], the 401 has Security-Server, and temporary
// security associations are set up as that header and the UE's Security-Client
// say. If they have no algorithms in common, the case is inconclusive.
func (s *Session) Challenge(req *Request, vector aka.Vector, edits ...func(*sip.Response)) *sip.Response {
	challenge := sip.NewChallenge(s.pixit.HomeDomain, vector.Nonce(), "AKAv1-MD5")
	challenge.Params.Set("opaque", s.pixit.Opaque)
	s.auth.sent[vector.Nonce()] = vector

	resp := sip.NewResponse(req.Request, sip.StatusUnauthorized, s.pixit.RegisterTag)
	resp.Header.WWWAuthenticate = []sip.Auth{challenge}
	if s.security != SecurityNone {
		resp.Header.SecurityServer = s.securityServer(req)
	}
	for _, edit := range edits {
		edit(resp)
	}
	if s.security == SecurityIPsec && len(resp.Header.SecurityServer) > 0 {
		s.setUpAssociations(req, resp, esp.Keys{CK: vector.CK, IK: vector.IK})
	}
	s.SendResponse(req, resp)
	return resp
}

// securityServer offers the PIXIT's algorithms first, and then its cipher with
// the other hash (TS 34.229-1 clause A.1.2).
func (s *Session) securityServer(req *Request) []sip.Item {
	p := s.pixit
	if !slices.Contains(esp.Suites(), p.Suite) {
		s.Inconclusive("px_IPSecAlgorithm and px_CiphAlgo_Def do not go together: %v", p.Suite)
	}
	m := esp.Mechanism{Suite: p.Suite, ClientPort: p.ClientPort, ServerPort: p.ServerPort}
	if req.set != nil || s.sad.hasEverEstablished() {
		// The associations in use keep theirs (TS 33.203 clause 7.4). Those that
		// the UE has dropped may have left a TCP connection there that is dead.
		m.ClientPort = s.openProtectedPort(0, true)
	}
	m.ClientSPI = newSPI()
	m.ServerSPI = m.ClientSPI + 1
	items := []sip.Item{withQ(m, "0.9")}
	switch p.Suite.Integrity {
	case esp.IntegrityMD5:
		m.Suite.Integrity = esp.IntegritySHA1
	case esp.IntegritySHA1:
		m.Suite.Integrity = esp.IntegrityMD5
	default:
		return items
	}
	return append(items, withQ(m, "0.7"))
}

func withQ(m esp.Mechanism, q string) sip.Item {
	item := m.Item()
	item.Params.Set("q", q)
	return item
}

// newSPI returns a random even SPI from 2^30 up. It lies below 2^31, as some
// UEs read one into a signed integer.
func newSPI() uint32 {
	var octets [4]byte
	rand.Read(octets[:])
	return 1<<30 | binary.BigEndian.Uint32(octets[:])>>3<<1
}

func (s *Session) setUpAssociations(req *Request, resp *sip.Response, keys esp.Keys) {
	ue, pcscf, err := esp.Agree(req.Header.SecurityClient, resp.Header.SecurityServer)
	if err != nil {
		s.Inconclusive("no security associations can be set up with %v (px_IPSecAlgorithm, px_CiphAlgo_Def): %v",
			s.pixit.Suite, err)
	}
	set, err := esp.NewSet(pcscf, ue, keys)
	s.check(err)
	var renews *Request
	switch req.Association {
	case AssociationNone:
		s.sad.deleteAll() // the UE no longer has them (TS 33.203 clause 7.4.2a)
	case AssociationTemporary:
		renews = req.set.renews
	default:
		renews = req
	}
	s.sad.add(&securitySet{Set: set, local: s.pixit.Addr, remote: req.Src.Addr(), ue: ue, pcscf: pcscf, renews: renews})
}

// Resync reports whether a REGISTER has the auts parameter, by which the UE
// says that the challenge's sequence number was out of range (RFC 3310 §3.4).
// If so, later vectors go on from the UE's number, or else the step fails.
func (s *Session) Resync(req *Request) bool {
	for _, credentials := range req.Header.Authorization {
		auts, ok := credentials.Params.Get("auts")
		if !ok {
			continue
		}
		nonce, _ := credentials.Params.Get("nonce")
		vector, ok := s.auth.sent[nonce]
		if !ok {
			s.report(req.Step, ruleAUTS, "expected auts with the nonce of a challenge, found %q", nonce)
			return true
		}
		sqn, err := s.auth.algorithm.Resync(vector.RAND, auts)
		if err != nil {
			s.report(req.Step, ruleAUTS, "%v", err)
			return true
		}
		s.auth.sqn = sqn + sqnStep
		return true
	}
	return false
}

// DeleteAssociations deletes all security associations (TS 34.229-3 clause
// 6.1.5). A later message on one of them fails.
func (s *Session) DeleteAssociations() { s.sad.deleteAll() }
