package esp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sip"
)

const mechanismName = "ipsec-3gpp"

// A Mechanism is what one side says of itself in an ipsec-3gpp item of
// Security-Client or Security-Server (TS 33.203 annex H).
type Mechanism struct {
	Suite Suite
	// ClientPort and ServerPort are its protected ports: port-c and port-s.
	ClientPort, ServerPort uint16
	// ClientSPI and ServerSPI are the SPIs with which it receives at those
	// ports: spi-c and spi-s.
	ClientSPI, ServerSPI uint32
}

// ParseMechanism reads an ipsec-3gpp item. It refuses one that is not for ESP in
// transport mode, or whose algorithms are none of [Suites].
func ParseMechanism(item sip.Item) (Mechanism, error) {
	if !ascii.EqualFold(item.Value, mechanismName) {
		return Mechanism{}, fault.Value("Value", "expected "+mechanismName+", found "+fault.Quote(item.Value))
	}
	r := paramReader{params: item.Params}
	r.require("prot", "esp")
	r.require("mod", "trans")
	m := Mechanism{
		Suite: Suite{
			Integrity:  Integrity(r.word("alg", "")),
			Encryption: Encryption(r.word("ealg", string(EncryptionNull))),
		},
		ClientPort: uint16(r.number("port-c", math.MaxUint16)),
		ServerPort: uint16(r.number("port-s", math.MaxUint16)),
		ClientSPI:  uint32(r.number("spi-c", math.MaxUint32)),
		ServerSPI:  uint32(r.number("spi-s", math.MaxUint32)),
	}
	if err := cmp.Or(r.err, m.Suite.validate()); err != nil {
		return Mechanism{}, err
	}
	return m, nil
}

// Item returns the mechanism as an item of a security agreement header, with no q.
func (m Mechanism) Item() sip.Item {
	return sip.Item{Value: mechanismName, Params: sip.Params{
		{Name: "alg", Value: string(m.Suite.Integrity)},
		{Name: "ealg", Value: string(m.Suite.Encryption)},
		{Name: "prot", Value: "esp"},
		{Name: "mod", Value: "trans"},
		{Name: "spi-c", Value: fmt.Sprint(m.ClientSPI)},
		{Name: "spi-s", Value: fmt.Sprint(m.ServerSPI)},
		{Name: "port-c", Value: fmt.Sprint(m.ClientPort)},
		{Name: "port-s", Value: fmt.Sprint(m.ServerPort)},
	}}
}

// Agree returns the mechanisms that a UE and its P-CSCF use, given the items of
// Security-Client and Security-Server. Of the suites that both list, it takes the
// one that the P-CSCF prefers: that with the highest q, and among equals the first
// (TS 33.203 clause 7.2, RFC 3329 §2.3.1). It passes over the items that
// [ParseMechanism] refuses. If no suite is left, the error wraps [diag.ErrNonconforming].
func Agree(client, server []sip.Item) (ue, pcscf Mechanism, err error) {
	offers := make(map[Suite]Mechanism)
	for _, item := range slices.Backward(client) { // so that the first of a suite stays
		if m, err := ParseMechanism(item); err == nil {
			offers[m.Suite] = m
		}
	}
	best := -1.0
	for _, item := range server {
		m, err := ParseMechanism(item)
		offer, offered := offers[m.Suite]
		if q := preference(item); err == nil && offered && q > best {
			ue, pcscf, best = offer, m, q
		}
	}
	if best < 0 {
		return ue, pcscf, refuse(diag.ErrNonconforming, diag.NoOffset, "",
			"expected usable ipsec-3gpp algorithms that Security-Client and Security-Server share, found none")
	}
	return ue, pcscf, nil
}

// preference returns the q of an item, or 0 if it has no sound one.
func preference(item sip.Item) float64 {
	text, _ := item.Params.Get("q")
	if q, err := strconv.ParseFloat(text, 64); err == nil && q > 0 {
		return q
	}
	return 0
}

// A paramReader reads the parameters of an item, and keeps its first error.
type paramReader struct {
	params sip.Params
	err    error
}

// word returns a parameter in lower case, or its default.
func (r *paramReader) word(name, otherwise string) string {
	if value, ok := r.params.Get(name); ok {
		return ascii.ToLower(value)
	}
	return otherwise
}

// require refuses a parameter that is there with another value than its default.
func (r *paramReader) require(name, only string) {
	if r.word(name, only) != only {
		r.fail(name, only)
	}
}

// number returns a port or an SPI. Neither can be 0 (RFC 4303 §2.1).
func (r *paramReader) number(name string, most int64) int64 {
	n, ok := ascii.Number(r.word(name, ""), most)
	if !ok || n == 0 {
		r.fail(name, fmt.Sprintf("a number from 1 to %d", most))
	}
	return n
}

func (r *paramReader) fail(name, expected string) {
	found := "none"
	if value, ok := r.params.Get(name); ok {
		found = fault.Quote(value)
	}
	if r.err == nil {
		r.err = fault.Value(name, "expected "+expected+", found "+found)
	}
}
