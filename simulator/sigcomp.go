package simulator

import (
	"errors"
	"strings"

	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
)

const (
	// compartment is that of the run's UE. TS 34.229-3 clause 6.1.4 has one for each
	// Call-ID, but the UE has the state memory for one alone (RFC 5049 §9), so the
	// states of two would drive each other out.
	compartment = "UE"
	// sigcompID names the P-CSCF to the UE's compartments (RFC 5049 §9.1).
	sigcompID = "urn:uuid:6f1c2a0e-8d3b-4c57-9a64-34229300c5cf"
)

// SetCompression says whether messages are compressed where the UE asks for
// that with comp=sigcomp (RFC 3486). At first they are. What the UE compresses
// is always read.
func (s *Session) SetCompression(on bool) { s.plainOnly = !on }

// InsertStateCreation makes compressed messages ask for state even outside a
// security association, where the UE must refuse them (TS 34.229-3 clause 6.1.4).
func (s *Session) InsertStateCreation(on bool) { s.sigcomp.InsertStateCreation(on) }

// compresses reports whether a URI or Via with these parameters is sent SigComp.
func (s *Session) compresses(params sip.Params) bool {
	comp, _ := params.Get("comp")
	return !s.plainOnly && strings.EqualFold(comp, "sigcomp")
}

// askForCompression marks our Via or URI, if the UE's Contact asks for SigComp.
func (s *Session) askForCompression(params *sip.Params) {
	if s.compresses(s.ue.contact.Params) {
		params.Set("comp", "sigcomp")
		params.Set("sigcomp-id", sigcompID)
	}
}

func (s *Session) sigcompLink(on link) sigcomp.Link {
	return sigcomp.Link{Stream: on.transport == TCP, Unprotected: !s.isSecure(on)}
}

// decompress replaces the data of a message, and reports whether it holds SIP.
func (s *Session) decompress(in *incoming) bool {
	m, err := s.sigcomp.DecompressOn(s.sigcompLink(in.link), in.message.Data)
	if err == nil && m.NACK == nil {
		in.compressed = m
		in.message.CompressedSize = len(in.message.Data)
		in.message.Data = m.Data
		s.octets += len(m.Data)
		return true
	}
	in.message.Protocol = "sigcomp"
	if err == nil {
		step := s.addStep(StepReceived, "SigComp NACK", in.message)
		s.report(step, ruleSigCompNACK, "the UE could not decompress a message: %v", m.NACK)
		return false
	}
	step := s.addStep(StepReceived, "unreadable SigComp", in.message)
	failure, ok := errors.AsType[*sigcomp.Failure](err)
	hasNACK := ok && failure.NACK != nil
	rule := ruleSigComp
	if hasNACK && failure.Reason == sigcomp.ReasonStateNotFound && in.link.transport == UDP && s.isSecure(in.link) {
		rule = ruleSigCompNACK // the datagram that made the state may have been lost
	}
	s.report(step, rule, "%v", err)
	if hasNACK {
		s.send("sigcomp", "SigComp NACK", s.returnLink(in.link, in.set, in.link.remote), failure.NACK)
	}
	return false
}

// acceptState saves the state that a message asks for, and takes in its feedback.
func (s *Session) acceptState(step int, in incoming) {
	if in.compressed == nil || !s.isSecure(in.link) {
		return
	}
	if err := s.sigcomp.Accept(in.compressed, compartment); err != nil {
		s.report(step, ruleSigComp, "%v", err)
	}
}
