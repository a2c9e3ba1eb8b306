package udvm

// A Reason is the reason code of a decompression failure.
type Reason uint8

// The reasons (RFC 4077 §3.2).
const (
	ReasonStateNotFound Reason = iota + 1
	ReasonCyclesExhausted
	ReasonUserRequested
	ReasonSegfault
	ReasonTooManyStateRequests
	ReasonInvalidStateIDLength
	ReasonInvalidStatePriority
	ReasonOutputOverflow
	ReasonStackUnderflow
	ReasonBadInputBitOrder
	ReasonDivByZero
	ReasonSwitchValueTooHigh
	ReasonTooManyBitsRequested
	ReasonInvalidOperand
	ReasonHuffmanNoMatch
	ReasonMessageTooShort
	ReasonInvalidCodeLocation
	ReasonBytecodesTooLarge
	ReasonInvalidOpcode
	ReasonInvalidStateProbe
	ReasonIDNotUnique
	ReasonMultiloadOverwritten
	ReasonStateTooShort
	ReasonInternalError
	ReasonFramingError
)

// A Fault is a decompression failure, as a NACK reports it (RFC 4077 §3.1).
type Fault struct {
	Reason Reason
	// Opcode and PC are zero if no instruction had started.
	Opcode Opcode
	PC     uint16
	// StateID is the partial identifier that a failed state access asked for.
	StateID []byte
}
