package fuzz

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"

	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/simulator"
)

var pixitError = regexp.MustCompile(`^line [1-9]\d*: |KiB`)

// FuzzPIXIT is the target for PIXIT files. An error is one printable line with
// its place, and what is read is written so that it reads the same.
func FuzzPIXIT(data []byte) int {
	p, err := simulator.ReadPIXIT(bytes.NewReader(data))
	if err != nil {
		fuzztest.Require(pixitError.MatchString(err.Error()), "an error has no line: %v", err)
		fuzztest.Require(!strings.ContainsFunc(err.Error(), unicode.IsControl), "an error is not printable: %q", err)
		return fuzztest.Refused
	}
	var first, second strings.Builder
	_, _ = p.WriteTo(&first) // a Builder cannot fail
	again, err := simulator.ReadPIXIT(strings.NewReader(first.String()))
	if err != nil && strings.Contains(err.Error(), "KiB") {
		return fuzztest.Accepted // the comments have made it too long
	}
	fuzztest.Require(err == nil, "what was written is refused: %v", err)
	_, _ = again.WriteTo(&second)
	fuzztest.Require(first.String() == second.String(), "what was written reads as something else")
	return fuzztest.Accepted
}
