package capture

import (
	"bytes"
	"hash/maphash"
)

const (
	maxChunkMemory = 8 << 20
	// maxChunks bounds the fragments of one message.
	maxChunks = 1024
)

// A chunkKey names a DATA chunk.
type chunkKey struct {
	flow
	tag, tsn uint32
}

// A chunk is a DATA chunk (RFC 9260 §3.3.1). It is remembered after its message
// is done, so that a retransmission is known.
type chunk struct {
	first, last bool
	hash        uint64
	frame       int
	data        []byte // nil once its message is done
}

// sctp hands on the user messages in a packet (RFC 9260 §3, RFC 4168).
func (d *dissector) sctp(p packet) reason {
	const header, chunkHeader, dataHeader, typeData, typeInterleaved = 12, 4, 16, 0, 64
	b := p.payload
	if len(b) < header {
		return skipMalformed
	}
	place, tag := d.place(p, "sctp", uint16At(b, 0), uint16At(b, 2)), uint32At(b, 4)
	why := skipSCTPControl
	for b = b[header:]; len(b) >= chunkHeader; b = b[min(align(uint16At(b, 2)), len(b)):] {
		length := uint16At(b, 2)
		if length < chunkHeader || length > len(b) || b[0] == typeData && length <= dataHeader {
			if showsSIP(b) {
				d.unread(d.frame)
			}
			return skipMalformed
		}
		switch b[0] {
		case typeData:
			key := chunkKey{flow{place.Src, place.Dst}, tag, uint32At(b, 4)}
			c := &chunk{first: b[1]&2 != 0, last: b[1]&1 != 0, frame: d.frame, data: b[dataHeader:length]}
			why = min(why, d.addChunk(place, key, c))
		case typeInterleaved:
			why = min(why, d.named(skipOther, "SCTP with interleaving"))
			if showsSIP(b[:length]) {
				d.unread(d.frame)
			}
		}
	}
	return why
}

func (d *dissector) addChunk(place Place, key chunkKey, c *chunk) reason {
	c.hash = maphash.Bytes(contentSeed, c.data)
	if old, ok := d.chunks.get(key); ok && old.hash == c.hash {
		return skipSCTPRepeated
	}
	c.data = bytes.Clone(c.data)
	d.chunks.put(key, c, len(c.data))

	after, ok := d.chunksTo(key, +1, func(c *chunk) bool { return c.last })
	if !ok {
		return used
	}
	before, ok := d.chunksTo(key, -1, func(c *chunk) bool { return c.first })
	if !ok {
		return used
	}
	var message []byte
	key.tsn -= uint32(before)
	for range before + 1 + after {
		part, _ := d.chunks.get(key)
		message, part.data = append(message, part.data...), nil
		key.tsn++
	}
	return d.message(place, message)
}

// chunksTo returns how many steps lead from a chunk to an end of its message, and
// whether all the chunks on the way are there.
func (d *dissector) chunksTo(key chunkKey, step int32, isEnd func(*chunk) bool) (int, bool) {
	for n := range maxChunks {
		c, ok := d.chunks.get(key)
		if !ok || c.data == nil {
			break
		}
		if isEnd(c) {
			return n, true
		}
		key.tsn += uint32(step)
	}
	return 0, false
}

// dropChunk counts a chunk whose message will not be completed.
func (d *dissector) dropChunk(c *chunk) {
	if c.data == nil {
		return
	}
	d.skip(skipSCTPFragment, 1)
	if showsSIP(c.data) {
		d.unread(c.frame)
	}
}
