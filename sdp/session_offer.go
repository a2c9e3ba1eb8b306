package sdp

import (
	"reflect"
	"slices"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// Offer returns the next offer. The first is a copy of Local. A later one (RFC
// 3264 §8) has the streams of the last exchange, and those appended to Local
// since. Each has both sides' precondition status, and the formats agreed on. If
// its formats in Local have changed it has those instead, renumbered so that no
// payload type changes its meaning (§8.3.2).
//
// An offer takes effect with [Session.Accept]. If the peer refuses it, the session
// stays as it was, and only Local is left to restore.
func (s *Session) Offer() (*Message, error) {
	err := s.checkLocal()
	if err != nil {
		return nil, err
	}
	last := &s.settled
	offer := s.Local.Clone()
	offer.Media = nil
	sources := slices.Clone(last.sources)
	for i, source := range sources {
		if s.isOpen(source) {
			offer.Media = append(offer.Media, last.offerAgain(i, s.Local.Media[source]))
		} else {
			sources[i] = noSource
			offer.Media = append(offer.Media, s.rejection(&last.sent.Media[i]))
		}
	}
	for source := len(last.local); source < len(s.Local.Media); source++ {
		sources = append(sources, source)
		offer.Media = append(offer.Media, s.Local.Media[source])
	}
	if last.sent != nil {
		offer.Times, offer.Zones = last.sent.Times, last.sent.Zones
	}
	s.offered = s.send(offer, sources)
	return s.latest.Clone(), nil
}

// offerAgain returns own as the later offer of stream i.
func (e *exchange) offerAgain(i int, own Media) Media {
	peer, formats := &e.received.Media[i], own.codecs()
	agreed := agreedCodecs(e.sent.Media[i].codecs(), peer.codecs())
	edited := !reflect.DeepEqual(formats, e.local[e.sources[i]].codecs())
	switch {
	case !edited && slices.ContainsFunc(agreed, codec.carriesMedia):
		own.setCodecs(agreed)
	case own.isRTP() && len(formats) > 0:
		own.setCodecs(renumbered(formats, e.payloads[i]))
	}
	own.setStatus(jointStatus(&own, peer))
	return own
}

// Accept takes note of the answer to the latest offer. It refuses one whose
// streams are not those of the offer. It may be called again, as when a 200
// repeats the answer of a 183, or another fork answers.
func (s *Session) Accept(answer *Message) error {
	offer := s.offered.sent
	if offer == nil {
		return fault.Value("", "expected an offer before its answer, found none")
	}
	err := checkStreams(answer)
	if err != nil {
		return err
	}
	if len(answer.Media) != len(offer.Media) {
		return refusePeer("Media", "expected the offer's %d streams, found %d", len(offer.Media), len(answer.Media))
	}
	for i := range answer.Media {
		want, got := offer.Media[i].Type, answer.Media[i].Type
		if !ascii.EqualFold(got, want) {
			return refusePeer(fault.Index("Media", i), "expected %s, found %s", fault.Quote(want), fault.Quote(got))
		}
	}
	s.settle(s.offered, answer)
	return nil
}
