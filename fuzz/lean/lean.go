// Package lean holds fuzz targets that do little but call the SIP and SDP
// codecs, and so try many more inputs than those of package fuzz.
//
// They have a package of their own because, after each input, Go's fuzzer reads
// a counter for every branch that is linked into the program.
package lean

import (
	"bytes"

	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// FuzzSIPDecode is the target for [sip.Decode] alone.
func FuzzSIPDecode(data []byte) int { return decodes(data, sip.Decode) }

// FuzzSIPEncode is the target for [sip.Encode], on whatever can be decoded.
func FuzzSIPEncode(data []byte) int { return encodes(data, sip.Decode, sip.Encode) }

// FuzzSDPDecode is the target for [sdp.Decode] alone.
func FuzzSDPDecode(data []byte) int { return decodes(data, sdp.Decode) }

// FuzzSDPEncode is the target for [sdp.Encode], on whatever can be decoded.
func FuzzSDPEncode(data []byte) int { return encodes(data, sdp.Decode, sdp.Encode) }

// decodes requires either a message or an error with its place.
func decodes[M comparable](data []byte, decode func([]byte) (M, error)) int {
	var none M
	// Without spare capacity, a slice that reaches past the end panics.
	m, err := decode(data[:len(data):len(data)])
	fuzztest.Require((m == none) == (err != nil), "Decode gives both a message and an error, or neither: %v", err)
	if err != nil {
		fuzztest.RequirePlaced(err, data)
		return fuzztest.Refused
	}
	return fuzztest.Accepted
}

// encodes requires that what is decoded encodes to a fixed point.
func encodes[M any](data []byte, decode func([]byte) (M, error), encode func(M) ([]byte, error)) int {
	m, err := decode(data)
	if err != nil {
		return fuzztest.Refused
	}
	wire, err := encode(m)
	fuzztest.Require(err == nil, "Encode refuses what Decode accepts: %v", err)
	m, err = decode(wire)
	fuzztest.Require(err == nil, "Decode refuses what Encode writes: %v\n%q", err, wire)
	twice, err := encode(m)
	fuzztest.Require(err == nil && bytes.Equal(twice, wire), "the encoding is no fixed point (%v):\n%q\n%q", err, wire,
		twice)
	return fuzztest.Accepted
}
