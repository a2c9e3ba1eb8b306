package fuzz

import (
	"bytes"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/pco"
)

// FuzzPCO is the target for protocol configuration options, in both directions.
func FuzzPCO(data []byte) int {
	return max(fuzzPCO(data, pco.DirectionUplink), fuzzPCO(data, pco.DirectionDownlink))
}

func fuzzPCO(data []byte, dir pco.Direction) int {
	if m, err := pco.Decode(data, dir); err == nil {
		for _, e := range []pco.Encoder{{}, {Literal: true}} {
			wire, err := e.Append(nil, m)
			fuzztest.Require(err == nil && bytes.Equal(wire, data), "%+v gives other octets (%v): %x", e, err, wire)
		}
	}
	return codec[*pco.Message]{
		decode:    func(b []byte) (*pco.Message, error) { return pco.Decode(b, dir) },
		encode:    pco.Encode,
		check:     func(b []byte) []diag.Finding { return pco.Check(b, dir) },
		malformed: func(m *pco.Message) bool { return slices.ContainsFunc(m.Options, malformedPCO) },
	}.fuzz(data)
}

// malformedPCO reports whether o is raw although its id is typed in both directions.
func malformedPCO(o pco.Option) bool {
	_, raw := o.Contents.(*pco.Raw)
	return raw && slices.Contains([]pco.ID{
		pco.IDPCSCFIPv6, pco.IDSignallingFlag, pco.IDDNSIPv6, pco.IDBearerControlMode, pco.IDHomeAgentIPv6,
		pco.IDHomeNetworkPrefix, pco.IDHomeAgentIPv4, pco.IDPCSCFIPv4, pco.IDDNSIPv4, pco.IDIPv4LinkMTU,
		pco.IDIPCP, pco.IDLCP, pco.IDPAP, pco.IDCHAP,
	}, o.ID)
}
