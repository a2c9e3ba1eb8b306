package udvm

// An Opcode is the first octet of an instruction.
type Opcode uint8

// The instruction set (RFC 3320 §9).
const (
	OpDecompressionFailure Opcode = iota
	OpAnd
	OpOr
	OpNot
	OpLShift
	OpRShift
	OpAdd
	OpSubtract
	OpMultiply
	OpDivide
	OpRemainder
	OpSortAscending
	OpSortDescending
	OpSHA1
	OpLoad
	OpMultiload
	OpPush
	OpPop
	OpCopy
	OpCopyLiteral
	OpCopyOffset
	OpMemset
	OpJump
	OpCompare
	OpCall
	OpReturn
	OpSwitch
	OpCRC
	OpInputBytes
	OpInputBits
	OpInputHuffman
	OpStateAccess
	OpStateCreate
	OpStateFree
	OpOutput
	OpEndMessage

	// OpcodeCount is the first value that is no instruction.
	OpcodeCount
)

// The kinds of operand, as RFC 3320 §8.5 marks them.
const (
	KindLiteral   = '#'
	KindReference = '$'
	KindMultitype = '%'
	KindAddress   = '@'
)

// A Syntax gives an instruction's name and the kinds of its operands.
type Syntax struct {
	Name  string
	Fixed string
	// Repeated follows as many times as the literal operand in Fixed says.
	Repeated string
}

// Syntax returns the syntax of an opcode below [OpcodeCount].
func (op Opcode) Syntax() *Syntax { return &syntaxes[op] }

// Kind returns the kind of operand i.
func (s *Syntax) Kind(i int) byte {
	if i < len(s.Fixed) {
		return s.Fixed[i]
	}
	return s.Repeated[(i-len(s.Fixed))%len(s.Repeated)]
}

var syntaxes = [OpcodeCount]Syntax{
	OpDecompressionFailure: {"DECOMPRESSION-FAILURE", "", ""},
	OpAnd:                  {"AND", "$%", ""},
	OpOr:                   {"OR", "$%", ""},
	OpNot:                  {"NOT", "$", ""},
	OpLShift:               {"LSHIFT", "$%", ""},
	OpRShift:               {"RSHIFT", "$%", ""},
	OpAdd:                  {"ADD", "$%", ""},
	OpSubtract:             {"SUBTRACT", "$%", ""},
	OpMultiply:             {"MULTIPLY", "$%", ""},
	OpDivide:               {"DIVIDE", "$%", ""},
	OpRemainder:            {"REMAINDER", "$%", ""},
	OpSortAscending:        {"SORT-ASCENDING", "%%%", ""},
	OpSortDescending:       {"SORT-DESCENDING", "%%%", ""},
	OpSHA1:                 {"SHA-1", "%%%", ""},
	OpLoad:                 {"LOAD", "%%", ""},
	OpMultiload:            {"MULTILOAD", "%#", "%"},
	OpPush:                 {"PUSH", "%", ""},
	OpPop:                  {"POP", "%", ""},
	OpCopy:                 {"COPY", "%%%", ""},
	OpCopyLiteral:          {"COPY-LITERAL", "%%$", ""},
	OpCopyOffset:           {"COPY-OFFSET", "%%$", ""},
	OpMemset:               {"MEMSET", "%%%%", ""},
	OpJump:                 {"JUMP", "@", ""},
	OpCompare:              {"COMPARE", "%%@@@", ""},
	OpCall:                 {"CALL", "@", ""},
	OpReturn:               {"RETURN", "", ""},
	OpSwitch:               {"SWITCH", "#%", "@"},
	OpCRC:                  {"CRC", "%%%@", ""},
	OpInputBytes:           {"INPUT-BYTES", "%%@", ""},
	OpInputBits:            {"INPUT-BITS", "%%@", ""},
	OpInputHuffman:         {"INPUT-HUFFMAN", "%@#", "%%%%"},
	OpStateAccess:          {"STATE-ACCESS", "%%%%%%", ""},
	OpStateCreate:          {"STATE-CREATE", "%%%%%", ""},
	OpStateFree:            {"STATE-FREE", "%%", ""},
	OpOutput:               {"OUTPUT", "%%", ""},
	OpEndMessage:           {"END-MESSAGE", "%%%%%%%", ""},
}
