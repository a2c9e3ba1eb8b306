package simulator

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"net/netip"
	"slices"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/simulator/internal/packet"
)

// maxESPFaults is the most faults that are told apart in a run. One is a verdict.
const maxESPFaults = 32

// An espFault is an ESP packet that was dropped.
type espFault struct {
	rule    finding.Rule
	text    string
	message *Message
}

// An espFaultKey makes one fault of a packet and its retransmissions.
type espFaultKey struct {
	rule string
	spi  uint32
}

// Open implements [Protector].
func (d *database) Open(src netip.Addr, sealed []byte) (esp.Segment, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	spi, _ := esp.SPI(sealed)
	i := slices.IndexFunc(d.sets, func(set *securitySet) bool {
		return spi == set.pcscf.ClientSPI || spi == set.pcscf.ServerSPI
	})
	if i < 0 && !d.concerns(src, spi) {
		return esp.Segment{}, false
	}
	d.recorder.esp(src, d.addr, sealed)

	drop := func(rule finding.Rule, format string, args ...any) (esp.Segment, bool) {
		d.addFault(rule, fmt.Sprintf(format, args...), src, spi, sealed)
		return esp.Segment{}, false
	}
	if i < 0 {
		ours := d.sets[0].pcscf
		return drop(ruleESPSPI, "expected the SPI %d (spi-s) or %d (spi-c) of Security-Server, found %d",
			ours.ServerSPI, ours.ClientSPI, spi)
	}
	set := d.sets[i]
	segment, err := set.Open(nil, sealed)
	switch {
	case errors.Is(err, esp.ErrReplay):
		return drop(ruleESPReplay, "%v", err)
	case errors.Is(err, esp.ErrPort):
		return drop(ruleESPPort, "%v", err)
	case errors.Is(err, esp.ErrTrailer):
		return drop(ruleESPTrailer, "%v; has the UE another CK, or another cipher than %s?", err, set.ue.Suite.Encryption)
	case err != nil:
		return drop(ruleESPICV, "%v; has the UE another IK, or other algorithms than %v?", err, set.ue.Suite)
	case src != set.remote:
		return drop(ruleESPAddress, "expected ESP from %s, which sent the REGISTER, found it from %s", set.remote, src)
	case segment.Protocol == esp.ProtocolNone:
		return esp.Segment{}, false
	case set.state == associationDeleted && len(packet.Payload(segment)) == 0:
		return segment, segment.Protocol == esp.ProtocolTCP // the end of a connection
	case set.state == associationDeleted && set.datagrams[sha256.Sum256(packet.Payload(segment))]:
		return esp.Segment{}, false // a retransmission, whose response was lost
	case set.state == associationDeleted:
		return drop(ruleESPDeleted, "expected no message on deleted security associations, found one with SPI %d", spi)
	}
	if segment.Protocol == esp.ProtocolUDP && len(set.datagrams) < maxSteps {
		set.datagrams[sha256.Sum256(packet.Payload(segment))] = true
	}
	remote, local := segment.Ports()
	d.lastUsed[ports{local: local, remote: remote}] = set
	return segment, true
}

// concerns reports whether a packet with an unknown SPI is a fault of the UE. It
// is not if it comes before any challenge, as what is left of an earlier case
// does, or from another host, or if it is our own, heard on loopback.
func (d *database) concerns(src netip.Addr, spi uint32) bool {
	if len(d.sets) == 0 || src != d.sets[0].remote {
		return false
	}
	isOurs := func(set *securitySet) bool { return spi == set.ue.ClientSPI || spi == set.ue.ServerSPI }
	return src != d.addr || !slices.ContainsFunc(d.sets, isOurs)
}

func (d *database) addFault(rule finding.Rule, text string, src netip.Addr, spi uint32, sealed []byte) {
	key := espFaultKey{rule: rule.ID, spi: spi}
	if d.reported[key] || len(d.reported) >= maxESPFaults {
		return
	}
	d.reported[key] = true
	m := &Message{Protocol: "esp", Data: slices.Clone(sealed), SPI: spi}
	m.Src, m.Dst = netip.AddrPortFrom(src, 0), netip.AddrPortFrom(d.addr, 0)
	d.faults = append(d.faults, espFault{rule: rule, text: text, message: m})
}

func (d *database) takeFaults() []espFault {
	d.mu.Lock()
	defer d.mu.Unlock()
	faults := d.faults
	d.faults = nil
	return faults
}

// collectFaults makes a step of each ESP packet that has been dropped.
func (s *Session) collectFaults() {
	for _, fault := range s.sad.takeFaults() {
		step := s.addStep(StepReceived, "dropped ESP", fault.message)
		s.report(step, fault.rule, "%s", fault.text)
	}
}
