package sigcomp

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/imscodec/imscodec/internal/fault"
)

// MaxSize is the most octets that a plain message may have (RFC 3320 §9.4.8).
const MaxSize = 1 << 16

// DefaultMaxCompartments is the default of [Config.MaxCompartments].
const DefaultMaxCompartments = 4096

// NoStateMemory is the [Parameters.StateMemorySize] of an endpoint that saves
// no state.
const NoStateMemory = -1

// Parameters are the resources of a decompressor (RFC 3320 §3.3). In a
// [Config], a field that is 0 takes the value of an IMS endpoint (RFC 5049 §4,
// TS 24.229 clause 8.1.1).
type Parameters struct {
	// DecompressionMemorySize is a power of two from 2048 to 131072.
	// The default is 8192.
	DecompressionMemorySize int
	// StateMemorySize is what each compartment may save: a power of two
	// from 2048 to 131072, or [NoStateMemory]. The default is 4096.
	StateMemorySize int
	// CyclesPerBit is 16, 32, 64 or 128. The default is 16.
	CyclesPerBit int
	// Version is 1, or 2 for an endpoint that sends NACKs. The default is 2.
	Version int
}

// A Config sets up an [Endpoint]. The zero value is an IMS endpoint.
type Config struct {
	// Local is what the endpoint offers and announces.
	Local Parameters
	// Peer is what a peer is taken to offer until it announces otherwise.
	Peer Parameters
	// MaxCompartments bounds the open compartments. One more closes the
	// one that has been idle longest. 0 means [DefaultMaxCompartments].
	MaxCompartments int
	// Dictionaries are offered to peers beside that of RFC 3485, as state
	// with address 0, instruction 0 and minimum access length 6. That is
	// the form of the presence dictionary of RFC 5112.
	Dictionaries [][]byte
	// SharedState offers each compressed message to the peer's compressor
	// as shared state, if the compartment has room (RFC 3321 §5.2).
	SharedState bool
}

// The range of the memory sizes and cycles (RFC 3320 §3.3.1).
const (
	minMemory, maxMemory = 2048, 131072
	minCycles, maxCycles = 16, 128
)

// nackVersion is the first version that sends NACKs (RFC 4077 §2.4).
const nackVersion = 2

func imsParameters() Parameters {
	return Parameters{DecompressionMemorySize: 8192, StateMemorySize: 4096, CyclesPerBit: 16, Version: nackVersion}
}

// or returns p with the fields that are 0 taken from q.
func (p Parameters) or(q Parameters) Parameters {
	return Parameters{
		DecompressionMemorySize: cmp.Or(p.DecompressionMemorySize, q.DecompressionMemorySize),
		StateMemorySize:         cmp.Or(p.StateMemorySize, q.StateMemorySize),
		CyclesPerBit:            cmp.Or(p.CyclesPerBit, q.CyclesPerBit),
		Version:                 cmp.Or(p.Version, q.Version),
	}
}

// Validate reports the first field that holds a value which it may not.
func (c Config) Validate() error {
	if c.MaxCompartments < 0 {
		return fault.Value("MaxCompartments", fmt.Sprintf("expected 0 or more, found %d", c.MaxCompartments))
	}
	for i, d := range c.Dictionaries {
		if len(d) > math.MaxUint16 {
			return fault.Value(fault.Index("Dictionaries", i),
				fmt.Sprintf("expected at most 65535 octets, found %d", len(d)))
		}
	}
	return cmp.Or(c.Local.validate("Local."), c.Peer.validate("Peer."))
}

func (p Parameters) validate(path string) error {
	p = p.or(imsParameters())
	if p.StateMemorySize == NoStateMemory {
		p.StateMemorySize = minMemory
	}
	for _, f := range [...]struct {
		name             string
		value, low, high int
	}{
		{"DecompressionMemorySize", p.DecompressionMemorySize, minMemory, maxMemory},
		{"StateMemorySize", p.StateMemorySize, minMemory, maxMemory},
		{"CyclesPerBit", p.CyclesPerBit, minCycles, maxCycles},
		{"Version", p.Version, 1, nackVersion},
	} {
		if f.value < f.low || f.value > f.high || f.value&(f.value-1) != 0 {
			return fault.Value(path+f.name,
				fmt.Sprintf("expected a power of two from %d to %d, found %d", f.low, f.high, f.value))
		}
	}
	return nil
}

// resources returns the octet that announces cpb, dms and sms (RFC 3320 §3.3.1).
func (p Parameters) resources() byte {
	code := func(n, unit int) byte { return byte(bits.Len(uint(max(n, 0) / unit))) }
	return code(p.CyclesPerBit, 2*minCycles)<<6 | code(p.DecompressionMemorySize, minMemory)<<3 |
		code(p.StateMemorySize, minMemory)
}

// announcement decodes the first two octets of returned parameters.
func announcement(resources, version byte) Parameters {
	p := Parameters{Version: int(version)}
	if resources == 0 {
		return p
	}
	p.CyclesPerBit, p.StateMemorySize = minCycles<<(resources>>6), NoStateMemory
	if dms := resources >> 3 & 7; dms != 0 {
		p.DecompressionMemorySize = minMemory << (dms - 1)
	}
	if sms := resources & 7; sms != 0 {
		p.StateMemorySize = minMemory << (sms - 1)
	}
	return p
}

// A Link says how a message travels. The zero value is a datagram transport,
// such as UDP, between protected ports.
type Link struct {
	// Stream is set for a transport such as TCP, on which a message is
	// escaped and ends with a delimiter (RFC 3320 §4.2.2).
	Stream bool
	// Unprotected is set outside a security association. There a message
	// that is sent creates no state, and one that is received fails if it
	// asks to (TS 34.229-3 clause 5.2.4).
	Unprotected bool
}

// udvmMemory returns the UDVM's memory for a message of the given size (RFC 3320 §7).
func (l Link) udvmMemory(p Parameters, size int) int {
	if l.Stream {
		return p.DecompressionMemorySize / 2
	}
	return p.DecompressionMemorySize - size
}
