package sdp

import (
	"net/netip"
	"slices"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// Answer returns the answer to an offer (RFC 3264 §6). Each offered stream is
// answered by a free stream of Local that has its type, its transport and one of
// its formats, or else rejected. The answer has the common formats under the
// offer's numbers, the direction that both sides allow, and the offer's
// preconditions with what Local adds to them (RFC 3312 §5.2). The rest is Local's.
//
// Formats are common if their encoding, clock rate and channels are, and H.264's
// profile_idc and packetization-mode. AMR and AMR-WB follow RFC 4867 §8.3.1.
//
// The Path of a refusal is "des" for an unknown mandatory precondition, to which
// SIP says 580. Any other, as when no stream can be accepted, calls for 488.
func (s *Session) Answer(offer *Message) (*Message, error) {
	err := s.checkLocal()
	if err != nil {
		return nil, err
	}
	err = checkStreams(offer)
	if err != nil {
		return nil, err
	}
	had := len(s.settled.sources)
	if len(offer.Media) < had {
		return nil, refusePeer("Media", "expected at least the session's %d streams, found %d", had, len(offer.Media))
	}
	sources := s.chooseSources(offer)
	isOpen := func(m Media) bool { return m.Port != 0 }
	isAccepted := func(source int) bool { return source != noSource }
	if slices.ContainsFunc(offer.Media, isOpen) && !slices.ContainsFunc(sources, isAccepted) {
		return nil, refusePeer("Media", "expected a stream with a transport and a format of this side, found none")
	}
	answer := s.Local.Clone()
	answer.Times, answer.Zones = offer.Times, offer.Zones
	answer.Media = nil
	for i, source := range sources {
		stream, err := s.answerStream(offer, i, source)
		if err != nil {
			return nil, err
		}
		answer.Media = append(answer.Media, stream)
	}
	s.settle(s.send(answer, sources), offer)
	s.offered = exchange{}
	return s.latest.Clone(), nil
}

// chooseSources returns the stream of Local that answers each offered one.
func (s *Session) chooseSources(offer *Message) []int {
	sources := slices.Repeat([]int{noSource}, len(offer.Media))
	taken := make([]bool, len(s.Local.Media))
	try := func(i, source int) {
		free := source != noSource && sources[i] == noSource && !taken[source]
		if free && s.Local.Media[source].canAnswer(&offer.Media[i]) {
			sources[i], taken[source] = source, true
		}
	}
	// Streams that are set up keep their ports.
	for i := range min(len(sources), len(s.settled.sources)) {
		try(i, s.settled.sources[i])
	}
	for i := range sources {
		for source := range taken {
			try(i, source)
		}
	}
	return sources
}

func (m *Media) canAnswer(offered *Media) bool {
	return m.Port != 0 && offered.Port != 0 &&
		ascii.EqualFold(m.Type, offered.Type) && ascii.EqualFold(m.Proto, offered.Proto) &&
		len(answerCodecs(offered.codecs(), m.codecs())) > 0
}

func (s *Session) answerStream(offer *Message, i, source int) (Media, error) {
	offered := &offer.Media[i]
	if source == noSource {
		return s.rejection(offered), nil
	}
	stream := s.Local.Media[source]
	kind := peerStatusOf(offered).unknownKind(statusOf(&stream))
	if kind != "" {
		return Media{}, refusePeer("des", "expected a known precondition type, found %s", fault.Quote(kind))
	}
	status := jointStatus(&stream, offered)
	status.askConfirmation()
	stream.setCodecs(answerCodecs(offered.codecs(), stream.codecs()))
	stream.setStatus(status)

	own := s.Local.Direction(source)
	direction := own.answer(offer.Direction(i))
	connections := offer.connectionsOf(offered)
	if len(connections) > 0 && isGroupAddress(connections[0].Address) {
		// All members of a group have one view of the stream (RFC 3264 §6.2).
		direction = offer.Direction(i)
		stream.Port, stream.PortCount = offered.Port, offered.PortCount
		stream.Connections, stream.Bandwidths = connections, offered.Bandwidths
		ptime, given := offered.Attributes.Get("ptime")
		if given {
			stream.Attributes.Set(ptime.Name, ptime.Value)
		}
	}
	if direction != own {
		stream.Attributes.Set(string(direction), "")
	}
	return stream, nil
}

func (m *Message) connectionsOf(stream *Media) []Connection {
	if len(stream.Connections) == 0 && m.Connection != nil {
		return []Connection{*m.Connection}
	}
	return stream.Connections
}

func isGroupAddress(address string) bool {
	addr, err := netip.ParseAddr(address)
	return err == nil && addr.IsMulticast()
}
