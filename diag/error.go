// Package diag holds the vocabulary that every codec reports in: an [Error]
// for what cannot be decoded or encoded, and a [Finding] for each place where
// a message departs from its standard.
package diag

import (
	"errors"
	"strconv"
)

// The kinds of failure. Every [Error] wraps one of them, for [errors.Is].
var (
	// ErrSyntax means that the input cannot be read.
	ErrSyntax = errors.New("syntax error")
	// ErrTruncated means that the input ends before the message does.
	ErrTruncated = errors.New("truncated")
	// ErrTooLarge means that a limit on size or nesting was passed.
	ErrTooLarge = errors.New("too large")
	// ErrNonconforming means that a strict decoder found a rule broken.
	ErrNonconforming = errors.New("nonconforming")
	// ErrValue means that a field holds what cannot be written in its place.
	ErrValue = errors.New("invalid value")
)

// NoOffset is the Offset of an error that has no place in any input, such as
// an encoder's.
const NoOffset = -1

// An Error says why and where decoding or encoding failed.
type Error struct {
	// Offset counts octets from the start of the input, or is [NoOffset].
	Offset int
	// Path names the field, such as "Via[1].Host". It is empty when the
	// fault is in the message as a whole.
	Path string
	// Message says what was expected and what was found. Text from the
	// input appears in it quoted, with control characters escaped.
	Message string
	// Err is the kind of failure, such as [ErrSyntax].
	Err error
}

// Error returns the place and the message, as in
// `CSeq at offset 120: expected a number, found "x"`.
func (e *Error) Error() string {
	place := e.Path
	if e.Offset != NoOffset {
		if place != "" {
			place += " at "
		}
		place += "offset " + strconv.Itoa(e.Offset)
	}
	if place == "" {
		return e.Message
	}
	return place + ": " + e.Message
}

// Unwrap returns the kind of failure.
func (e *Error) Unwrap() error { return e.Err }
