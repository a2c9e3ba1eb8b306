package capture

import (
	"bytes"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// HEP, in its version 3, is how SIP servers send copies of their messages to a
// collector. A packet is the magic, its length, and chunks.
const (
	hepMagic  = "HEP3"
	hepLength = 6
)

// The generic chunks.
const (
	hepProtocol     = 2
	hepSrcIPv4      = 3
	hepDstIPv4      = 4
	hepSrcIPv6      = 5
	hepDstIPv6      = 6
	hepSrcPort      = 7
	hepDstPort      = 8
	hepSeconds      = 9
	hepMicroseconds = 10
	hepPayloadType  = 11
	hepPayload      = 15
)

// hepChunks holds the value of each generic chunk, by its type.
type hepChunks [hepPayload + 1][]byte

func isHEP(b []byte) bool { return len(b) >= hepLength && bytes.HasPrefix(b, []byte(hepMagic)) }

func readHEP(b []byte) (chunks hepChunks, ok bool) {
	const header = 6 // the vendor, the type and the length
	if length := uint16At(b, len(hepMagic)); length < hepLength || length > len(b) {
		return chunks, false
	}
	for b = b[hepLength:uint16At(b, len(hepMagic))]; len(b) > 0; b = b[uint16At(b, 4):] {
		if len(b) < header || uint16At(b, 4) < header || uint16At(b, 4) > len(b) {
			return chunks, false
		}
		if vendor, kind := uint16At(b, 0), uint16At(b, 2); vendor == 0 && kind < len(chunks) {
			chunks[kind] = b[header:uint16At(b, 4)]
		}
	}
	return chunks, true
}

// hep emits the message in a HEP packet, with the addresses and the time that
// the packet gives.
func (d *dissector) hep(carrier Place, b []byte) reason {
	const typeSIP = 1
	chunks, ok := readHEP(b)
	if !ok {
		if showsSIP(b) {
			d.unread(carrier.Frame)
		}
		return skipMalformed
	}
	// Other types, such as logs, may quote SIP.
	isSIP := chunks[hepPayloadType] == nil || number(chunks[hepPayloadType]) == typeSIP
	if !isSIP || chunks[hepPayload] == nil {
		return d.named(skipOther, "HEP without plain SIP")
	}
	place := Place{
		Frame: carrier.Frame, Time: carrier.Time, Transport: "udp", Exported: true,
		Src: endpoint(chunks[hepSrcIPv4], chunks[hepSrcIPv6], chunks[hepSrcPort]),
		Dst: endpoint(chunks[hepDstIPv4], chunks[hepDstIPv6], chunks[hepDstPort]),
	}
	switch layers.IPProtocol(number(chunks[hepProtocol])) {
	case layers.IPProtocolUDP, 0:
	case layers.IPProtocolSCTP:
		place.Transport = "sctp"
	default: // servers have numbers of their own for TLS and WebSocket
		place.Transport = "tcp"
	}
	if seconds := number(chunks[hepSeconds]); seconds != 0 {
		fraction := time.Duration(number(chunks[hepMicroseconds])) * time.Microsecond
		place.Time = time.Unix(int64(seconds), 0).Add(fraction).UTC()
	}
	d.serial = serial{}
	return d.message(place, chunks[hepPayload])
}

// A hepCutter cuts a stream into HEP packets.
type hepCutter struct{ buf []byte }

func (c *hepCutter) memory() int { return cap(c.buf) }

func (c *hepCutter) write(f *framer, b []byte) (rest []byte, ok bool) {
	c.buf = append(c.buf, b...)
	held := len(c.buf)
	for len(c.buf) >= hepLength {
		length := uint16At(c.buf, len(hepMagic))
		if !isHEP(c.buf) || length < hepLength {
			return c.buf, false
		}
		if length > len(c.buf) {
			break
		}
		f.d.skip(f.d.hep(f.place, c.buf[:length]), 1)
		c.buf = c.buf[length:]
	}
	c.buf = remainder(c.buf, held)
	return nil, true
}

func (c *hepCutter) stop(f *framer) (rest []byte) {
	if showsSIP(c.buf) {
		f.unfinished()
	} else {
		f.skip(c.buf)
	}
	return nil
}
