package sigcomp

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/fault"
)

// Compress compresses a message for a datagram transport. With compartment ""
// the message is self-contained and creates no state.
func (e *Endpoint) Compress(compartment string, plain []byte) ([]byte, error) {
	return e.CompressOn(Link{}, compartment, plain)
}

// CompressOn is [Endpoint.Compress] for any link. So far it sends the text
// under the uncompressed bytecode of RFC 4896 §11.
func (e *Endpoint) CompressOn(link Link, _ string, plain []byte) ([]byte, error) {
	if e.invalid != nil {
		return nil, e.invalid
	}
	h := header{destination: 1, code: []byte{0x1c, 0x01, 0x86, 0x09, 0x22, 0x86, 0x01, 0x16, 0xf9, 0x23}, input: plain}
	if len(plain) > MaxSize || link.udvmMemory(e.config.Peer, h.size()) < 192 {
		return nil, fault.TooLarge(0, "", fmt.Sprintf("%d octets do not fit the peer's memory", len(plain)))
	}
	return link.frame(h.marshal()), nil
}
