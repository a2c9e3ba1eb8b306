package simulator

import (
	"io"
	"net/netip"
	"sync"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/imscodec/imscodec/simulator/internal/packet"
)

// maxCapture bounds what a flood of ESP, which no step counts, can write.
const maxCapture = 4 * maxOctets

// A recorder writes a run's capture. A nil *recorder writes none.
type recorder struct {
	now func() time.Time

	mu      sync.Mutex
	file    *pcapgo.NgWriter
	builder packet.Builder
	size    int
	err     error
}

func newRecorder(w io.Writer, now func() time.Time) *recorder {
	if w == nil {
		return nil
	}
	r := &recorder{now: now}
	device := pcapgo.NgInterface{Name: "simulator", LinkType: layers.LinkTypeRaw, TimestampResolution: 9}
	options := pcapgo.NgWriterOptions{SectionInfo: pcapgo.NgSectionInfo{Application: "imscodec"}}
	r.file, r.err = pcapgo.NewNgWriterInterface(w, device, options)
	return r
}

// plain records a packet, unless it travels in ESP.
func (r *recorder) plain(p Packet) {
	if r == nil || p.Protected || p.Err != nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, segment := range r.builder.Segments(p.Transport == TCP, p.Src, p.Dst, p.Data) {
		r.write(packet.IP(p.Src.Addr(), p.Dst.Addr(), uint8(segment.Protocol), segment.Data))
	}
}

func (r *recorder) esp(src, dst netip.Addr, sealed []byte) {
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.write(packet.IP(src, dst, packet.ProtocolESP, sealed))
}

// write flushes each packet, so that the file is whole even after a kill.
func (r *recorder) write(data []byte) {
	if r.file == nil || r.err != nil || r.size > maxCapture {
		return
	}
	r.size += len(data)
	info := gopacket.CaptureInfo{Timestamp: r.now(), CaptureLength: len(data), Length: len(data)}
	if r.err = r.file.WritePacket(info, data); r.err == nil {
		r.err = r.file.Flush()
	}
}

func (r *recorder) close() error {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.err == nil {
		r.err = r.file.Flush()
	}
	r.file = nil
	return r.err
}
