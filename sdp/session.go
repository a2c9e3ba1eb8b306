package sdp

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// A Session is one side of the offers and answers of a call (RFC 3264), with
// their preconditions (RFC 3312). It keeps the streams in their places, and
// raises the version in o= whenever what it sends has changed. Set Local before
// use. A Session is not safe for concurrent use.
//
// An error leaves the Session as it was, and is a [*diag.Error]. It wraps
// [diag.ErrValue] if Local is at fault, and [diag.ErrNonconforming] if the peer is.
type Session struct {
	// Local is what this side can do and wants, in the form of its first offer.
	// Its curr attributes say which resources this side has. Between exchanges,
	// edit a stream, give it port 0 to end it, or append one; do not reorder them.
	Local *Message

	// settled is the latest complete exchange. Offered is this side's latest
	// offer, until the peer makes one. Each is zero if there is none.
	settled, offered exchange
	// latest is what was last sent, whether or not the peer took it.
	latest *Message
}

// An exchange is an offer with its answer. Nothing in it is ever changed.
type exchange struct {
	sent, received *Message
	// local holds the streams that Local had when sent was made.
	local []Media
	// sources has the index in local of each stream in sent, or noSource.
	sources []int
	// payloads has, for each stream in sent, the payload types that it has ever had.
	payloads [][]codec
}

// noSource marks a stream that is rejected or ended.
const noSource = -1

// PreconditionsMet reports whether the streams in use meet all their mandatory
// preconditions, by Local and the peer's latest description. The callee must not
// be alerted before (RFC 3312 §6). It is false before the first exchange is done.
func (s *Session) PreconditionsMet() bool {
	if s.settled.received == nil || s.checkLocal() != nil {
		return false
	}
	for i, source := range s.settled.sources {
		if s.isOpen(source) && !jointStatus(&s.Local.Media[source], &s.settled.received.Media[i]).isMet() {
			return false
		}
	}
	return true
}

func (s *Session) isOpen(source int) bool {
	return source != noSource && s.Local.Media[source].Port != 0
}

// rejection returns m with port 0 and one format (RFC 3264 §6, §8.2).
func (s *Session) rejection(m *Media) Media {
	rejected := Media{Type: m.Type, Proto: m.Proto, Formats: m.Formats[:min(1, len(m.Formats))]}
	for _, format := range rejected.Formats {
		rtpMap, mapped := m.Attributes.ofFormat("rtpmap", format)
		if mapped {
			rejected.Attributes = Attributes{rtpMap}
		}
	}
	// Even this stream needs an address (RFC 8866 §5.7).
	if s.Local.Connection == nil {
		o := s.Local.Origin
		rejected.Connections = []Connection{{NetType: o.NetType, AddrType: o.AddrType, Address: o.Address}}
	}
	return rejected
}

// send gives m its version (RFC 3264 §8), and returns this side's half of an exchange.
func (s *Session) send(m *Message, sources []int) exchange {
	m = m.Clone()
	if s.latest != nil {
		*m.Origin = *s.latest.Origin
		if !reflect.DeepEqual(m, s.latest) {
			version, _ := new(big.Int).SetString(m.Origin.SessionVersion, 10) // checkLocal saw digits
			m.Origin.SessionVersion = version.Add(version, big.NewInt(1)).String()
		}
	}
	s.latest = m
	return exchange{sent: m, local: s.Local.Clone().Media, sources: sources}
}

// settle completes an exchange with the peer's half, which has as many streams.
func (s *Session) settle(e exchange, received *Message) {
	e.received = received.Clone()
	e.sources = slices.Clone(e.sources)
	e.payloads = make([][]codec, len(e.sources))
	for i := range e.sources {
		if e.received.Media[i].Port == 0 {
			e.sources[i] = noSource
		}
		if e.sources[i] == noSource {
			continue // a stream that takes its place starts afresh
		}
		if i < len(s.settled.payloads) {
			e.payloads[i] = s.settled.payloads[i]
		}
		e.payloads[i] = withPayloads(e.payloads[i], &e.sent.Media[i], &e.received.Media[i])
	}
	s.settled = e
}

func (s *Session) checkLocal() error {
	switch had := len(s.settled.local); {
	case s.Local == nil || s.Local.Origin == nil:
		return fault.Value("Local.Origin", "expected an origin, found none")
	case !ascii.IsDigits(s.Local.Origin.SessionVersion):
		return fault.Value("Local.Origin.SessionVersion",
			"expected digits, found "+fault.Quote(s.Local.Origin.SessionVersion))
	case len(s.Local.Media) < had:
		return fault.Value("Local.Media",
			fmt.Sprintf("expected at least the %d streams that it had, found %d", had, len(s.Local.Media)))
	}
	return nil
}

// checkStreams refuses a description with a stream or a precondition that was not read.
func checkStreams(m *Message) error {
	if m == nil {
		return refusePeer("", "expected a session description, found none")
	}
	for i := range m.Media {
		stream, path := &m.Media[i], fault.Index("Media", i)
		if stream.Malformed != "" {
			return refusePeer(path, "expected a readable m= line, found %s", fault.Quote(stream.Malformed))
		}
		for _, a := range stream.Attributes {
			p := a.precondition()
			if stream.Port != 0 && isPrecondition(a.Name) && (p == nil || !p.isKnown()) {
				return refusePeer(path, "expected the tags of RFC 3312 §4 in a=%s, found others", a.Name)
			}
		}
	}
	return nil
}

func refusePeer(path, format string, args ...any) error {
	return &diag.Error{
		Offset: diag.NoOffset, Path: path, Message: fmt.Sprintf(format, args...), Err: diag.ErrNonconforming,
	}
}
