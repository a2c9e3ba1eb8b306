package sigcomp

import (
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/sigcomp/internal/asm"
)

// Disassemble describes a message without running it: its header as comments,
// then any bytecode that it uploads, in the assembly language of RFC 4464 §3.
// Each line ends with its address. What no constant jump reaches is shown as
// data. The result is printable ASCII, and its layout is for people.
//
// Its errors are those of [Endpoint.DecompressOn] for a broken header.
func Disassemble(link Link, wire []byte) (string, error) {
	env, err := open(link, wire)
	if err != nil {
		return "", err
	}
	if env.failure != nil {
		return "", env.failure
	}
	var out strings.Builder
	fmt.Fprintf(&out, "; SigComp message of %d octets\n", len(env.message))
	if env.feedback != nil {
		fmt.Fprintf(&out, "; returned feedback item %x\n", env.feedback)
	}
	switch {
	case env.isNACK:
		nack := parseNACK(env.input)
		fmt.Fprintf(&out, "; NACK for the message with SHA-1 %x\n; %s\n", nack.Hash, nack)
	case env.stateID != nil:
		fmt.Fprintf(&out, "; starts from state %x, with %d octets of input\n", env.stateID, len(env.input))
	default:
		fmt.Fprintf(&out, "; uploads %d octets of bytecode, with %d octets of input\n", len(env.code), len(env.input))
		out.WriteString(asm.Disassemble(env.code, env.codeAddress()))
	}
	return out.String(), nil
}
