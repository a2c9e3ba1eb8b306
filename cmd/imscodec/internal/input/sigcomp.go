package input

import (
	"bytes"
	"errors"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/sigcomp"
)

// decompress returns the saved messages, those that are SigComp replaced by the
// SIP in them, and whether there were any such. The type is the user's, or "".
func decompress(list []saved.Message, given protocol.Type) (messages []Message, compressed bool) {
	var observer sigcomp.Observer
	for _, m := range list {
		if (given == "" || given == protocol.SIP) && sigcomp.IsCompressed(m.Data) {
			// A DNS message may start as SigComp does, and short SigComp may
			// pass for DNS, so a detected type yields only to evidence.
			if inner := unpack(&observer, m.Data); compressed || !m.Type.IsBinary() || inner[0].Err == nil {
				messages, compressed = append(messages, inner...), true
				continue
			}
		}
		messages = append(messages, Message{Line: m.Line, Type: m.Type, Data: m.Data})
	}
	return messages, compressed
}

// unpack returns the one or more messages of a datagram or a stream.
func unpack(observer *sigcomp.Observer, b []byte) (messages []Message) {
	link, records := sigcompRecords(b)
	for _, wire := range records {
		m := Message{Type: protocol.SIP, Data: wire}
		switch plain, err := observer.Decompress(link, "", "", wire); {
		case err != nil:
			m.Err = err
		case plain.NACK != nil:
			m.Err = errors.New("the message is a SigComp NACK: " + plain.NACK.String())
		default:
			m.Data = plain.Data
		}
		messages = append(messages, m)
	}
	return messages
}

// sigcompRecords takes b for a stream if it ends in a delimiter (RFC 3320
// §4.2.2), and else for a datagram.
func sigcompRecords(b []byte) (sigcomp.Link, [][]byte) {
	if bytes.HasSuffix(b, []byte{0xff, 0xff}) {
		var splitter sigcomp.Splitter
		if records := splitter.Split(b); len(records) > 0 && splitter.Buffered() == 0 {
			return sigcomp.Link{Stream: true}, records
		}
	}
	return sigcomp.Link{}, [][]byte{b}
}
