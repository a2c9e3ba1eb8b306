package capture

import (
	"bytes"
	"encoding/hex"
	"net/netip"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/sip"
)

const (
	maxKeyMemory = 8 << 20 // for each table
	// An association whose agreement was not seen is tried with the keys of
	// this many of the latest challenges.
	maxLatestKeys = 8
	// mechanismMemory is about what an esp.Mechanism takes.
	mechanismMemory = 64
	// maxRecycledSize is the longest message whose memory is worth keeping.
	maxRecycledSize = 16 << 10
)

// A keyPair is a CK and an IK that some association may use.
type keyPair struct {
	esp.Keys
	// right is set if IK is known to belong with CK: both come from a challenge,
	// or IK has verified a packet.
	right bool
}

// An agreement is what a UE and its P-CSCF settled for four associations.
type agreement struct {
	suite esp.Suite
	nonce string // of the challenge
	// doubtful is set if they may have settled on a mechanism that is not implemented.
	doubtful bool
}

// An offer is what matters of a Security-Client.
type offer struct {
	mechanisms []esp.Mechanism // the first of each suite
	hasOthers  bool            // it lists ipsec-3gpp in a form that is not implemented
}

func readOffer(items []sip.Item) (o offer) {
	for _, item := range items {
		if !strings.EqualFold(item.Value, "ipsec-3gpp") {
			continue
		}
		m, err := esp.ParseMechanism(item)
		if err != nil {
			o.hasOthers = true
			continue
		}
		m.Suite = detached(m.Suite)
		if !slices.ContainsFunc(o.mechanisms, func(known esp.Mechanism) bool { return known.Suite == m.Suite }) {
			o.mechanisms = append(o.mechanisms, m)
		}
	}
	return o
}

func (o offer) items() (items []sip.Item) {
	for _, m := range o.mechanisms {
		items = append(items, m.Item())
	}
	return items
}

// detached returns a valid suite with names that do not keep a message in memory.
func detached(suite esp.Suite) esp.Suite {
	suites := esp.Suites()
	return suites[slices.Index(suites, suite)]
}

// An offerKey names the registration that a Security-Client belongs to.
type offerKey struct {
	ue     netip.Addr
	callID string
}

// A keyring learns keys and agreements from the SIP messages of a capture.
type keyring struct {
	secrets Keys
	decoder sip.Decoder
	given   *keyPair // nil without CK and IK
	latest  []*keyPair
	learnt  int // counts the pairs that were ever in latest

	byNonce      *table[string, *keyPair]
	offers       *table[offerKey, offer]
	associations *table[associationKey, *association]
}

func newKeyring(secrets Keys) *keyring {
	r := &keyring{
		secrets:      secrets,
		decoder:      sip.Decoder{Reuse: true},
		byNonce:      newTable[string, *keyPair](maxKeyMemory, nil),
		offers:       newTable[offerKey, offer](maxKeyMemory, nil),
		associations: newTable[associationKey, *association](4*maxKeyMemory, nil),
	}
	if secrets.CK != nil || secrets.IK != nil {
		r.given = new(keyPair)
	}
	if secrets.CK != nil {
		r.given.CK = *secrets.CK
	}
	if secrets.IK != nil {
		r.given.IK = *secrets.IK
	}
	return r
}

// learn notes what a SIP message says of keys and associations (TS 33.203 clause 7.2).
func (r *keyring) learn(m Message) {
	if !bearsOnKeys(m.Data) {
		return
	}
	decode := r.decoder.Decode
	if len(m.Data) > maxRecycledSize {
		decode = sip.Decode
	}
	decoded, err := decode(m.Data)
	if err != nil {
		return
	}
	h := decoded.MessageHeader()
	if _, ok := decoded.(*sip.Request); ok {
		o := readOffer(h.SecurityClient)
		r.offers.put(offerKey{m.Src.Addr(), strings.Clone(h.CallID)}, o, len(h.CallID)+cap(o.mechanisms)*mechanismMemory)
		return
	}
	nonce := ""
	for _, challenge := range h.WWWAuthenticate {
		known := r.learnChallenge(challenge)
		if known || nonce == "" {
			nonce, _ = challenge.Params.Get("nonce")
		}
	}
	r.learnAgreement(m.Place, h, strings.Clone(nonce))
}

// bearsOnKeys spares most messages from being decoded.
func bearsOnKeys(message []byte) bool {
	if !bytes.HasPrefix(message, []byte("REGISTER ")) && !bytes.HasPrefix(message, []byte("SIP/2.0 401")) {
		return false
	}
	for s := sip.NewScanner(message); s.Scan(); {
		if line := s.Line(); line.Is("Security-Client") || line.Is("WWW-Authenticate") {
			return true
		}
	}
	return false
}

// learnChallenge reports whether the keys of a challenge are known.
func (r *keyring) learnChallenge(challenge sip.Auth) bool {
	nonce, _ := challenge.Params.Get("nonce")
	old, known := r.byNonce.get(nonce)
	keys, ok := r.keysOf(challenge)
	if !ok || known && old.Keys == keys {
		return known
	}
	pair := &keyPair{Keys: keys, right: true}
	r.byNonce.put(strings.Clone(nonce), pair, len(nonce))
	r.latest = slices.Insert(r.latest[:min(len(r.latest), maxLatestKeys-1)], 0, pair)
	r.learnt++
	return true
}

// keysOf returns the keys that the SIM derives from a challenge, or else those
// that the S-CSCF put into it for the P-CSCF (TS 24.229 clause 7.2A.1).
func (r *keyring) keysOf(challenge sip.Auth) (esp.Keys, bool) {
	if v, ok := r.secrets.Answer(challenge); ok {
		return esp.Keys{CK: v.CK, IK: v.IK}, true
	}
	ck, hasCK := keyParam(challenge, "ck")
	ik, hasIK := keyParam(challenge, "ik")
	return esp.Keys{CK: ck, IK: ik}, hasCK && hasIK
}

func keyParam(challenge sip.Auth, name string) (key [16]byte, ok bool) {
	text, _ := challenge.Params.Get(name)
	b, err := hex.DecodeString(text)
	if err != nil || len(b) != len(key) {
		return key, false
	}
	return [16]byte(b), true
}

// learnAgreement notes the associations that a response with Security-Server sets up.
func (r *keyring) learnAgreement(place Place, h *sip.Header, nonce string) {
	ue, pcscf := place.Dst.Addr(), place.Src.Addr()
	offered, _ := r.offers.get(offerKey{ue, h.CallID})
	client, server, err := esp.Agree(offered.items(), h.SecurityServer)
	if err != nil {
		return
	}
	agreed := &agreement{
		suite: detached(server.Suite), nonce: nonce,
		doubtful: offered.hasOthers && readOffer(h.SecurityServer).hasOthers,
	}
	for _, key := range []associationKey{
		associationKeyOf(ue, pcscf, server.ClientSPI), associationKeyOf(ue, pcscf, server.ServerSPI),
		associationKeyOf(pcscf, ue, client.ClientSPI), associationKeyOf(pcscf, ue, client.ServerSPI),
	} {
		if old, ok := r.associations.get(key); !ok || *old.agreed != *agreed {
			r.associations.put(key, &association{agreed: agreed}, associationMemory+len(nonce))
		}
	}
}

// agreedKeys returns the keys of the challenge that set up an association, or nil.
func (r *keyring) agreedKeys(a *association) *keyPair {
	if a.agreed.nonce == "" {
		return nil
	}
	pair, _ := r.byNonce.get(a.agreed.nonce)
	return pair
}

// candidates returns the keys that an association may use, the likeliest first.
func (r *keyring) candidates(a *association, others []*keyPair) []*keyPair {
	var pairs []*keyPair
	for _, pair := range append([]*keyPair{a.keys, r.agreedKeys(a), r.given}, others...) {
		if pair != nil && !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}
