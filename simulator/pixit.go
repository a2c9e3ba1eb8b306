package simulator

import (
	"fmt"
	"maps"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/sip"
)

// A PIXIT describes the UE under test and the network that it meets. Names that
// begin with px_ are those of TS 34.229-3 annex B, and those with sim_ our own.
// Start from [DefaultPIXIT]. [PIXIT.Set] refuses a bad value; a field does not.
type PIXIT struct {
	HomeDomain string  // px_HomeDomainName, without "sip:"
	PrivateID  string  // px_Private_UserId
	PublicID   sip.URI // px_Public_UserId
	TelURI     sip.URI // px_AssociatedTelUri
	HasSIM     bool    // px_UeWithSIM

	K            [16]byte  // px_AuthK
	AMF          uint16    // px_AuthAMF
	LastRESBit   int       // px_AuthN
	RAND         [16]byte  // px_AuthRAND
	OP, OPc      *[16]byte // sim_AuthOP, sim_AuthOPc; nil if not set
	SQN          uint64    // sim_AuthSQN
	Suite        esp.Suite // px_IPSecAlgorithm, px_CiphAlgo_Def
	Opaque       string    // px_Opaque
	HTTPPassword string    // sim_HTTPPassword

	// Addr is px_P_CSCF_IPAddr. The zero Addr stands for loopback.
	Addr netip.Addr
	// DHCPAddr and DNSAddr are px_DHCPServer_IPAddr and px_DNSServer_IPAddr.
	// The zero Addr stands for Addr.
	DHCPAddr, DNSAddr netip.Addr
	UEAddr            netip.Addr // px_UE_IPAddr
	UEPrefixLength    int        // sim_UE_PrefixLength
	PeerAddr          netip.Addr // px_PeerUE_IPAddr

	UnprotectedPort uint16 // px_Port_ps_NoSec
	ClientPort      uint16 // px_Port_pc
	ServerPort      uint16 // px_Port_ps
	HTTPPort        uint16 // sim_Port_HTTP
	MediaPort       uint16 // px_MediaPort

	PCSCFName     string  // px_P_CSCF_DomainName
	SCSCFName     string  // px_Scscf
	Callee        sip.URI // px_CalleeUri
	CalleeContact sip.URI // px_CalleeContactUri
	InviteTag     string  // px_InviteToTag
	RegisterTag   string  // px_ToTagRegister
	SubscribeTag  string  // px_ToTagSubscribeDialog
	Expiry        int     // px_RegisterExpiration, in seconds
	RSeq          uint32  // px_RSeqNumFor183

	RANTech                 string // px_RANTech
	Bearer, SecondaryBearer int    // px_BearerInfo1, px_BearerInfo2

	Transport           Transport     // sim_Transport
	Timeout, MMITimeout time.Duration // sim_Timeout, sim_MMITimeout
	ServeDHCP, ServeDNS bool          // sim_ServeDHCP, sim_ServeDNS

	// other holds the parameters that have no field, by name.
	other map[string]string
}

// DefaultPIXIT returns the defaults of annex B, except that it listens on loopback.
func DefaultPIXIT() *PIXIT {
	p := new(PIXIT)
	for _, parameter := range parameters {
		if err := parameter.set(p, parameter.standard); err != nil {
			panic(err) // the table is wrong
		}
	}
	return p
}

// Set gives a parameter a value, written as in a PIXIT file but without quotes.
// The case of the name does not matter. No error shows a key or a password.
func (p *PIXIT) Set(name, value string) error {
	parameter, ok := findParameter(name)
	if !ok {
		return unknownParameter(name)
	}
	return parameter.set(p, value)
}

// Get returns a parameter's value as [PIXIT.Set] takes it, and whether there is
// such a parameter. It is the way to those of annex B that have no field.
func (p *PIXIT) Get(name string) (value string, ok bool) {
	parameter, ok := findParameter(name)
	if !ok {
		return "", false
	}
	return parameter.get(p), true
}

// AKA returns the subscriber's algorithm: MILENAGE if OP or OPc is set, and
// otherwise that of a test USIM (TS 34.108 clause 8.1.2).
func (p *PIXIT) AKA() aka.Algorithm {
	switch {
	case p.OPc != nil:
		return aka.Milenage{K: p.K, OPc: *p.OPc}
	case p.OP != nil:
		return aka.NewMilenage(p.K, *p.OP)
	}
	return aka.XOR{K: p.K, RESSize: (p.LastRESBit + 1) / 8}
}

// setOther copies the map, so that a copy of a PIXIT is independent of it.
func (p *PIXIT) setOther(name, value string) {
	other := map[string]string{}
	maps.Copy(other, p.other)
	other[name] = value
	p.other = other
}

// resolved returns a copy in which every address is set, and of the P-CSCF's IP
// version. Loopback is of the given version.
func (p *PIXIT) resolved(version IPVersion) *PIXIT {
	q := *p
	if !q.Addr.IsValid() {
		q.Addr = byVersion(version == IPv6, "127.0.0.1", "::1")
	}
	is6 := q.Addr.Is6()
	replace := func(addr *netip.Addr, with netip.Addr) {
		if !addr.IsValid() || addr.Is6() != is6 {
			*addr = with
		}
	}
	replace(&q.DHCPAddr, q.Addr)
	replace(&q.DNSAddr, q.Addr)
	replace(&q.UEAddr, byVersion(is6, "10.122.11.145", "2001:db8::145"))
	replace(&q.PeerAddr, byVersion(is6, "10.122.11.55", "2001:db8::55"))
	return &q
}

func byVersion(is6 bool, v4, v6 string) netip.Addr {
	if is6 {
		return netip.MustParseAddr(v6)
	}
	return netip.MustParseAddr(v4)
}

func findParameter(name string) (parameter, bool) {
	i := slices.IndexFunc(parameters, func(p parameter) bool { return strings.EqualFold(p.name, name) })
	if i < 0 {
		return parameter{}, false
	}
	return parameters[i], true
}

// keyPattern matches what may be a key, in a name's place.
var keyPattern = regexp.MustCompile(`[0-9A-Fa-f]{8}.*`)

// unknownParameter suggests the name that shares the longest start with name,
// and of several the shortest.
func unknownParameter(name string) error {
	name = keyPattern.ReplaceAllString(name, "…")
	const leastShared = len("px_Aut")
	best, longest := "", leastShared-1
	for _, p := range parameters {
		shared := 0
		for shared < min(len(name), len(p.name)) && strings.EqualFold(name[shared:][:1], p.name[shared:][:1]) {
			shared++
		}
		if shared > longest || shared == longest && len(p.name) < len(best) {
			best, longest = p.name, shared
		}
	}
	if best == "" {
		return fmt.Errorf("unknown parameter %.60q", name)
	}
	return fmt.Errorf("unknown parameter %.60q; did you mean %s?", name, best)
}
