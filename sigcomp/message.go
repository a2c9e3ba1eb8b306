package sigcomp

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

// A Message is a decompressed message, or a NACK.
type Message struct {
	// Data is the plain message. It is nil for a NACK, and if the bytecode
	// gave no output at all (RFC 3320 §9.4.8).
	Data []byte
	// NACK is set if the message is one. It must not be answered.
	NACK *NACK
	// Cycles counts the UDVM cycles that decompression took.
	Cycles int
	// CreatesState says that the message asks for state to be saved.
	CreatesState bool
	// Announced is what the sender says that its own decompressor offers.
	// A field that it left out is 0.
	Announced Parameters
	// AnnouncedStates are the partial identifiers of state that it offers.
	AnnouncedStates [][]byte

	receiver *Endpoint
	accepted bool // guarded by receiver.mu
	uploaded bool // the message carried its bytecode
	returned []byte
	requests []udvm.Request
	feedback udvm.Feedback
}

// An envelope is a received message whose header has been read.
type envelope struct {
	header
	link    Link
	message []byte // without record marking
	// failure is set if the record marking or the header is broken.
	failure *Failure
}

// open reads the header of wire. The error is for what is not SigComp at all.
func open(link Link, wire []byte) (envelope, error) {
	message, framed := link.unframe(wire)
	env := envelope{link: link, message: message}
	var reason Reason
	switch {
	case IsCompressed(message):
		env.header, reason = parseHeader(message)
	case !framed && IsCompressed(wire): // a framing error, which is set below
	case len(message) == 0:
		return env, fault.Truncated(0, "", "expected a SigComp message, found nothing")
	default:
		return env, fault.Syntax(0, "",
			"expected a SigComp message, found "+fault.Quote(string(message[:min(len(message), 64)])))
	}
	switch {
	case !framed:
		env.failure = &Failure{Reason: ReasonFramingError}
	case reason != 0:
		env.failure = &Failure{Reason: reason}
	case env.isNACK && env.destination != nackFormat:
		env.failure = &Failure{
			Reason:  ReasonInvalidCodeLocation,
			meaning: fmt.Sprintf("expected a NACK of version 1, found %d", env.destination),
		}
	case env.isNACK && len(env.input) < nackFixedSize:
		env.failure = &Failure{Reason: ReasonMessageTooShort}
	}
	return env, nil
}

// decompress runs the message on a decompressor with the given resources.
func (env *envelope) decompress(m *udvm.Machine, p Parameters, states udvm.States) (*Message, *Failure) {
	switch {
	case env.failure != nil:
		return nil, env.failure
	case env.isNACK:
		return &Message{NACK: parseNACK(env.input)}, nil
	}
	result, failed := m.Run(&udvm.Job{
		StateID: env.stateID, Code: env.code, CodeAddress: env.codeAddress(),
		HeaderSize: len(env.message) - len(env.input), Input: env.input,
		Memory: env.link.udvmMemory(p, len(env.message)), CyclesPerBit: p.CyclesPerBit, Version: p.Version,
		States: states, NoState: env.link.Unprotected,
	})
	if failed.Reason != 0 {
		return nil, newFailure(failed, p, env.link)
	}
	return &Message{
		Data:            result.Output,
		Cycles:          result.Cycles,
		CreatesState:    slices.ContainsFunc(result.Requests, func(r udvm.Request) bool { return r.Item != nil }),
		Announced:       announcement(result.Feedback.Resources, result.Feedback.Version),
		AnnouncedStates: result.Feedback.States,
		uploaded:        env.stateID == nil,
		returned:        bytes.Clone(env.feedback),
		requests:        result.Requests,
		feedback:        result.Feedback,
	}, nil
}
