package capture

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/esp"
)

const (
	espLength = 8
	// associationMemory is about what the ciphers of an association take.
	associationMemory = 1536
	// After this many packets that no key fits, an association is tried with the
	// keys of other challenges only when it starts anew, or when there is a new one.
	maxTrials = 8
)

// ErrICV is the Err of an ESP packet that has a wrong ICV and is part of no message.
var ErrICV = errors.New("the ESP packet has a wrong ICV")

type associationKey struct {
	src, dst [16]byte
	spi      uint32
}

func associationKeyOf(src, dst netip.Addr, spi uint32) associationKey {
	return associationKey{src.As16(), dst.As16(), spi}
}

// unseen stands for an agreement that was not seen.
var unseen = &agreement{}

// An association is what is known of the packets with one SPI between two hosts.
type association struct {
	agreed *agreement

	// These have verified a packet.
	keys   *keyPair
	opener *esp.Association

	sequence uint32 // of the latest packet

	trials int // that have failed in a row
	learnt int // the keyring's count at the last one
	// doubted are packets that the user's keys did not verify. They are faults
	// if those keys verify a later one.
	doubted []Place
}

// esp makes what an ESP packet carries the payload of p.
func (d *dissector) esp(p *packet) reason {
	if len(p.payload) < espLength {
		return skipMalformed
	}
	p.spi, d.serial.esp = uint32At(p.payload, 0), uint32At(p.payload, 4)
	if d.keyring.given == nil && len(d.keyring.latest) == 0 {
		if p.openClear() {
			d.summary.unverified++
			return used
		}
		return skipEncrypted
	}

	key := associationKeyOf(p.src, p.dst, p.spi)
	a, ok := d.keyring.associations.get(key)
	if !ok {
		a = &association{agreed: unseen}
	}
	d.keyring.associations.put(key, a, associationMemory+len(a.agreed.nonce))

	p.authentic = false
	continues := d.serial.esp > a.sequence
	a.sequence = d.serial.esp
	if !continues {
		a.trials, a.doubted = 0, nil
	}
	if a.opener != nil && p.open(a.opener, a.keys) || d.try(a, p) {
		d.accept(a)
		if p.protocol == layers.IPProtocolNoNextHeader {
			return skipDummy
		}
		return used
	}
	sealed := Message{Place: d.place(*p, "ip", 0, 0), Data: p.payload}
	isCopy := d.refused.original(sealed, d.serial) != 0
	if !continues && !isCopy {
		// The SPI may be in use again, with the keys of a challenge that was not seen.
		a.agreed, a.keys, a.opener = unseen, nil, nil
	}
	return d.salvage(a, p, isCopy)
}

// open reports whether an association verifies and decrypts the payload.
func (p *packet) open(opener *esp.Association, keys *keyPair) bool {
	segment, err := opener.Open(nil, p.payload)
	if errors.Is(err, esp.ErrICV) || errors.Is(err, diag.ErrTruncated) {
		return false
	}
	keys.right, p.authentic = true, true
	next := layers.IPProtocol(segment.Protocol)
	isDummy := segment.Protocol == esp.ProtocolNone && !errors.Is(err, esp.ErrTrailer)
	if !isDummy && !isPlausible(next, segment.Data) {
		return false
	}
	p.protocol, p.payload = next, segment.Data
	return true
}

// try looks for the keys and the algorithms that open a packet.
func (d *dissector) try(a *association, p *packet) bool {
	if a.learnt != d.keyring.learnt {
		a.trials, a.learnt = 0, d.keyring.learnt
	}
	a.trials++
	latest := d.keyring.latest
	if a.trials > maxTrials {
		latest = nil
	}
	suites := esp.Suites()
	if i := slices.Index(suites, a.agreed.suite); i > 0 {
		suites[0], suites[i] = suites[i], suites[0]
	}
	for _, keys := range d.keyring.candidates(a, latest) {
		for _, suite := range suites {
			opener, err := esp.NewAssociation(esp.Selector{SPI: p.spi}, suite, keys.Keys)
			if err == nil && p.open(opener, keys) {
				a.keys, a.opener = keys, opener
				return true
			}
		}
	}
	return false
}

// accept notes that an association's keys have opened a packet.
func (d *dissector) accept(a *association) {
	d.summary.decrypted = true
	if a.keys == d.keyring.given {
		for _, place := range a.doubted {
			d.emitFault(&place)
		}
	}
	a.trials, a.doubted = 0, nil
}

// salvage makes the most of a packet that no key opens. Its ICV is a fault only
// if the association's key is known.
func (d *dissector) salvage(a *association, p *packet, isCopy bool) reason {
	place := d.place(*p, "ip", 0, 0)
	given, agreed := d.keyring.given, d.keyring.agreedKeys(a)
	known := a.keys != nil || agreed != nil && !a.agreed.doubtful

	opened := p.openClear()
	for _, keys := range d.keyring.candidates(a, nil) {
		if !opened && p.openUnverified(keys.Keys) {
			opened, d.summary.decrypted = true, true
			known = known || keys.right
		}
	}
	switch {
	case p.authentic: // CK is wrong, or the association is not in transport mode
	case isCopy:
	case known:
		d.fault = &place
	default:
		if given != nil && len(a.doubted) < maxTrials {
			a.doubted = append(a.doubted, place)
		}
		if opened {
			d.summary.unverified++
		}
	}
	if !opened {
		return skipEncrypted
	}
	return used
}

// takeFault returns the place of the frame's ESP packet if its ICV is wrong, or
// nil. The caller must report it.
func (d *dissector) takeFault() *Place {
	fault := d.fault
	d.fault = nil
	return fault
}

// emitFault reports an ESP packet with a wrong ICV that is part of no message.
func (d *dissector) emitFault(fault *Place) {
	if fault != nil {
		d.emit(Message{Place: *fault, Type: protocol.SIP, Err: ErrICV, Findings: icvFindings(fault, fault.Frame)})
	}
}

// icvFindings reports a fault for the message at a frame. The text names no frame
// unless it must, so that repeats fold into one.
func icvFindings(fault *Place, frame int) []diag.Finding {
	if fault == nil {
		return nil
	}
	message := fmt.Sprintf("expected the ICV that the key of SPI %d gives, found another", fault.SPI)
	if fault.Frame != frame {
		message += fmt.Sprintf(" in the ESP packet of frame %d", fault.Frame)
	}
	return []diag.Finding{{
		Severity: diag.SeverityError,
		Rule:     "capture.esp-icv",
		Message:  message,
		Clause:   "RFC 4303 §3.4.4",
	}}
}
