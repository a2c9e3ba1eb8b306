package dnsname

import (
	"bytes"

	"github.com/imscodec/imscodec/internal/wire"
)

const (
	maxTarget = 1<<14 - 1 // the greatest offset that a pointer holds
	// maxProbes keeps time linear when names were chosen to collide. Such
	// names are then compressed less.
	maxProbes = 64
)

// A Compressor writes the names of one message, ending each in a pointer to the
// longest suffix that was written before in the same case (RFC 1035 §4.1.4).
type Compressor struct {
	// Base is the place in the writer's buffer that pointers count from.
	Base int

	// An open-addressed set of suffixes: small, until that is half full.
	small [64]suffix
	large []suffix
	count int
}

// A suffix is a label in the message and the suffix that follows it. Both are
// given as the offset of a label's first octet, which is never 0: rest is 0
// for the root, and label is 0 in an empty slot.
type suffix struct{ label, rest uint16 }

// Write is the function [Write] with compression.
func (c *Compressor) Write(w *wire.Writer, field, name string) {
	start := len(w.Buf)
	if !write(w, field, name) {
		return
	}
	if at, target := c.learn(w.Buf[c.Base:], start-c.Base); at >= 0 {
		w.Buf = append(w.Buf[:c.Base+at], pointerBits|byte(target>>8), byte(target))
	}
}

// WriteWhole writes name without compression, but lets later names point to it.
func (c *Compressor) WriteWhole(w *wire.Writer, field, name string) {
	if start := len(w.Buf); write(w, field, name) {
		c.learn(w.Buf[c.Base:], start-c.Base)
	}
}

// learn notes the new suffixes of the whole name at message[start:]. It returns
// the offset of the longest known one, or -1, and where that stood before.
func (c *Compressor) learn(message []byte, start int) (at, target int) {
	var labels [MaxName / 2]uint8 // their offsets within the name
	n := 0
	for i := start; message[i] != 0; i += 1 + int(message[i]) {
		labels[n] = uint8(i - start)
		n++
	}
	at = -1
	for rest := uint16(0); n > 0; n-- {
		offset := start + int(labels[n-1])
		slot := c.find(message, offset, rest)
		switch {
		case slot == nil:
			return at, target
		case slot.label != 0:
			at, target, rest = offset, int(slot.label)-1, slot.label
		case offset > maxTarget:
			return at, target
		default:
			*slot = suffix{uint16(offset + 1), rest}
			rest = slot.label
			if c.count++; 2*c.count > len(c.slots()) {
				c.grow(message)
			}
		}
	}
	return at, target
}

func (c *Compressor) slots() []suffix {
	if c.large != nil {
		return c.large
	}
	return c.small[:]
}

// find returns the slot that holds or would hold the label at message[offset:]
// followed by rest, or nil if that takes too long.
func (c *Compressor) find(message []byte, offset int, rest uint16) *suffix {
	label := message[offset : offset+1+int(message[offset])]
	hash := uint32(rest) << 8
	for _, octet := range label {
		hash = hash*31 + uint32(octet)
	}
	hash = hash * 0x9E3779B1 >> 16 // Fibonacci hashing
	slots := c.slots()
	for probe := range uint32(maxProbes) {
		slot := &slots[(hash+probe)&uint32(len(slots)-1)]
		if slot.label == 0 || slot.rest == rest && bytes.HasPrefix(message[slot.label-1:], label) {
			return slot
		}
	}
	return nil
}

func (c *Compressor) grow(message []byte) {
	old := c.slots()
	c.large = make([]suffix, 4*len(old))
	for _, s := range old {
		if s.label == 0 {
			continue
		}
		if slot := c.find(message, int(s.label)-1, s.rest); slot != nil {
			*slot = s
		}
	}
}
