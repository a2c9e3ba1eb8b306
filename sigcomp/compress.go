package sigcomp

import (
	"crypto/sha1"
	"fmt"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sigcomp/internal/lz"
	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

// Compress compresses a message for a datagram transport. It does not keep plain.
//
// In a compartment, a message builds on the earlier ones and carries the
// feedback that the peer asked for. Send messages in the order in which they were
// compressed, and compress a retransmission anew (RFC 5049 §8). With compartment
// "" the message is self-contained and creates no state, as on an unprotected port.
//
// A message that passes [MaxSize], or does not fit the peer's memory, gives a
// [*diag.Error] that wraps [diag.ErrTooLarge].
func (e *Endpoint) Compress(compartment string, plain []byte) ([]byte, error) {
	return e.CompressOn(Link{}, compartment, plain)
}

// CompressOn is [Endpoint.Compress] for any link. For a stream, the result is
// escaped and delimited.
func (e *Endpoint) CompressOn(link Link, compartment string, plain []byte) ([]byte, error) {
	if err := e.ready(); err != nil {
		return nil, err
	}
	if len(plain) > MaxSize {
		return nil, fault.TooLarge(MaxSize, "",
			fmt.Sprintf("message is longer than the %d octets that SigComp allows", MaxSize))
	}
	out := outgoing{
		link: link, plain: plain, local: e.config.Local, peer: e.config.Peer, scratch: e.scratch.Get().(*scratch),
	}
	defer e.scratch.Put(out.scratch)
	if (compartment == "" || link.Unprotected) && e.insertState.Load() {
		out.mode = lz.ModeNeedlessState
	}
	var message []byte
	if compartment == "" {
		message = out.selfContained()
	} else {
		message = e.compressIn(compartment, &out)
	}
	if message == nil {
		return nil, fault.TooLarge(0, "", fmt.Sprintf(
			"%d octets do not compress enough for a datagram to a peer with %d octets of decompression memory",
			len(plain), out.peer.DecompressionMemorySize))
	}
	return link.frame(message), nil
}

// InsertStateCreation starts or stops putting a STATE-CREATE instruction into the
// messages that must not have one: those for compartment "" or an unprotected
// link. A conforming peer fails to decompress them. This is
// GenerateSigCompDecompFail of TS 34.229-3, with the mechanism stateCreation.
func (e *Endpoint) InsertStateCreation(on bool) { e.insertState.Store(on) }

func (e *Endpoint) compressIn(name string, out *outgoing) []byte {
	sharing := e.config.SharedState && !out.link.Unprotected
	if sharing && len(out.plain) > 0 && len(out.plain) < MaxSize {
		out.shared = state.Text(append([]byte(nil), out.plain...))
	}
	e.mu.Lock()
	c := e.compartment(name)
	if out.shared != nil && !c.states.Share(out.shared) {
		out.shared = nil
	}
	e.mu.Unlock()

	message, number := c.compressor.compress(out, sharing)
	if message != nil {
		hash := sha1.Sum(message)
		e.mu.Lock()
		e.remember(c, hash, number)
		e.mu.Unlock()
	}
	return message
}

// An outgoing is a message on its way through the compressor.
type outgoing struct {
	link        Link
	plain       []byte
	local, peer Parameters
	feedback    []byte      // the item to return
	mode        lz.Mode     // for a self-contained message
	shared      *state.Item // to announce
	*scratch
}

// A scratch is the working memory of one call.
type scratch struct {
	empty lz.History
	input []byte
}

// upload returns the header of a message that carries its program.
func (o *outgoing) upload(p *lz.Program, input []byte) header {
	return header{
		feedback:    o.feedback,
		code:        p.Code(o.local.resources(), byte(o.local.Version)),
		destination: byte(p.Origin()/codeAlignment - 1),
		input:       input,
	}
}

// fits reports whether the peer has the memory to run p on a message.
func (o *outgoing) fits(p *lz.Program, h *header) bool {
	return p.Memory <= o.link.udvmMemory(o.peer, h.size())
}

// verbatimSize returns the length of the message without compression.
func (o *outgoing) verbatimSize() int {
	return 3 + len(o.feedback) + lz.Verbatim(o.mode).Size() + len(o.plain)
}

// verbatim returns the message without compression, or nil if it does not fit.
func (o *outgoing) verbatim() []byte {
	p := lz.Verbatim(o.mode)
	h := o.upload(p, o.plain)
	if o.fits(p, &h) {
		return h.marshal()
	}
	return nil
}

// selfContained returns a message that uses no state but the dictionary, or nil
// if none fits.
func (o *outgoing) selfContained() []byte {
	// A long datagram leaves less memory, so try shorter buffers in turn.
	for memory := min(o.peer.DecompressionMemorySize/2, lz.MaxMemory); memory >= lz.MinMemory; memory /= 2 {
		p := lz.Compressing(o.mode, memory)
		o.empty.Reset(p)
		o.input = o.empty.Append(o.input[:0], o.plain, o.peer.CyclesPerBit)
		h := o.upload(p, o.input)
		if h.size() >= o.verbatimSize() {
			break
		}
		if o.fits(p, &h) {
			return h.marshal()
		}
	}
	return o.verbatim()
}
