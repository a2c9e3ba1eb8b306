// Package input reads the messages of any file that the command is given: a
// capture, or messages as people save them, compressed or not.
package input

import (
	"errors"
	"io"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/memory"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
)

// Options say how to read a file.
type Options struct {
	// Type is the type of the saved messages, or the only one wanted from a
	// capture. If it is "", types are detected.
	Type protocol.Type
	// Exact takes a file that is not a capture as the octets of one message.
	Exact bool
	// Keys are the secrets that the user gave.
	Keys Keys
}

// Keys are the secrets that open ESP and prove a UE's answer to a challenge.
type Keys = capture.Keys

// A Result says how a file was read.
type Result struct {
	// Capture is nil unless the file held packets.
	Capture *capture.Summary
	// Notes say, a line each, what was skipped or repaired.
	Notes []string
}

// A ContentError says that a file could be read, and holds nothing usable.
type ContentError struct{ error }

// Unwrap returns the cause.
func (e ContentError) Unwrap() error { return e.error }

// Read calls visit for each message in a file, and stops at its first error.
func Read(name string, r io.Reader, o Options, visit func(Message) error) (Result, error) {
	in, err := unpacked(r)
	if err != nil {
		return Result{}, err
	}
	head, err := in.Peek(capture.MagicLength)
	if err != nil && !errors.Is(err, io.EOF) {
		return Result{}, err
	}
	if capture.IsFile(head) {
		watched := memory.Watch(in)
		defer watched.Stop()
		summary, err := capture.Read(watched, o.Keys, fromCapture(name, o, visit))
		return Result{Capture: &summary, Notes: summary.Notes()}, err
	}
	// A binary message may start with any octets.
	if !o.Exact && !o.Type.IsBinary() {
		head, err = in.Peek(signatureLength)
		if err == nil || errors.Is(err, io.EOF) {
			err = refuseForeign(head, o.Type)
		}
		if err != nil {
			return Result{}, err
		}
	}
	return readText(name, in, o, visit)
}

// IsCapture reports whether r holds a capture in any format, compressed or not.
func IsCapture(r io.Reader) bool {
	in, err := unpacked(r)
	if err != nil {
		return false
	}
	head, _ := in.Peek(signatureLength) // less is no capture
	return capture.IsFile(head) || foreignFormatOf(head).remedy == remedyConvert
}

// readFrames is [Read] for the frames of a hex dump.
func readFrames(name string, frames [][]byte, o Options, visit func(Message) error) (Result, error) {
	summary, err := capture.ReadFrames(frames, o.Keys, fromCapture(name, o, visit))
	return Result{Capture: &summary, Notes: summary.Notes()}, err
}

// fromCapture returns a function that hands the wanted messages of a capture to visit.
func fromCapture(name string, o Options, visit func(Message) error) func(capture.Message) error {
	return func(m capture.Message) error {
		if o.Type != "" && o.Type != m.Type {
			return nil
		}
		return visit(Message{
			File: name, Number: m.Frame, Place: new(m.Place),
			Type: m.Type, Data: m.Data, Err: m.Err, Findings: m.Findings,
		})
	}
}
