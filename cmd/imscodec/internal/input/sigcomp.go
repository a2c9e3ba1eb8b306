package input

import (
	"bytes"
	"errors"
	"iter"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/sigcomp"
)

// An unpacker replaces the saved messages that are SigComp by the SIP in them.
type unpacker struct {
	// given is the user's type, or "".
	given    protocol.Type
	observer sigcomp.Observer
	// compressed is set once a message was SigComp.
	compressed bool
}

// all returns the messages one by one, since each may be thousands of times as long as its record.
func (u *unpacker) all(list iter.Seq[saved.Message]) iter.Seq[Message] {
	return func(yield func(Message) bool) {
		for m := range list {
			if !u.unpack(m, yield) {
				return
			}
		}
	}
}

// unpack yields what m holds, and reports whether to go on.
func (u *unpacker) unpack(m saved.Message, yield func(Message) bool) bool {
	plain := Message{Line: m.Line, Origins: m.Origins, Banner: m.Banner, Type: m.Type, Data: m.Data, Partial: m.Partial}
	if u.given != "" && u.given != protocol.SIP || !sigcomp.IsCompressed(m.Data) {
		return yield(plain)
	}
	link, records := sigcompRecords(m.Data)
	for wire := range records {
		inner := u.decompress(link, wire)
		// A DNS message may start as SigComp does, and short SigComp may
		// pass for DNS, so a detected type yields only to evidence.
		if !u.compressed && m.Type.IsBinary() && inner.Err != nil {
			return yield(plain)
		}
		u.compressed = true
		if !yield(inner) {
			return false
		}
	}
	return true
}

func (u *unpacker) decompress(link sigcomp.Link, wire []byte) Message {
	m := Message{Type: protocol.SIP, Data: wire}
	switch plain, err := u.observer.Decompress(link, "", "", wire); {
	case err != nil:
		m.Err = err
	case plain.NACK != nil:
		m.Err = errors.New("the message is a SigComp NACK: " + plain.NACK.String())
	default:
		m.Data = plain.Data
	}
	return m
}

// pieceSize is how much of a stream is split at once.
const pieceSize = 1 << 16

// sigcompRecords takes b for a stream if it ends in a delimiter (RFC 3320
// §4.2.2), and else for a datagram.
func sigcompRecords(b []byte) (sigcomp.Link, iter.Seq[[]byte]) {
	if !isStream(b) {
		return sigcomp.Link{}, slices.Values([][]byte{b})
	}
	return sigcomp.Link{Stream: true}, func(yield func([]byte) bool) {
		var splitter sigcomp.Splitter
		for piece := range slices.Chunk(b, pieceSize) {
			for _, record := range splitter.Split(piece) {
				if !yield(record) {
					return
				}
			}
		}
	}
}

func isStream(b []byte) bool {
	if !bytes.HasSuffix(b, []byte{0xff, 0xff}) {
		return false
	}
	var splitter sigcomp.Splitter
	records := 0
	for piece := range slices.Chunk(b, pieceSize) {
		records += len(splitter.Split(piece))
	}
	return records > 0 && splitter.Buffered() == 0
}
