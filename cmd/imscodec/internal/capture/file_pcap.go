package capture

import (
	"encoding/binary"
	"fmt"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

const pcapHeaderLength = 24

// A pcapVariant is one of the forms of pcap.
type pcapVariant struct {
	magic  uint32
	unit   time.Duration // of the fraction of a second
	header int           // the length of a record's header
}

var pcapVariants = []pcapVariant{
	{0xa1b2c3d4, time.Microsecond, 16},
	{0xa1b23c4d, time.Nanosecond, 16},
	{0xa1b2cd34, time.Microsecond, 24}, // "modified", which some home routers write
}

func pcapVariantIndex(head []byte) int {
	return slices.IndexFunc(pcapVariants, func(v pcapVariant) bool { return orderOf(head, v.magic) != nil })
}

func isPcap(head []byte) bool { return pcapVariantIndex(head) >= 0 }

type pcapFile struct {
	*source
	pcapVariant
	order binary.ByteOrder
	link  layers.LinkType
}

func openPcap(in *source) (file, error) {
	b := in.take(pcapHeaderLength)
	if len(b) < pcapHeaderLength {
		return nil, errHeader
	}
	f := &pcapFile{source: in, pcapVariant: pcapVariants[pcapVariantIndex(b)]}
	f.order = orderOf(b, f.magic)
	if major := f.order.Uint16(b[4:]); major != 2 {
		return nil, fmt.Errorf("the capture is in version %d of pcap, and only version 2 is read", major)
	}
	f.link = layers.LinkType(f.order.Uint32(b[20:]) & 0xffff) // the rest describes the FCS
	return f, nil
}

// A pcapRecord is the header of a record.
type pcapRecord struct {
	seconds, fraction  int64
	captured, original int64
}

// isPossible holds of every record that Wireshark reads, but for a run of zeros.
func (r pcapRecord) isPossible() bool { return r != pcapRecord{} && r.captured <= maxFrame }

// isUsual holds of nearly every record, and of few other octets.
func (r pcapRecord) isUsual() bool {
	return 0 < r.captured && r.captured <= r.original && r.original <= maxFrame && r.fraction < int64(time.Second)
}

// record returns the header at an offset, and whether the file is long enough for it.
func (f *pcapFile) record(offset int) (pcapRecord, bool) {
	b := f.peek(offset + f.header)
	if len(b) < offset+f.header {
		return pcapRecord{}, false
	}
	field := func(i int) int64 { return int64(f.order.Uint32(b[offset+4*i:])) }
	return pcapRecord{field(0), field(1), field(2), field(3)}, true
}

func (f *pcapFile) length(r pcapRecord) int { return f.header + int(r.captured) }

func (f *pcapFile) next() (frame, error) {
	r, ok := f.record(0)
	if !ok || !f.isSound(r) {
		return frame{}, f.resume(!ok || r.isUsual(), f.startsRecord)
	}
	return frame{
		link: f.link, order: f.order, time: time.Unix(r.seconds, r.fraction*int64(f.unit)).UTC(),
		data: f.take(f.length(r))[f.header:], snapped: r.captured < r.original,
	}, nil
}

// isSound reports whether the next record's length can be trusted: its two
// lengths agree, or another record or the end of the file follows it.
func (f *pcapFile) isSound(r pcapRecord) bool {
	if !r.isPossible() || len(f.peek(f.length(r))) < f.length(r) {
		return false
	}
	if r.captured == r.original {
		return true
	}
	after, ok := f.record(f.length(r))
	if !ok {
		return r.isUsual() || f.endsAt(f.length(r))
	}
	// A clock may step, so closeness in time is asked for only where a length is odd.
	return r.isUsual() && after.isUsual() || after.isPossible() && after.isNear(r)
}

func (f *pcapFile) endsAt(offset int) bool { return len(f.peek(offset+1)) == offset }

func (r pcapRecord) isNear(other pcapRecord) bool {
	const month = 31 * 24 * 60 * 60
	return max(r.seconds-other.seconds, other.seconds-r.seconds) < month
}

// startsRecord is the test for a record after damage, where most octets are none. It
// asks for two records that are close in time, or for the last one.
func (f *pcapFile) startsRecord() bool {
	r, _ := f.record(0)
	if !r.isUsual() {
		return false
	}
	after, ok := f.record(f.length(r))
	if !ok {
		return f.endsAt(f.length(r))
	}
	return after.isUsual() && after.isNear(r)
}
