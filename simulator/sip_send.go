package simulator

import (
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/sip/flow"
)

// The timers of RFC 3261 §17, which TS 24.229 table 7.7.1 lengthens on the air
// interface. The shorter ones serve a test, which must not hide a loss.
const (
	t1                 = 500 * time.Millisecond
	t2                 = 4 * time.Second
	transactionTimeout = 64 * t1
)

// An outgoing is a SIP message that has been sent, and may be sent again.
type outgoing struct {
	step     int
	link     link
	message  sip.Message // nil if its octets were given
	compress bool

	// While it is in Session.repeating, it is due at next, until giveUp.
	next, giveUp      time.Time
	interval, longest time.Duration
}

func (o *outgoing) header() *sip.Header {
	if o.message == nil {
		return new(sip.Header)
	}
	return o.message.MessageHeader()
}

// sendSIP takes the step of sending a message.
func (s *Session) sendSIP(on link, m sip.Message, compress bool) *outgoing {
	text, err := sip.Encode(m)
	if err != nil {
		s.check(fmt.Errorf("encoding %s: %w", nameOf(m, nil), err))
	}
	return s.sendText(on, text, compress)
}

func (s *Session) sendText(on link, text []byte, compress bool) *outgoing {
	if on.transport == TCP {
		compress = s.stream(on, compress).compressed
	}
	o := &outgoing{link: on, compress: compress}
	m, err := sip.Decode(text) // a copy that the case cannot change
	if err == nil {
		o.message = m
	}
	message := sentMessage("sip", on, text)
	if on.protected {
		message.SPI = s.sad.outboundSPI(on)
	}
	wire := s.wire(o, text)
	if compress {
		message.CompressedSize = len(wire)
	}
	o.step = s.addStep(StepSent, nameOf(m, err), message)
	s.transmit(o.step, on, wire)
	s.addFindings(o.step, sip.Check(text))
	s.addFlowFindings(s.observe(o.step, message, flow.SenderNetwork))
	return o
}

func (s *Session) wire(o *outgoing, text []byte) []byte {
	if !o.compress {
		return text
	}
	wire, err := s.sigcomp.CompressOn(s.sigcompLink(o.link), compartment, text)
	s.check(err)
	return wire
}

func (s *Session) repeat(o *outgoing) {
	message := s.step(o.step).Message
	message.Repeats++
	s.transmit(o.step, o.link, s.wire(o, message.Data))
}

// startRepeating sends a message again and again, at intervals that double from
// T1 up to the longest.
func (s *Session) startRepeating(o *outgoing, longest time.Duration) {
	now := s.Now()
	o.interval, o.longest = t1, longest
	o.next, o.giveUp = now.Add(t1), now.Add(transactionTimeout)
	s.repeating = append(s.repeating, o)
}

func (s *Session) stopRepeating(done func(*outgoing) bool) {
	s.repeating = slices.DeleteFunc(s.repeating, done)
}

// nextRepeat returns when a message is next due, or latest if that is sooner.
func (s *Session) nextRepeat(latest time.Time) time.Time {
	for _, o := range s.repeating {
		if o.next.Before(latest) {
			latest = o.next
		}
	}
	return latest
}

func (s *Session) repeatDue() {
	now := s.Now()
	s.stopRepeating(func(o *outgoing) bool { return o.next.After(o.giveUp) })
	for _, o := range s.repeating {
		if now.Before(o.next) {
			continue
		}
		o.interval = min(2*o.interval, o.longest)
		o.next = now.Add(o.interval)
		s.repeat(o)
	}
}

// returnLink returns the way back for a message that came on a link. Over TCP
// that is its connection. In ESP, UDP goes from our protected client port to the
// UE's protected server port (TS 33.203 clause 7.1).
func (s *Session) returnLink(on link, set *securitySet, replyTo netip.AddrPort) link {
	switch {
	case on.transport == TCP:
	case set != nil:
		on = set.requestLink(UDP)
	default:
		on.remote = replyTo
	}
	return on
}
