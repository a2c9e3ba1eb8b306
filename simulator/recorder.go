package simulator

import (
	"io"
	"math/rand/v2"
	"net/netip"
	"sync"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator/internal/packet"
)

// maxCapture bounds what a flood of ESP, which no step counts, can write.
const maxCapture = 4 * maxOctets

// A recorder writes a run's capture. A nil *recorder writes none.
type recorder struct {
	now func() time.Time

	mu          sync.Mutex
	connections map[[2]netip.AddrPort]bool // by client and server
	file        *pcapgo.NgWriter
	builder     packet.Builder
	size        int
	err         error
}

func newRecorder(w io.Writer, now func() time.Time) *recorder {
	if w == nil {
		return nil
	}
	r := &recorder{now: now, connections: map[[2]netip.AddrPort]bool{}}
	device := pcapgo.NgInterface{Name: "simulator", LinkType: layers.LinkTypeRaw, TimestampResolution: 9}
	options := pcapgo.NgWriterOptions{SectionInfo: pcapgo.NgSectionInfo{Application: "imscodec"}}
	r.file, r.err = pcapgo.NewNgWriterInterface(w, device, options)
	return r
}

// plain records a packet, unless it travels in ESP.
func (r *recorder) plain(p Packet) {
	if r == nil || p.Protected {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	there, back := [2]netip.AddrPort{p.Src, p.Dst}, [2]netip.AddrPort{p.Dst, p.Src}
	if p.Err != nil {
		delete(r.connections, there)
		delete(r.connections, back)
		return
	}
	if p.Transport == TCP && !r.connections[there] && !r.connections[back] {
		r.connections[there] = true
		r.handshake(p.Src, p.Dst)
	}
	for _, segment := range r.builder.Segments(p.Transport == TCP, p.Src, p.Dst, p.Data) {
		r.segment(p.Src, p.Dst, segment)
	}
}

// handshake makes one up. Without it, a reader would take a later connection
// between the same ports, as in the next run, for a retransmission.
func (r *recorder) handshake(client, server netip.AddrPort) {
	segments := r.builder.Handshake(client, server, rand.Uint32())
	r.segment(client, server, segments[0])
	r.segment(server, client, segments[1])
	r.segment(client, server, segments[2])
}

func (r *recorder) segment(src, dst netip.AddrPort, s esp.Segment) {
	r.write(packet.IP(src.Addr(), dst.Addr(), uint8(s.Protocol), s.Data))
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
