package capture

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
)

const maxWebSocketMessage = 1 << 20

// The opcodes (RFC 6455 §5.2).
const (
	opcodeContinuation = 0
	opcodeText         = 1
	opcodeBinary       = 2
	opcodeClose        = 8
	opcodePong         = 10
)

// A webSocketFrame is the header of a frame (RFC 6455 §5.2).
type webSocketFrame struct {
	final, deflated bool
	opcode          byte
	mask            []byte // or empty
	start, end      int    // of the payload
}

// readWebSocketFrame reads the header that b starts with. Its start is 0 if b is too
// short to tell. It reports false for what is no frame, or beyond the limit.
func readWebSocketFrame(b []byte) (h webSocketFrame, ok bool) {
	const final, deflated, reserved, masked = 0x80, 0x40, 0x30, 0x80
	if len(b) < 2 {
		return h, true
	}
	h = webSocketFrame{final: b[0]&final != 0, deflated: b[0]&deflated != 0, opcode: b[0] & 0x0f}
	if b[0]&reserved != 0 || h.opcode > opcodeBinary && h.opcode < opcodeClose || h.opcode > opcodePong {
		return h, false
	}
	length, lengthSize, maskSize := uint64(b[1]&^masked), 0, 0
	switch length {
	case 126:
		lengthSize = 2
	case 127:
		lengthSize = 8
	}
	if b[1]&masked != 0 {
		maskSize = 4
	}
	start := 2 + lengthSize + maskSize
	switch {
	case len(b) < start:
		return h, true
	case lengthSize == 2:
		length = uint64(uint16At(b, 2))
	case lengthSize == 8:
		length = binary.BigEndian.Uint64(b[2:])
	}
	if length > maxWebSocketMessage {
		return h, false
	}
	h.mask, h.start, h.end = b[start-maskSize:start], start, start+int(length)
	return h, true
}

// appendPayload appends what b holds of the frame's payload, unmasked (RFC 6455 §5.3).
func (h webSocketFrame) appendPayload(dst, b []byte) []byte {
	from := len(dst)
	dst = append(dst, b[h.start:min(h.end, len(b))]...)
	if len(h.mask) > 0 {
		for i := range dst[from:] {
			dst[from+i] ^= h.mask[i%len(h.mask)]
		}
	}
	return dst
}

// cutWebSocketHandshake returns what follows either half of the opening handshake
// (RFC 6455 §4), if b starts with one.
func cutWebSocketHandshake(b []byte) (frames []byte, ok bool) {
	if !bytes.HasPrefix(b, []byte("GET ")) && !bytes.HasPrefix(b, []byte("HTTP/1.1 101")) {
		return nil, false
	}
	head, frames, ok := bytes.Cut(b, []byte("\r\n\r\n"))
	return frames, ok && strings.EqualFold(siptext.Header(head, "Upgrade"), "websocket")
}

// startsWebSocketSIP reports whether b starts with a frame that starts a SIP
// message. So a stream is found without its handshake, and again after a gap.
func startsWebSocketSIP(b []byte) bool {
	const enough = 512
	h, ok := readWebSocketFrame(b)
	if !ok || h.start == 0 || h.opcode != opcodeText && h.opcode != opcodeBinary || h.deflated {
		return false
	}
	return siptext.Starts(h.appendPayload(nil, b[:min(len(b), enough)]))
}

// A webSocketCutter reads SIP over WebSocket (RFC 7118 §4.2).
type webSocketCutter struct {
	buf      []byte // the start of a frame
	message  []byte // the fragments so far
	deflated bool
	window   []byte // the latest inflated octets
}

func (c *webSocketCutter) memory() int { return cap(c.buf) + cap(c.message) + cap(c.window) }

func (c *webSocketCutter) write(f *framer, b []byte) (rest []byte, ok bool) {
	f.name = "WebSocket"
	c.buf = append(c.buf, b...)
	length := len(c.buf)
	for len(c.buf) > 0 {
		h, ok := readWebSocketFrame(c.buf)
		if !ok || len(c.message)+h.end-h.start > maxWebSocketMessage {
			if f.isSIP {
				f.unfinished()
			}
			return c.buf, false
		}
		if h.start == 0 || h.end > len(c.buf) {
			break
		}
		if h.opcode < opcodeClose {
			c.add(f, h)
		}
		c.buf = c.buf[h.end:]
	}
	c.buf = remainder(c.buf, length)
	return nil, true
}

// add takes the data frame that buf starts with.
func (c *webSocketCutter) add(f *framer, h webSocketFrame) {
	if h.opcode != opcodeContinuation {
		c.drop(f, c.message)
		c.message, c.deflated = nil, h.deflated
	}
	c.message = h.appendPayload(c.message, c.buf)
	if !h.final {
		return
	}
	message, ok := c.message, true
	if c.deflated {
		message, ok = c.inflate(message)
	}
	switch {
	case !ok:
		c.drop(f, c.message)
	case siptext.Resembles(message):
		f.isSIP = true
		f.place.Transport = "ws"
		f.emit(protocol.SIP, message)
	case isKeepAlive(message):
		f.d.skip(skipKeepAlive, 1)
	default:
		f.skip(message)
	}
	c.message = nil
}

// inflate undoes permessage-deflate, whose messages may refer to those before
// them (RFC 7692 §7.2.2).
func (c *webSocketCutter) inflate(b []byte) ([]byte, bool) {
	const windowSize = 32 << 10
	const flushAndEnd = "\x00\x00\xff\xff" + "\x01\x00\x00\xff\xff"
	r := flate.NewReaderDict(bytes.NewReader(append(b, flushAndEnd...)), c.window)
	plain, err := io.ReadAll(io.LimitReader(r, maxWebSocketMessage+1))
	if err != nil || len(plain) > maxWebSocketMessage {
		return nil, false
	}
	all := append(c.window, plain...)
	c.window = slices.Clone(all[max(len(all)-windowSize, 0):])
	return plain, true
}

// drop counts a message that cannot be finished.
func (c *webSocketCutter) drop(f *framer, part []byte) {
	if len(part) > 0 && (f.isSIP || showsSIP(part)) {
		f.unfinished()
	} else {
		f.skip(part)
	}
}

func (c *webSocketCutter) stop(f *framer) (rest []byte) {
	if h, _ := readWebSocketFrame(c.buf); h.start > 0 && h.opcode < opcodeClose {
		c.message = h.appendPayload(c.message, c.buf)
	}
	c.drop(f, c.message)
	return nil
}
