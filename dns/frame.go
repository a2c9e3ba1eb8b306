package dns

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// AppendFrame appends an encoded message to dst as it is sent over TCP, after
// its length in two octets (RFC 1035 §4.2.2). It fails if that does not fit.
func AppendFrame(dst, message []byte) ([]byte, error) {
	if len(message) > maxMessageSize {
		return dst, tooLong(len(message))
	}
	return append(binary.BigEndian.AppendUint16(dst, uint16(len(message))), message...), nil
}

// ReadFrame reads one message from a TCP stream, and nothing beyond it, and
// returns it without its length. If the stream ends between messages the error
// is [io.EOF]; if within one, it wraps [diag.ErrTruncated].
func ReadFrame(r io.Reader) ([]byte, error) {
	var length [2]byte
	if n, err := io.ReadFull(r, length[:]); errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fault.Truncated(n, "", "expected a length of 2 octets, found the end of the stream")
	} else if err != nil {
		return nil, err
	}
	message := make([]byte, binary.BigEndian.Uint16(length[:]))
	if n, err := io.ReadFull(r, message); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fault.Truncated(len(length)+n, "",
			fmt.Sprintf("expected a message of %d octets, found the end of the stream after %d", len(message), n))
	} else if err != nil {
		return nil, err
	}
	return message, nil
}

func tooLong(size int) *diag.Error {
	return fault.TooLarge(diag.NoOffset, "",
		fmt.Sprintf("expected a message of at most %d octets, found %d", maxMessageSize, size))
}
