package protocol

import (
	"bytes"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/diag"
)

// Detect returns the type that the content of a message shows, or "". Text that
// is nothing else is taken for SIP. Protocol configuration options are never
// detected, since they do not show their direction.
func Detect(wire []byte) Type {
	text := bytes.TrimLeft(wire, "\ufeff\r\n\t ")
	switch {
	case siptext.Resembles(text):
		return SIP
	case isText(text) && len(text) > 1 && text[1] == '=':
		return SDP
	case isText(text) && bytes.HasPrefix(text, []byte("<")) || isWideXML(wire):
		return XML
	case isText(text):
		return SIP
	}
	return detectBinary(wire)
}

// isText reports whether b starts without the small numbers that the header of
// every binary protocol holds.
func isText(b []byte) bool {
	return (len(b) == 0 || b[0] < 0x80) &&
		!bytes.ContainsFunc(b[:min(len(b), 12)], func(r rune) bool { return r < '\t' })
}

func isWideXML(b []byte) bool {
	return bytes.HasPrefix(b, []byte("\xff\xfe<\x00")) || bytes.HasPrefix(b, []byte("\xfe\xff\x00<"))
}

func detectBinary(wire []byte) Type {
	const cookieOffset, cookie = 236, "\x63\x82\x53\x63" // RFC 2131 §3
	if len(wire) >= cookieOffset && bytes.HasPrefix(wire[cookieOffset:], []byte(cookie)) {
		return DHCP4
	}
	// The others have no signature. Most octets are some DHCPv6 message, and
	// nearly any start with a DNS header, so the best fit wins.
	var best Type
	bestFit := fitNone
	for _, t := range []Type{MIP6, DNS, DHCP6} {
		if fit := t.fit(wire); fit > bestFit {
			best, bestFit = t, fit
		} else if fit == bestFit {
			best = ""
		}
	}
	// BOOTP has no cookie, but is nearly always on Ethernet.
	op, ethernet := wire[0], "\x01\x06"
	if bestFit < fitGood && len(wire) >= cookieOffset && (op == 1 || op == 2) && string(wire[1:3]) == ethernet {
		return DHCP4
	}
	return best
}

// How well some octets fit a type.
const (
	fitNone = iota
	fitWithErrors
	fitDoubtful
	fitGood
)

// doubts holds the warnings that octets of another protocol are apt to get.
var doubts = []string{"dns.count", "dns.opcode", "dns.z", "dhcp6.unknown-type", "mip6.reserved"}

func (t Type) fit(wire []byte) int {
	if !t.Decodes(wire) {
		return fitNone
	}
	findings := t.Check(wire)
	switch {
	case diag.FirstError(findings) != nil:
		return fitWithErrors
	case slices.ContainsFunc(findings, func(f diag.Finding) bool { return slices.Contains(doubts, f.Rule) }):
		return fitDoubtful
	}
	return fitGood
}
