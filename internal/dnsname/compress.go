package dnsname

import (
	"github.com/imscodec/imscodec/internal/wire"
)

const maxTarget = 1<<14 - 1 // the greatest offset that a pointer holds

// A Compressor writes the names of one message, ending each in a pointer to the
// longest suffix that was written before in the same case (RFC 1035 §4.1.4).
type Compressor struct {
	// Base is the place in the writer's buffer that pointers count from.
	Base int
	// Hint is about the number of labels that will be written, if that is known.
	Hint int

	// The offset of each suffix, by its text as it would be read. The first
	// few are in a list, which is all that most messages need. When that is
	// full, they move to a map.
	suffixes [16]string
	offsets  [16]uint16
	count    int
	many     map[string]uint16
}

// Write is the function [Write] with compression.
func (c *Compressor) Write(w *wire.Writer, field, name string) {
	if target, ok := c.find(name); ok {
		w.Uint16(pointerBits<<8 | target)
	} else if at, target, ok := c.learn(w, field, name); ok {
		w.Buf = w.Buf[:at]
		w.Uint16(pointerBits<<8 | target)
	}
}

// WriteWhole writes name without compression, but lets later names point to it.
func (c *Compressor) WriteWhole(w *wire.Writer, field, name string) { c.learn(w, field, name) }

// learn writes name in full and notes its new suffixes. If it has a known one,
// it returns the longest's place in the buffer, and where that stood before.
func (c *Compressor) learn(w *wire.Writer, field, name string) (at int, target uint16, ok bool) {
	at = len(w.Buf)
	name, plain := writePlain(w, name)
	if !plain {
		if !writeAny(w, field, name) {
			return 0, 0, false
		}
		name = string(appendEscaped(nil, w.Buf, at))
	}
	for w.Buf[at] != 0 {
		if target, ok := c.find(name); ok {
			return at, target, true
		}
		c.add(name, at-c.Base)
		n := int(w.Buf[at])
		at += 1 + n
		if !plain {
			n = labelEnd(name)
		}
		name = name[min(n+1, len(name)):]
	}
	return 0, 0, false
}

// labelEnd returns the length of the first label of text that was read.
func labelEnd(name string) (n int) {
	for ; n < len(name) && name[n] != '.'; n++ {
		if name[n] == '\\' {
			n++
		}
	}
	return n
}

func (c *Compressor) find(suffix string) (offset uint16, ok bool) {
	if c.many != nil {
		offset, ok = c.many[suffix]
		return offset, ok
	}
	for i, s := range c.suffixes[:c.count] {
		if len(s) == len(suffix) && s[0] == suffix[0] && s == suffix {
			return c.offsets[i], true
		}
	}
	return 0, false
}

func (c *Compressor) add(suffix string, offset int) {
	switch {
	case offset > maxTarget:
	case c.count < len(c.suffixes):
		c.suffixes[c.count], c.offsets[c.count] = suffix, uint16(offset)
		c.count++
	default:
		if c.many == nil {
			c.moveToMap()
		}
		c.many[suffix] = uint16(offset)
	}
}

// moveToMap makes the map at its final size, as growing it costs more than filling it.
func (c *Compressor) moveToMap() {
	const mostSuffixes = maxTarget / 2 // a label takes two octets or more
	c.many = make(map[string]uint16, min(max(c.Hint, 2*len(c.suffixes)), mostSuffixes))
	for i, suffix := range c.suffixes {
		c.many[suffix] = c.offsets[i]
	}
}
