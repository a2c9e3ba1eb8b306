// Package fuzz holds a fuzz target for everything that reads outside input.
// Its subpackage lean has faster ones for SIP and SDP.
//
// A target is a function FuzzXxx(data []byte) int, the form that
// github.com/dvyukov/go-fuzz calls. It panics if data breaks a property, and
// returns 1 if data was accepted and so is worth mutating, or else 0. A test of
// the same name hands it to "go test -fuzz". See docs/fuzzing.md.
package fuzz
