package fuzz

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// FuzzSIP is the target for SIP messages with their bodies, and for fragments.
func FuzzSIP(data []byte) int {
	fuzzFragment(data)
	return codec[sip.Message]{
		decode:          sip.Decode,
		encode:          sip.Encode,
		normalised:      codectest.SIP().Normalised,
		check:           sip.Check,
		staysConforming: true,
		malformed:       func(m sip.Message) bool { return malformedEntity(m.MessageHeader(), m.MessageBody()) },
		reuse:           (&sip.Decoder{Reuse: true}).Decode,
		primer:          []byte(sipPrimer),
	}.fuzz(data)
}

// fuzzFragment requires that a fragment survives encoding, and that Check objects
// to a body that DecodeFragment refuses.
func fuzzFragment(data []byte) {
	var f *sip.Fragment
	var err error
	fuzztest.Bounded("DecodeFragment", len(data), func() { f, err = sip.DecodeFragment(data) })
	conforms := isConformingFragment(data)
	if err != nil {
		fuzztest.RequirePlaced(err, data)
		fuzztest.Require(!conforms, "Check passes what DecodeFragment refuses: %v", err)
		return
	}
	wire, err := sip.EncodeFragment(f)
	fuzztest.Require(err == nil, "EncodeFragment refuses what DecodeFragment accepts: %v", err)
	again, err := sip.DecodeFragment(wire)
	fuzztest.Require(err == nil, "DecodeFragment refuses what EncodeFragment writes: %v\n%q", err, wire)
	fuzztest.RequireSame("the encoding holds another fragment", f, again, codectest.SIP().Normalised)
	fuzztest.Require(!conforms || isConformingFragment(wire), "Check passes a fragment but not its encoding: %q", wire)
}

func isConformingFragment(fragment []byte) bool {
	const head = "SIP/2.0 200 OK\r\nVia: SIP/2.0/UDP a;branch=z9hG4bK1\r\nFrom: <sip:a>;tag=1\r\nTo: <sip:b>;tag=2\r\n" +
		"Call-ID: c\r\nCSeq: 1 BYE\r\nContent-Type: message/sipfrag\r\n\r\n"
	return diag.FirstError(sip.Check(append([]byte(head), fragment...))) == nil
}

func malformedEntity(h *sip.Header, body *sip.Body) bool {
	switch {
	case h.Malformed != nil:
		return true
	case body == nil, body.RegInfo != nil, body.IMS3GPP != nil:
		return false
	case body.SDP != nil:
		return malformedSDP(body.SDP)
	case body.Parts != nil:
		return slices.ContainsFunc(body.Parts, func(p sip.Part) bool { return malformedEntity(&p.Header, p.Body) })
	}
	encoded := h.ContentEncoding != nil || h.Values("Content-Transfer-Encoding") != nil
	typed := []string{"application/sdp", "multipart/mixed", xmlbody.MediaTypeRegInfo, xmlbody.MediaTypeIMS3GPP}
	return !encoded && h.ContentType != nil && slices.Contains(typed, strings.ToLower(h.ContentType.Value))
}

const sipPrimer = "INVITE sip:a:b@h:1;p=v?h=v SIP/2.0\r\nv: SIP/2.0/UDP h:2;branch=b\r\n" +
	"f: \"A\" <tel:1;a=b>;tag=1\r\n" +
	"t: sip:b@h;tag=2\r\ni: c\r\nCSeq: 1 INVITE\r\nm: <sip:h>;q=1, <urn:a>\r\nMax-Forwards: 3\r\nExpires: 4\r\n" +
	"Authorization: Digest a=\"b\", c=d\r\nAllow: A, B\r\nk: a, b\r\nx: 5;a=b\r\ns: s\r\nX: y\r\nRSeq: x\r\n" +
	"c: application/sdp;a=b\r\n\r\n" + sdpPrimer

// FuzzSIPURI is the target for [sip.ParseURI], which must read at least what the
// grammar allows, and what [sip.URI.String] writes.
func FuzzSIPURI(data []byte) int {
	var u sip.URI
	var err error
	fuzztest.Bounded("ParseURI", len(data), func() { u, err = sip.ParseURI(string(data)) })
	rule, _ := sip.Grammar().Get("addr-spec")
	legal := rule.Match(data)
	if err != nil {
		fuzztest.RequirePlaced(err, data)
		fuzztest.Require(!legal || strings.Contains(err.Error(), "a number up to"),
			"ParseURI refuses what the grammar allows: %v", err)
		return fuzztest.Refused
	}
	text := u.String()
	again, err := sip.ParseURI(text)
	fuzztest.Require(err == nil, "ParseURI refuses what String writes: %v\n%q", err, text)
	fuzztest.RequireSame("the text holds another URI", u, again)
	fuzztest.Require(u.Equivalent(again), "%q is not equivalent to itself", text)
	fuzztest.Require(!legal || rule.MatchString(text), "a legal URI is written as %q", text)
	return fuzztest.Accepted
}

// FuzzSIPStream is the target for [sip.Reader]. What it reads must not depend on
// how the stream is cut up, and must be the whole stream but for the line ends
// between messages.
func FuzzSIPStream(data []byte) int {
	var whole stream
	fuzztest.Bounded("Reader", len(data), func() { whole = readStream(data, len(data)) })
	for _, size := range []int{1, 2 + len(data)%61} {
		fuzztest.RequireSame("the size of the segments changes what is read", whole, readStream(data, size))
	}

	rest := bytes.TrimLeft(data, "\r\n")
	for _, message := range whole.Messages {
		fuzztest.Require(bytes.HasPrefix(rest, message), "a message is not what came next: %q", message)
		rest = bytes.TrimLeft(rest[len(message):], "\r\n")
		agreesWithDecode(message)
	}
	fuzztest.Require((len(rest) == 0) == (whole.End == io.EOF.Error()), "the stream ends with %q, and %q is left",
		whole.End, rest)
	if len(whole.Messages) == 0 {
		return fuzztest.Refused
	}
	return fuzztest.Accepted
}

// agreesWithDecode requires that the decoder too takes message as one whole message.
func agreesWithDecode(message []byte) {
	m, err := sip.Decode(message)
	fuzztest.Require(!errors.Is(err, diag.ErrTruncated), "Decode wants more than the Reader gave: %v", err)
	if err != nil {
		return
	}
	length, body := 0, []byte(nil)
	if m.MessageHeader().ContentLength != nil {
		length = *m.MessageHeader().ContentLength
	}
	if m.MessageBody() != nil {
		body = m.MessageBody().Raw
	}
	fuzztest.Require(len(body) == length && bytes.HasSuffix(message, body),
		"Decode finds another body than the Reader: %q", body)
}

// A stream is all that a Reader gives.
type stream struct {
	Messages   [][]byte
	KeepAlives int
	End        string
}

func readStream(data []byte, segmentSize int) (s stream) {
	r := sip.NewReader(segments{bytes.NewReader(data), segmentSize})
	r.Decoder.MaxSize = 2048 // low enough for a fuzzer to pass
	r.KeepAlive = func() { s.KeepAlives++ }
	for {
		message, err := r.ReadRaw()
		if err != nil {
			_, again := r.ReadRaw()
			fuzztest.RequireSame("the Reader goes on after its end", errorText(err), errorText(again))
			s.End = err.Error()
			return s
		}
		s.Messages = append(s.Messages, slices.Clone(message))
	}
}

// segments reads at most size octets at a time.
type segments struct {
	source io.Reader
	size   int
}

func (s segments) Read(b []byte) (int, error) { return s.source.Read(b[:min(len(b), s.size)]) }
