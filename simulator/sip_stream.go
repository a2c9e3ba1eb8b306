package simulator

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
)

// A sipStream is one TCP connection. Its first octet tells whether all of it is
// compressed (RFC 5049 §5).
type sipStream struct {
	compressed bool
	broken     bool // the start of the next message cannot be found
	source     feed
	reader     *sip.Reader
	splitter   sigcomp.Splitter
}

// A feed is a source of octets that does not wait for more.
type feed struct {
	bytes.Buffer
	closed bool
}

var errStarved = errors.New("no more octets yet")

func (f *feed) Read(p []byte) (int, error) {
	if f.Len() == 0 && !f.closed {
		return 0, errStarved
	}
	return f.Buffer.Read(p)
}

// stream returns a link's stream. If it is new, compressed says of what kind.
func (s *Session) stream(on link, compressed bool) *sipStream {
	stream, ok := s.streams[on]
	if !ok {
		stream = &sipStream{compressed: compressed}
		stream.reader = sip.NewReader(&stream.source)
		stream.reader.Decoder.MaxSize = maxMessage
		stream.reader.KeepAlive = func() { s.pong(on) }
		s.streams[on] = stream
	}
	return stream
}

// pong answers a keep-alive (RFC 5626 §4.4.1). If it cannot, the connection has
// ended, which the network reports by itself.
func (s *Session) pong(on link) {
	p := on.packet([]byte("\r\n"))
	s.recorder.plain(p)
	_ = s.network.Send(p)
}

func (s *Session) receiveStream(p Packet) {
	on := p.arrivedOn()
	stream := s.stream(on, sigcomp.IsCompressed(p.Data))
	if p.Err != nil {
		stream.source.closed = true
		defer s.endStream(on, p.Err)
	}
	if stream.broken {
		return
	}
	var err error
	if stream.compressed {
		err = s.readCompressed(on, stream, p.Data)
	} else {
		err = s.readPlain(on, stream, p.Data)
	}
	if err != nil {
		stream.broken = true
		step := s.addStep(StepReceived, "unreadable stream", receivedMessage("sip", on, p.Data))
		s.report(step, ruleStream, "%v", err)
	}
}

func (s *Session) readPlain(on link, stream *sipStream, data []byte) error {
	stream.source.Write(data)
	for len(s.steps) <= maxSteps {
		message, err := stream.reader.ReadRaw()
		if _, malformed := errors.AsType[*diag.Error](err); malformed {
			return err
		}
		if err != nil {
			break
		}
		s.receiveRecord(on, bytes.Clone(message))
	}
	return nil
}

func (s *Session) readCompressed(on link, stream *sipStream, data []byte) error {
	for _, record := range stream.splitter.Split(data) {
		if len(s.steps) <= maxSteps {
			s.receiveRecord(on, record)
		}
	}
	switch left := stream.splitter.Buffered(); {
	case left > maxMessage:
		return fmt.Errorf("expected a SigComp message of at most %d KiB, found more", maxMessage>>10)
	case left > 0 && stream.source.closed:
		return fmt.Errorf("expected the end of a SigComp message, found the stream closed after %d octets", left)
	}
	return nil
}

// endStream forgets a connection, and reports a request that it did not deliver.
func (s *Session) endStream(on link, cause error) {
	delete(s.streams, on)
	if errors.Is(cause, io.EOF) {
		return
	}
	for _, t := range s.clients {
		if t.sent.link == on && !t.answered {
			s.report(t.sent.step, ruleUnreachable, "the connection to %s failed: %v", on.remote, cause)
		}
	}
}
