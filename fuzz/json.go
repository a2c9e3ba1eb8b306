package fuzz

import (
	"errors"
	"strings"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/mip6"
	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn"
	"github.com/imscodec/imscodec/xmlbody"
)

// FuzzJSON is the target for the JSON form, which it reads as each type of
// message. That also gives the encoders values that no decoder makes.
func FuzzJSON(data []byte) int {
	return max(
		readJSON(data, sip.Encoder{}.Append, sip.Encoder{Literal: true}.Append),
		readJSON(data, sdp.Encoder{}.Append, sdp.Encoder{Literal: true}.Append),
		readJSON(data, xmlbody.Encoder{}.Append, xmlbody.Encoder{Literal: true}.Append),
		readJSON(data, dns.Encoder{}.Append, dns.Encoder{Literal: true}.Append),
		readJSON(data, dhcp4.Encoder{}.Append, dhcp4.Encoder{Literal: true}.Append),
		readJSON(data, dhcp6.Encoder{}.Append, dhcp6.Encoder{Literal: true}.Append),
		readJSON(data, pco.Encoder{}.Append, pco.Encoder{Literal: true}.Append),
		readJSON(data, mip6.Encoder{}.Append, mip6.Encoder{Literal: true}.Append),
	)
}

// readJSON requires that what can be read as an M can be written and read again,
// and that each encoder either appends to its buffer or says why not.
func readJSON[M any](data []byte, encoders ...func([]byte, M) ([]byte, error)) int {
	var m M
	var err error
	fuzztest.Lend(data, func(loan []byte) {
		fuzztest.Bounded("Unmarshal", len(loan), func() { m, err = ttcn.Unmarshal[M](loan) })
	})
	if err != nil {
		fuzztest.RequirePlaced(err, data)
		return fuzztest.Refused
	}
	text, marshalErr := ttcn.Marshal(m)

	const kept = "kept"
	for _, encode := range encoders {
		b, err := encode([]byte(kept), m)
		_, typed := errors.AsType[*diag.Error](err)
		fuzztest.Require(err == nil && string(b[:len(kept)]) == kept || typed && string(b) == kept,
			"Append gives %q and %v", b, err)
	}

	if marshalErr != nil {
		// A mandatory union that is absent is read as nil, which is none of its alternatives.
		fuzztest.Require(strings.Contains(marshalErr.Error(), "is none of"),
			"a value that was read has no JSON form: %v", marshalErr)
		return fuzztest.Accepted
	}
	// Comparing after Append shows too that it left m alone.
	back, err := ttcn.Unmarshal[M](text)
	fuzztest.Require(err == nil, "the JSON form is unreadable: %v\n%s", err, text)
	fuzztest.RequireSame("JSON or Append changes the value", m, back)
	return fuzztest.Accepted
}
