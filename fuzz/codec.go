package fuzz

import (
	"bytes"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/ttcn"
)

// A codec describes a codec with messages of type M, for the properties that
// all codecs share. Only decode and encode must be set.
type codec[M any] struct {
	decode func([]byte) (M, error)
	encode func(M) ([]byte, error)
	// normalised ignores what encoding may change in a value, such as lengths.
	normalised cmp.Options

	check func([]byte) []diag.Finding
	// malformed reports whether decode left a part of a message raw because
	// it could not read it.
	malformed func(M) bool
	// staysConforming says that check must pass the encoding of what it passes.
	staysConforming bool

	// reuse is the Decode method of a new Decoder with Reuse set.
	reuse func([]byte) (M, error)
	// primer is a message with many fields, which reuse decodes first.
	primer []byte
}

// fuzz checks every property on data, and returns what a target returns.
func (c codec[M]) fuzz(data []byte) int {
	m, err := c.decodeLoan(c.decode, data)
	if c.check != nil {
		c.agreesWithCheck(data, m, err)
	}
	if c.reuse != nil {
		c.reuseEqualsFresh(data, m, err)
	}
	if err != nil {
		var none M
		fuzztest.RequireSame("a message comes with the error", none, m)
		fuzztest.RequirePlaced(err, data)
		return fuzztest.Refused
	}
	if wire := c.roundTrip(m); c.staysConforming && diag.FirstError(c.check(data)) == nil {
		err := diag.FirstError(c.check(wire))
		fuzztest.Require(err == nil, "Check passes the input but not its encoding: %v\n%q", err, wire)
	}
	return fuzztest.Accepted
}

// decodeLoan decodes in bounded memory, without changing or keeping data.
func (codec[M]) decodeLoan(decode func([]byte) (M, error), data []byte) (m M, err error) {
	fuzztest.Lend(data, func(loan []byte) {
		fuzztest.Bounded("Decode", len(loan), func() { m, err = decode(loan) })
	})
	return m, err
}

// agreesWithCheck requires well-formed findings, and an error among them if
// Decode refused data or left some of it untyped.
func (c codec[M]) agreesWithCheck(data []byte, m M, err error) {
	var findings []diag.Finding
	fuzztest.Lend(data, func(loan []byte) {
		fuzztest.Bounded("Check", len(loan), func() { findings = c.check(loan) })
	})
	offset := 0
	for _, f := range findings {
		fuzztest.Require(f.Offset >= offset && f.Offset <= len(data),
			"a finding is out of order or outside the input: %v", f)
		fuzztest.Require(f.Rule != "" && f.Message != "" && f.Clause != "", "a finding is incomplete: %v", f)
		offset = f.Offset
	}
	if diag.FirstError(findings) == nil {
		fuzztest.Require(err == nil, "Check passes what Decode refuses: %v", err)
		fuzztest.Require(c.malformed == nil || !c.malformed(m), "Check passes what Decode leaves malformed")
	}
}

// reuseEqualsFresh requires that nothing of an earlier message, or of an
// earlier failure, shows in a result.
func (c codec[M]) reuseEqualsFresh(data []byte, want M, wantErr error) {
	for _, earlier := range [][]byte{c.primer, data[:len(data)/2]} {
		_, _ = c.reuse(earlier) // only what it leaves behind matters
		got, err := c.decodeLoan(c.reuse, data)
		fuzztest.RequireSame("Reuse changes the error", errorText(wantErr), errorText(err))
		fuzztest.RequireSame("Reuse changes the value", want, got)
	}
}

// roundTrip requires that m survives JSON exactly, survives encoding but for
// c.normalised, and encodes to a fixed point, which it returns.
func (c codec[M]) roundTrip(m M) []byte {
	text, err := ttcn.Marshal(m)
	fuzztest.Require(err == nil, "a decoded value has no JSON form: %v", err)
	wire, err := c.encode(m)
	fuzztest.Require(err == nil, "Encode refuses what Decode accepts: %v", err)

	// Comparing after Encode shows too that it left m alone.
	back, err := ttcn.Unmarshal[M](text)
	fuzztest.Require(err == nil, "the JSON form is unreadable: %v\n%s", err, text)
	fuzztest.RequireSame("JSON or Encode changes the value", m, back)

	again, err := c.decode(wire)
	fuzztest.Require(err == nil, "Decode refuses what Encode writes: %v\n%q", err, wire)
	fuzztest.RequireSame("the encoding holds another value", m, again, c.normalised)
	twice, err := c.encode(again)
	fuzztest.Require(err == nil && bytes.Equal(twice, wire), "the encoding is no fixed point (%v):\n%q\n%q", err, wire,
		twice)
	return wire
}

func errorText(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}
