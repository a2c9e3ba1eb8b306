package input

import (
	"bytes"
	"errors"

	"github.com/imscodec/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/internal/saved"
	"github.com/imscodec/imscodec/sigcomp"
)

// decompress returns the saved messages, those that are SigComp replaced by the
// SIP in them, and whether there were any such.
func decompress(list []saved.Message) (messages []Message, compressed bool) {
	var observer sigcomp.Observer
	for _, m := range list {
		if m.Type != "" && m.Type != protocol.SIP || !sigcomp.IsCompressed(m.Data) {
			messages = append(messages, Message{Line: m.Line, Type: m.Type, Data: m.Data})
			continue
		}
		compressed = true
		link, records := sigcompRecords(m.Data)
		for _, wire := range records {
			result := Message{Type: protocol.SIP, Data: wire}
			switch plain, err := observer.Decompress(link, "", "", wire); {
			case err != nil:
				result.Err = err
			case plain.NACK != nil:
				result.Err = errors.New("the message is a SigComp NACK: " + plain.NACK.String())
			default:
				result.Data = plain.Data
			}
			messages = append(messages, result)
		}
	}
	return messages, compressed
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
