package sigcomp

import (
	"bytes"
	"crypto/sha1"
	"encoding/binary"
	"fmt"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

// A NACK is a peer's report that it could not decompress a message (RFC 4077).
type NACK struct {
	Reason Reason
	// Opcode and PC give the instruction that failed, or are 0.
	Opcode uint8
	PC     uint16
	// Hash is the SHA-1 of the message, without record marking.
	Hash [sha1.Size]byte
	// Details depend on the reason: a partial state identifier, the cycles
	// per bit or the decompression memory size.
	Details []byte
}

// The layout of a NACK (RFC 4077 §3.1).
const (
	nackFormat    = 1
	nackFixedSize = 4 + sha1.Size
)

// String returns the reason, its meaning and its place.
func (n *NACK) String() string {
	return describe(n.Reason, n.Opcode, n.PC, n.Details, n.Reason.meaning())
}

func describe(reason Reason, opcode uint8, pc uint16, details []byte, meaning string) string {
	s := reason.String()
	if op := udvm.Opcode(opcode); op >= udvm.OpcodeCount {
		s += fmt.Sprintf(" in opcode %d at address %d", opcode, pc)
	} else if op != 0 || pc != 0 {
		s += fmt.Sprintf(" in %s at address %d", op.Syntax().Name, pc)
	}
	s += ": " + meaning
	if len(details) > 0 {
		s += fmt.Sprintf(" (details %.20x)", details)
	}
	return s
}

func parseNACK(b []byte) *NACK {
	return &NACK{
		Reason: Reason(b[0]), Opcode: b[1], PC: binary.BigEndian.Uint16(b[2:]),
		Hash: [sha1.Size]byte(b[4:]), Details: bytes.Clone(b[nackFixedSize:]),
	}
}

// A Failure is the error for a message that cannot be decompressed. The
// message is to be discarded, and a stream closed (RFC 3320 §8.7).
type Failure struct {
	// Reason, Opcode, PC and Details are as in a [NACK].
	Reason  Reason
	Opcode  uint8
	PC      uint16
	Details []byte
	// NACK is to be sent, as it is, to where the message came from. It is
	// nil if none is due: the message was itself a NACK, or the endpoint
	// has version 1, or an [Observer] reports.
	NACK []byte

	meaning string // in place of the reason's own
}

// Error returns the reason, its meaning and its place.
func (f *Failure) Error() string {
	meaning := f.meaning
	if meaning == "" {
		meaning = f.Reason.meaning()
	}
	return "decompression failure " + describe(f.Reason, f.Opcode, f.PC, f.Details, meaning)
}

// Unwrap returns the failure as a [*diag.Error], as the other codecs report theirs.
func (f *Failure) Unwrap() error {
	kind := diag.ErrSyntax
	switch f.Reason {
	case ReasonMessageTooShort:
		kind = diag.ErrTruncated
	case ReasonCyclesExhausted, ReasonOutputOverflow, ReasonBytecodesTooLarge:
		kind = diag.ErrTooLarge
	}
	return &diag.Error{Offset: diag.NoOffset, Message: f.Error(), Err: kind}
}

// newFailure adds the details of RFC 4077 §3.2 to a fault of the UDVM.
func newFailure(fault udvm.Fault, p Parameters, link Link) *Failure {
	f := &Failure{Reason: Reason(fault.Reason), Opcode: uint8(fault.Opcode), PC: fault.PC, Details: fault.StateID}
	switch {
	case f.Reason == ReasonCyclesExhausted:
		f.Details = []byte{byte(p.CyclesPerBit)}
	case f.Reason == ReasonBytecodesTooLarge:
		f.Details = binary.BigEndian.AppendUint16(nil, uint16(min(p.DecompressionMemorySize, 0xFFFF)))
	case f.Reason == ReasonTooManyStateRequests && link.Unprotected && fault.Opcode != udvm.OpStateFree:
		f.meaning = "no state may be created on an unprotected port"
	}
	return f
}

// nack returns the NACK that reports f for a message.
func (f *Failure) nack(message []byte) []byte {
	var hash [sha1.Size]byte
	if f.Reason != ReasonFramingError {
		hash = sha1.Sum(message)
	}
	body := binary.BigEndian.AppendUint16([]byte{byte(f.Reason), f.Opcode}, f.PC)
	h := header{destination: nackFormat, input: append(append(body, hash[:]...), f.Details...)}
	return h.marshal()
}
