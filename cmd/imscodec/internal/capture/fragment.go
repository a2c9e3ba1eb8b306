package capture

import (
	"bytes"
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

const (
	maxDatagram       = 1<<16 - 1
	maxDatagramMemory = 4 << 20

	fragmentUnit = 8
	// fragmentLife is how long a datagram waits for its fragments (RFC 8200 §4.5).
	fragmentLife = 60 * time.Second
)

// A fragment locates the payload of a packet in its datagram.
type fragment struct {
	id     uint32
	offset int
	more   bool
}

func (f fragment) isPart() bool { return f.more || f.offset > 0 }

type datagramKey struct {
	src, dst netip.Addr
	id       uint32
	protocol layers.IPProtocol // of IPv4 only
}

type datagram struct {
	started  time.Time
	protocol layers.IPProtocol
	data     []byte
	have     []bool // for each unit of data
	units    int    // how many of them are true
	ended    bool   // the last fragment has come
	sipFrame int    // that of a fragment that looks like SIP; the first one decides

	// A capture on several interfaces holds each fragment several times. Copies
	// that come after their datagram is complete start an echo of it, and
	// nothing is lost if that stays incomplete.
	copied, echo bool
	pieces       int
}

// dropDatagram counts a datagram that will not be completed.
func (d *dissector) dropDatagram(g *datagram) {
	if g.echo {
		d.skip(skipCopy, g.pieces)
		return
	}
	d.skip(skipFragments, 1)
	if g.sipFrame != 0 {
		d.unread(g.sipFrame)
	}
}

// reassemble adds a fragment to its datagram. If that is complete now, it
// becomes the payload of p.
func (d *dissector) reassemble(p *packet, f fragment) (complete bool, why reason) {
	if f.offset+len(p.payload) > maxDatagram || f.more && len(p.payload)%fragmentUnit != 0 {
		return false, skipMalformed
	}
	key := datagramKey{src: p.src, dst: p.dst, id: f.id}
	if p.src.Is4() {
		key.protocol = p.protocol
	}
	g, ok := d.datagrams.get(key)
	if ok && (d.time.Sub(g.started) > fragmentLife || g.contradicts(f, p.payload)) {
		d.dropDatagram(g) // its id is in use again
		ok = false
	}
	if !ok {
		g = &datagram{started: d.time}
	}
	if f.offset == 0 {
		g.protocol, g.sipFrame = p.protocol, 0
		if d.heldSIP(*p, len(p.payload)) {
			g.sipFrame = d.frame
		}
	} else if g.units == 0 && d.continuesSIP(*p) {
		g.sipFrame = d.frame
	}
	if !g.add(f, p.payload) {
		g.copied, why = true, skipCopy
	}
	if !g.ended || g.units < len(g.have) {
		d.datagrams.put(key, g, cap(g.data)+cap(g.have))
		return false, why
	}
	d.datagrams.remove(key)
	if g.copied {
		d.datagrams.put(key, &datagram{started: g.started, echo: true}, 0)
	}
	p.protocol, p.payload, p.ipv4 = g.protocol, g.data, nil
	return true, used
}

// contradicts reports whether a fragment cannot belong with those that came before.
func (g *datagram) contradicts(f fragment, b []byte) bool {
	if end := f.offset + len(b); g.ended && end > len(g.data) || !f.more && end < len(g.data) {
		return true
	}
	at := f.offset
	for unit := range slices.Chunk(b, fragmentUnit) {
		if i := at / fragmentUnit; i < len(g.have) && g.have[i] && !bytes.HasPrefix(g.data[at:], unit) {
			return true
		}
		at += fragmentUnit
	}
	return false
}

// add reports whether a fragment brought anything new.
func (g *datagram) add(f fragment, b []byte) bool {
	had := g.units
	end := f.offset + len(b)
	units := (end + fragmentUnit - 1) / fragmentUnit
	if end > len(g.data) {
		g.data = append(g.data, make([]byte, end-len(g.data))...)
		g.have = append(g.have, make([]bool, units-len(g.have))...)
	}
	copy(g.data[f.offset:], b)
	for i := f.offset / fragmentUnit; i < units; i++ {
		if !g.have[i] {
			g.have[i] = true
			g.units++
		}
	}
	g.ended = g.ended || !f.more
	if g.units > had {
		g.pieces++
	}
	return g.units > had
}
