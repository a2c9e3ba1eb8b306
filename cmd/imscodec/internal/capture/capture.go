// Package capture finds the messages of an IMS test system in a packet capture.
//
// It streams: what it holds of unfinished datagrams and TCP streams is bounded,
// and whatever it passes over is counted in a [Summary].
package capture

import (
	"errors"
	"io"
	"net/netip"
	"slices"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sigcomp"
)

// A Place says when and between whom a message travelled.
type Place struct {
	// Frame counts from 1. It is the frame that completed the message.
	Frame int
	Time  time.Time
	// Src and Dst are those inside any tunnel. Their ports are 0 if Transport is "ip".
	Src, Dst netip.AddrPort
	// Transport is "udp", "tcp", "sctp", "ws", "tls" or "ip".
	Transport string
	// SigComp is set if the message was compressed.
	SigComp bool
	// SPI is that of the ESP packet that held the message, or 0 if there was none.
	SPI uint32
	// Exported is set if a program that had decrypted the message wrote it down:
	// HEP, exported PDUs and SCAT. Then an SPI of 0 does not show that there was no ESP.
	Exported bool
	// CopyOf is the frame of the original, if the same packet was captured twice,
	// and else 0. A retransmission is no copy.
	CopyOf int
}

// Address returns one end of a [Place] as text.
func Address(a netip.AddrPort) string {
	if a.Port() == 0 {
		return a.Addr().String()
	}
	return a.String()
}

// A Message is one message of a capture.
type Message struct {
	Place
	Type protocol.Type
	// Data is valid only during the call that gets the message.
	Data []byte
	// Err, if not nil, says why Data could not be decompressed. With [ErrICV] there
	// is no Data, and Findings are about an ESP packet.
	Err error
	// Findings are about how the message came, such as that it was cut short.
	Findings []diag.Finding
}

// A dissector takes frames apart, and keeps what spans several of them.
type dissector struct {
	visit   func(Message) error
	err     error // of visit
	summary Summary

	frame     int
	time      time.Time
	serial    serial
	exported  bool   // see Place
	fault     *Place // see takeFault
	recent    recent // messages
	refused   recent // ESP packets that no key opens
	keyring   *keyring
	datagrams *table[datagramKey, *datagram]
	streams   *table[flow, *stream]
	observer  sigcomp.Observer
	chunks    *table[chunkKey, *chunk]
	sipPeers  *table[peers, struct{}]
	sipPorts  *table[netip.AddrPort, struct{}]
}

func newDissector(keys Keys, visit func(Message) error) *dissector {
	d := &dissector{visit: visit, keyring: newKeyring(keys)}
	d.summary.keysGiven = keys != Keys{}
	d.datagrams = newTable[datagramKey](maxDatagramMemory, d.dropDatagram)
	d.streams = newTable[flow](maxStreamMemory, (*stream).abandon)
	d.sipPeers = newTable[peers, struct{}](maxPeerMemory, nil)
	d.sipPorts = newTable[netip.AddrPort, struct{}](maxPeerMemory, nil)
	d.chunks = newTable[chunkKey](maxChunkMemory, d.dropChunk)
	return d
}

// Read calls visit for each message of a pcap or pcapng file. It stops at an
// error of visit or of r, and returns that. Damage to the file is no error: it
// is in the summary.
func Read(r io.Reader, keys Keys, visit func(Message) error) (Summary, error) {
	d := newDissector(keys, visit)
	f, err := openFile(r)
	if err != nil {
		return d.summary, err
	}
	for err == nil && d.err == nil {
		var next frame
		next, err = f.next()
		switch {
		case err == nil:
			d.dissect(next)
		case errors.Is(err, errDamaged):
			d.frame++
			d.skip(skipDamaged, 1)
			err = nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			d.skip(skipCut, 1)
			err = io.EOF
		}
	}
	d.finish()
	if d.err != nil || errors.Is(err, io.EOF) {
		err = d.err
	}
	return d.summary, err
}

// ReadFrames is [Read] for frames with no file around them, as in a hex dump.
// Of each [IsFrame] should hold.
func ReadFrames(frames [][]byte, keys Keys, visit func(Message) error) (Summary, error) {
	d := newDissector(keys, visit)
	for _, data := range frames {
		link, _ := guessLink(data)
		d.dissect(frame{link: link, data: data})
	}
	d.finish()
	return d.summary, d.err
}

func (d *dissector) dissect(f frame) {
	d.frame++
	d.time, d.serial, d.exported = f.time, serial{}, false
	if why := d.link(f); why == skipMalformed && f.snapped {
		d.skip(skipSnapped, 1)
	} else {
		d.skip(why, 1)
	}
	d.emitFault(d.takeFault())
}

func (d *dissector) finish() {
	d.streams.clear()
	d.datagrams.clear()
	d.chunks.clear()
	d.summary.Frames = d.frame
}

func (d *dissector) skip(why reason, n int) { d.summary.skipped[why] += int64(n) }

// named adds a name to those of what was skipped for a reason, which it returns.
func (d *dissector) named(why reason, name string) reason {
	names := &d.summary.names[why]
	if len(*names) <= maxNames && !slices.Contains(*names, name) {
		*names = append(*names, name)
	}
	return why
}

func (d *dissector) emit(m Message) {
	if m.Type == protocol.SIP && m.Err == nil {
		if m.Exported && m.Transport == "tcp" {
			m.Transport = exportedTransport(m.Data)
		}
		d.noteSIP(m.Place)
		d.keyring.learn(m)
	}
	if m.Transport == "udp" && m.Err == nil {
		m.Findings = icvFindings(d.takeFault(), m.Frame)
	}
	if len(m.Data) > 0 && (m.Transport == "udp" || m.Transport == "ip") {
		m.CopyOf = d.recent.original(m, d.serial)
	}
	if d.err == nil {
		d.summary.Messages++
		d.err = d.visit(m)
	}
}
