package capture

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"net/netip"
	"slices"
	"time"
)

const (
	tcpLength = 20

	flagFIN = 0x01
	flagSYN = 0x02
	flagRST = 0x04
	flagACK = 0x10
	flagURG = 0x20

	maxStreamMemory = 8 << 20
	// A stream stops waiting for a missing segment when it holds this many
	// later ones, or this much of them.
	maxEarlySegments = 1024
	maxEarlyOctets   = 2 << 20
	// segmentMemory is about what a waiting segment takes, beside its data.
	segmentMemory = 128
	// A segment that is farther than this from the expected one belongs to a
	// new connection between the same ports.
	maxWindow = 16 << 20
)

// A flow is one direction of a connection.
type flow struct{ src, dst netip.AddrPort }

type segment struct {
	seq   uint32
	data  []byte
	fin   bool
	frame int
	time  time.Time
	spi   uint32
	fault *Place // if its ESP packet has a wrong ICV
}

// A stream puts the segments of a flow in order, for its framer.
type stream struct {
	framer
	first, next uint32    // sequence numbers
	early       []segment // beyond next, in order
	earlyOctets int
}

// tcpHeaderLength returns the length of the TCP header in b, or 0.
func tcpHeaderLength(b []byte) int {
	if len(b) < tcpLength {
		return 0
	}
	if n := int(b[12]>>4) * 4; n >= tcpLength && n <= len(b) {
		return n
	}
	return 0
}

// tcp follows RFC 9293 §3.1.
func (d *dissector) tcp(p packet) reason {
	b := p.payload
	header := tcpHeaderLength(b)
	if header == 0 {
		return skipMalformed
	}
	place, flags := d.place(p, "tcp", uint16At(b, 0), uint16At(b, 2)), b[13]
	seg := segment{
		seq: binary.BigEndian.Uint32(b[4:]), data: b[header:], fin: flags&flagFIN != 0,
		frame: d.frame, time: d.time, spi: p.spi,
	}
	if flags&flagSYN != 0 {
		seg.seq++
	}
	if reverse, ok := d.streams.get(flow{place.Dst, place.Src}); ok && flags&flagACK != 0 {
		reverse.acknowledged(binary.BigEndian.Uint32(b[8:]))
	}
	key := flow{place.Src, place.Dst}
	s, ok := d.streams.get(key)
	if ok && flags&flagRST != 0 && seg.seq == s.next {
		s.close()
	}
	if flags&flagRST != 0 || len(seg.data) == 0 && flags&(flagSYN|flagFIN) == 0 {
		return skipEmpty
	}

	if ok && (flags&flagSYN != 0 && seg.seq != s.first || max(s.ahead(seg.seq), -s.ahead(seg.seq)) > maxWindow) {
		s.abandon()
		ok = false
	}
	if !ok {
		s = &stream{framer: newFramer(d, place, flags&flagSYN != 0), first: seg.seq, next: seg.seq}
	}
	why := s.add(seg)
	d.streams.put(key, s, s.memory())
	return why
}

// appendToStream takes the next octets of a stream whose segments were not captured.
func (d *dissector) appendToStream(place Place, b []byte) reason {
	key := flow{place.Src, place.Dst}
	s, ok := d.streams.get(key)
	if !ok {
		s = &stream{framer: newFramer(d, place, false)}
	}
	why := s.add(segment{seq: s.next, data: b, frame: place.Frame, time: place.Time})
	d.streams.put(key, s, s.memory())
	return why
}

func (s *stream) memory() int { return s.framer.memory() + s.earlyOctets + cap(s.early)*segmentMemory }

// ahead returns how far a sequence number is beyond the expected one.
func (s *stream) ahead(seq uint32) int64 { return int64(int32(seq - s.next)) }

func (s *stream) add(seg segment) reason {
	why := used
	if len(seg.data) == 0 {
		why = skipEmpty
	} else if s.ahead(seg.seq)+int64(len(seg.data)) <= 0 {
		why = skipRepeated
	}
	if s.ahead(seg.seq) <= 0 {
		if why == used {
			seg.fault = s.d.takeFault()
		}
		s.deliver(seg)
		s.drain()
		return why
	}
	at, found := slices.BinarySearchFunc(s.early, seg.seq,
		func(held segment, seq uint32) int { return int(int32(held.seq - seq)) })
	if found && why == used && len(s.early[at].data) >= len(seg.data) {
		return skipRepeated
	}
	if why == used {
		seg.fault = s.d.takeFault()
	}
	seg.data = bytes.Clone(seg.data)
	s.early = slices.Insert(s.early, at, seg)
	for s.earlyOctets += len(seg.data); len(s.early) > maxEarlySegments || s.earlyOctets > maxEarlyOctets; {
		s.skipGap()
	}
	return why
}

// deliver passes on what is new in a segment that does not start beyond next.
func (s *stream) deliver(seg segment) {
	if seg.frame > s.place.Frame {
		s.place.Frame, s.place.Time, s.place.SPI = seg.frame, seg.time, seg.spi
	}
	if seen := -s.ahead(seg.seq); seen < int64(len(seg.data)) {
		s.next += uint32(len(seg.data[seen:]))
		s.fault = cmp.Or(s.fault, seg.fault)
		s.write(seg.data[seen:])
	}
	if seg.fin && seg.seq+uint32(len(seg.data)) == s.next {
		s.close()
	}
}

func (s *stream) drain() {
	done := 0
	for ; done < len(s.early) && s.ahead(s.early[done].seq) <= 0; done++ {
		s.earlyOctets -= len(s.early[done].data)
		s.deliver(s.early[done])
	}
	s.early = slices.Delete(s.early, 0, done)
	if len(s.early) == 0 {
		s.early = nil
	}
}

// acknowledged gives up on what the receiver has and the capture lacks.
func (s *stream) acknowledged(ack uint32) {
	for len(s.early) > 0 && s.ahead(ack) >= s.ahead(s.early[0].seq) {
		s.skipGap()
	}
}

func (s *stream) skipGap() {
	s.d.skip(skipGap, 1)
	s.interrupt()
	s.next = s.early[0].seq
	s.drain()
}

// abandon makes the most of a stream that gets no more segments.
func (s *stream) abandon() {
	for len(s.early) > 0 {
		s.skipGap()
	}
	s.interrupt()
}
