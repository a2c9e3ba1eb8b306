package capture

import (
	"hash/maphash"
	"net/netip"
	"time"
)

const (
	// A packet without a serial number is a copy only within this time, which
	// is a tenth of the first wait before a retransmission (RFC 3261 §17.1.1.1).
	copyDelay = 50 * time.Millisecond
	// One with a serial number may have crossed a network between two captures.
	numberedCopyDelay = 400 * time.Millisecond
	// Once a sender has shown that it sends the very same packet again, a copy
	// must come as quickly as it does within one host.
	resentCopyDelay = 5 * time.Millisecond
	// At least this many of the latest messages are remembered.
	maxRecent = 4096
)

// A serial holds the numbers by which a sender tells its packets apart, or 0.
type serial struct {
	ip  uint32 // the identification of IPv4, or of IPv6 fragments
	esp uint32 // the sequence number
}

// A content is a message with its addresses.
type content struct {
	src, dst netip.AddrPort
	hash     uint64
}

type sighting struct {
	frame  int
	time   time.Time
	serial serial
	resent bool // an earlier packet had the same content and serial
}

// recent remembers the latest messages by the hash of their content, in two generations.
type recent struct{ young, old map[uint64]sighting }

var contentSeed = maphash.MakeSeed()

// original returns the frame of which m is a copy, or 0.
func (r *recent) original(m Message, s serial) int {
	key := maphash.Comparable(contentSeed, content{src: m.Src, dst: m.Dst, hash: maphash.Bytes(contentSeed, m.Data)})
	now := sighting{frame: m.Frame, time: m.Time, serial: s}
	first, ok := r.young[key]
	if !ok {
		first, ok = r.old[key]
	}
	if ok && now.copies(first) {
		return first.frame
	}
	now.resent = ok && now.serial == first.serial
	if len(r.young) == maxRecent {
		r.young, r.old = r.old, r.young
		clear(r.young)
	}
	if r.young == nil {
		r.young = make(map[uint64]sighting)
	}
	r.young[key] = now
	return 0
}

// copies reports whether s shows the packet of an earlier sighting of the same
// content. A host that ends ESP may capture a packet with it and without.
func (s sighting) copies(first sighting) bool {
	bothESP := s.serial.esp != 0 && first.serial.esp != 0
	if s.frame == first.frame || s.serial.ip != first.serial.ip || bothESP && s.serial.esp != first.serial.esp {
		return false
	}
	apart := s.time.Sub(first.time).Abs()
	switch {
	case first.resent:
		return !s.time.IsZero() && apart < resentCopyDelay
	case s.serial.ip != 0 || bothESP:
		return apart < numberedCopyDelay
	}
	return !s.time.IsZero() && apart < copyDelay
}
