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

	sent, received *Message
	// sources has the index in Local.Media of each stream in sent, or noSource.
	sources []int
	// known is the number of streams that Local had when sent was made.
	known int
}

// noSource marks a stream that is rejected or ended.
const noSource = -1

// Offer returns the next offer. The first is a copy of Local. A later one (RFC
// 3264 §8) has the streams of the last exchange, and those appended to Local
// since. Each has the formats agreed on, unless Local has none of them left, and
// both sides' precondition status.
func (s *Session) Offer() (*Message, error) {
	err := s.checkLocal()
	if err != nil {
		return nil, err
	}
	offer := s.Local.Clone()
	own := offer.Media
	sources := slices.Clone(s.sources)
	offer.Media = nil
	for i, source := range sources {
		if source == noSource || own[source].Port == 0 {
			sources[i] = noSource
			offer.Media = append(offer.Media, s.rejection(&s.sent.Media[i]))
		} else {
			offer.Media = append(offer.Media, s.offerAgain(i, own[source]))
		}
	}
	for source := s.known; source < len(own); source++ {
		sources = append(sources, source)
		offer.Media = append(offer.Media, own[source])
	}
	if s.sent != nil {
		offer.Times = s.sent.Times
	}
	return s.send(offer, sources), nil
}

// offerAgain returns own as the later offer of stream i.
func (s *Session) offerAgain(i int, own Media) Media {
	if s.received == nil || i >= len(s.received.Media) {
		return own // it has had no answer
	}
	agreed := shared(shared(s.sent.Media[i].codecs(), own.codecs()), s.received.Media[i].codecs())
	if slices.ContainsFunc(agreed, codec.carriesMedia) {
		own.setCodecs(agreed)
	}
	own.setStatus(s.status(i))
	return own
}

// Accept takes note of the answer to the latest offer. It refuses one whose
// streams are not those of the offer.
func (s *Session) Accept(answer *Message) error {
	if s.sent == nil {
		return fault.Value("", "expected an offer before its answer, found none")
	}
	err := checkStreams(answer)
	if err != nil {
		return err
	}
	if len(answer.Media) != len(s.sent.Media) {
		return refusePeer("Media", "expected the offer's %d streams, found %d", len(s.sent.Media), len(answer.Media))
	}
	for i := range answer.Media {
		want, got := s.sent.Media[i].Type, answer.Media[i].Type
		if !ascii.EqualFold(got, want) {
			return refusePeer(fault.Index("Media", i), "expected %s, found %s", fault.Quote(want), fault.Quote(got))
		}
	}
	s.received = answer.Clone()
	for i := range answer.Media {
		if answer.Media[i].Port == 0 {
			s.sources[i] = noSource
		}
	}
	return nil
}

// PreconditionsMet reports whether the streams in use meet all their mandatory
// preconditions, by Local and the peer's latest description. The callee must not
// be alerted before (RFC 3312 §6). It is false before the first exchange is done.
func (s *Session) PreconditionsMet() bool {
	if s.received == nil || s.checkLocal() != nil {
		return false
	}
	for i, source := range s.sources {
		if source != noSource && !s.status(i).isMet() {
			return false
		}
	}
	return true
}

// status returns the present status of the preconditions of stream i.
func (s *Session) status(i int) statusTable {
	own := statusOf(&s.Local.Media[s.sources[i]])
	if i >= len(s.received.Media) {
		return own
	}
	status := peerStatusOf(&s.received.Media[i])
	for key, rows := range status {
		if key.status == "local" {
			rows.current = 0 // the peer only repeats what this side said
			status[key] = rows
		}
	}
	status.upgrade(own)
	return status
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

// send gives m its version (RFC 3264 §8), keeps it, and returns a copy.
func (s *Session) send(m *Message, sources []int) *Message {
	if s.sent != nil {
		*m.Origin = *s.sent.Origin
		if !reflect.DeepEqual(m, s.sent) {
			version, _ := new(big.Int).SetString(m.Origin.SessionVersion, 10) // checkLocal saw digits
			m.Origin.SessionVersion = version.Add(version, big.NewInt(1)).String()
		}
	}
	s.sent, s.sources, s.known = m.Clone(), sources, len(s.Local.Media)
	return m.Clone()
}

func (s *Session) checkLocal() error {
	switch {
	case s.Local == nil || s.Local.Origin == nil:
		return fault.Value("Local.Origin", "expected an origin, found none")
	case !ascii.IsDigits(s.Local.Origin.SessionVersion):
		return fault.Value("Local.Origin.SessionVersion",
			"expected digits, found "+fault.Quote(s.Local.Origin.SessionVersion))
	case len(s.Local.Media) < s.known:
		return fault.Value("Local.Media",
			fmt.Sprintf("expected at least the %d streams that it had, found %d", s.known, len(s.Local.Media)))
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
