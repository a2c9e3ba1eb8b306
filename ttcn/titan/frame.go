package titan

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/imscodec/imscodec/diag"
)

// A frame is a length and that many octets, which hold items. An item is a length
// and that many octets too. Each length has lengthSize octets, in network order.
const lengthSize = 4

// maxFrame bounds a frame, as it does in the shim. The longest message has 1 MiB,
// and its JSON form may be some tens of times that.
const maxFrame = 64 << 20

// maxItems lies above the name and the arguments of every function.
const maxItems = 16

// readFrame returns the items of the next frame, or io.EOF if there is none.
func readFrame(r io.Reader) ([][]byte, error) {
	var length [lengthSize]byte
	if _, err := io.ReadFull(r, length[:]); err != nil {
		return nil, cutShort(err)
	}
	size := int64(binary.BigEndian.Uint32(length[:]))
	if size > maxFrame {
		return nil, fmt.Errorf("%w: a frame of %d octets passes the limit of %d", diag.ErrTooLarge, size, maxFrame)
	}
	// The buffer grows with what arrives, and not with what the length claims.
	var frame bytes.Buffer
	frame.Grow(int(min(size, 16<<10)) + bytes.MinRead)
	_, err := io.CopyN(&frame, r, size)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, cutShort(err)
	}
	return splitItems(frame.Bytes())
}

func cutShort(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w: the input ends within a frame", diag.ErrTruncated)
	}
	return err
}

func splitItems(frame []byte) ([][]byte, error) {
	var items [][]byte
	for len(frame) > 0 {
		if len(items) == maxItems {
			return nil, fmt.Errorf("%w: a frame has more than %d items", diag.ErrTooLarge, maxItems)
		}
		if len(frame) < lengthSize || int64(binary.BigEndian.Uint32(frame)) > int64(len(frame)-lengthSize) {
			return nil, fmt.Errorf("%w: an item passes the end of its frame", diag.ErrSyntax)
		}
		end := lengthSize + int(binary.BigEndian.Uint32(frame))
		items, frame = append(items, frame[lengthSize:end]), frame[end:]
	}
	return items, nil
}

func appendFrame(dst []byte, items ...[]byte) []byte {
	size := 0
	for _, item := range items {
		size += lengthSize + len(item)
	}
	dst = binary.BigEndian.AppendUint32(dst, uint32(size))
	for _, item := range items {
		dst = append(binary.BigEndian.AppendUint32(dst, uint32(len(item))), item...)
	}
	return dst
}
