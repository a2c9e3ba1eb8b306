package sigcomp

import "strconv"

// A Reason says why decompression failed.
type Reason uint8

// The reason codes of RFC 4077 §3.2.
const (
	ReasonStateNotFound        Reason = 1
	ReasonCyclesExhausted      Reason = 2
	ReasonUserRequested        Reason = 3
	ReasonSegfault             Reason = 4
	ReasonTooManyStateRequests Reason = 5
	ReasonInvalidStateIDLength Reason = 6
	ReasonInvalidStatePriority Reason = 7
	ReasonOutputOverflow       Reason = 8
	ReasonStackUnderflow       Reason = 9
	ReasonBadInputBitOrder     Reason = 10
	ReasonDivByZero            Reason = 11
	ReasonSwitchValueTooHigh   Reason = 12
	ReasonTooManyBitsRequested Reason = 13
	ReasonInvalidOperand       Reason = 14
	ReasonHuffmanNoMatch       Reason = 15
	ReasonMessageTooShort      Reason = 16
	ReasonInvalidCodeLocation  Reason = 17
	ReasonBytecodesTooLarge    Reason = 18
	ReasonInvalidOpcode        Reason = 19
	ReasonInvalidStateProbe    Reason = 20
	ReasonIDNotUnique          Reason = 21
	ReasonMultiloadOverwritten Reason = 22
	ReasonStateTooShort        Reason = 23
	ReasonInternalError        Reason = 24
	ReasonFramingError         Reason = 25
)

var reasons = [...]struct{ name, meaning string }{
	ReasonStateNotFound:        {"STATE_NOT_FOUND", "the message refers to state that is not saved here"},
	ReasonCyclesExhausted:      {"CYCLES_EXHAUSTED", "the bytecode ran out of cycles"},
	ReasonUserRequested:        {"USER_REQUESTED", "the bytecode gave up"},
	ReasonSegfault:             {"SEGFAULT", "an address lies beyond the UDVM memory"},
	ReasonTooManyStateRequests: {"TOO_MANY_STATE_REQUESTS", "more than four requests to create state, or to free it"},
	ReasonInvalidStateIDLength: {"INVALID_STATE_ID_LENGTH", "a state identifier is not 6 to 20 octets long"},
	ReasonInvalidStatePriority: {"INVALID_STATE_PRIORITY", "state was to be created with priority 65535"},
	ReasonOutputOverflow:       {"OUTPUT_OVERFLOW", "the output is longer than 65536 octets"},
	ReasonStackUnderflow:       {"STACK_UNDERFLOW", "the stack is empty"},
	ReasonBadInputBitOrder:     {"BAD_INPUT_BITORDER", "input_bit_order is above 7"},
	ReasonDivByZero:            {"DIV_BY_ZERO", "division by zero"},
	ReasonSwitchValueTooHigh:   {"SWITCH_VALUE_TOO_HIGH", "SWITCH has no such branch"},
	ReasonTooManyBitsRequested: {"TOO_MANY_BITS_REQUESTED", "more than 16 bits were requested at once"},
	ReasonInvalidOperand:       {"INVALID_OPERAND", "an operand has a reserved encoding"},
	ReasonHuffmanNoMatch:       {"HUFFMAN_NO_MATCH", "the input matches no Huffman code"},
	ReasonMessageTooShort:      {"MESSAGE_TOO_SHORT", "the message ends within its header"},
	ReasonInvalidCodeLocation:  {"INVALID_CODE_LOCATION", "the bytecode's destination is 0"},
	ReasonBytecodesTooLarge: {"BYTECODES_TOO_LARGE",
		"the message and its bytecode do not fit the decompression memory"},
	ReasonInvalidOpcode:        {"INVALID_OPCODE", "no instruction has this opcode"},
	ReasonInvalidStateProbe:    {"INVALID_STATE_PROBE", "state_begin is set and state_length is not"},
	ReasonIDNotUnique:          {"ID_NOT_UNIQUE", "the partial identifier matches several items of state"},
	ReasonMultiloadOverwritten: {"MULTILOAD_OVERWRITTEN", "MULTILOAD would overwrite itself"},
	ReasonStateTooShort:        {"STATE_TOO_SHORT", "the bytecode reads beyond the end of an item of state"},
	ReasonInternalError:        {"INTERNAL_ERROR", "the decompressor met an internal error"},
	ReasonFramingError:         {"FRAMING_ERROR", "the record marking of the stream is broken"},
}

// String returns the name that RFC 4077 gives the reason, such as
// "STATE_NOT_FOUND", or else its decimal number.
func (r Reason) String() string {
	if r == 0 || int(r) >= len(reasons) {
		return strconv.Itoa(int(r))
	}
	return reasons[r].name
}

func (r Reason) meaning() string {
	if r == 0 || int(r) >= len(reasons) {
		return "unknown reason"
	}
	return reasons[r].meaning
}
