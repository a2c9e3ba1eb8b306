package ladder

import (
	"cmp"
	"net/netip"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/internal/ascii"
)

// A Recording turns the verdicts on a capture or a log into steps. The zero
// value is ready to use.
type Recording struct {
	// first is the host in the first Via of a log without directions.
	first   string
	guessed bool
}

// CallID returns the Call-ID of a SIP message, even of an undecodable one, or "".
func CallID(m input.Message) string {
	if m.Type != protocol.SIP || m.Err != nil {
		return ""
	}
	return siptext.Header(m.Data, "Call-ID")
}

// Step returns the step of a verdict, unless its message has no place in a ladder.
func (r *Recording) Step(v report.Verdict) (step Step, ok bool) {
	m := v.Message
	step = Step{
		Ref: report.RefOf(m), Time: m.Banner.Time, Label: m.Title(), CallID: CallID(m),
		Data: m.Data, Retransmits: v.Retransmits, Findings: v.Findings,
	}
	if m.Err == nil {
		step.Type = m.Type
	}
	switch p := m.Place; {
	case p != nil:
		step.From, step.To = Host{Addr: p.Src}, Host{Addr: p.Dst}
		step.Time, step.Transport, step.SPI = p.Time, p.Transport, p.SPI
		if p.SigComp {
			step.Transport += ", SigComp"
		}
	case v.Late:
		// It amends a step that has its hosts.
	case m.Banner.Direction == banner.Sent:
		step.From, step.To = logHost(m.Banner.Src, report.LogWriter), logHost(m.Banner.Dst, report.LogPeer)
	case m.Banner.Direction == banner.Received:
		step.From, step.To = logHost(m.Banner.Src, report.LogPeer), logHost(m.Banner.Dst, report.LogWriter)
	case m.Banner.Src.IsValid() || m.Banner.Dst.IsValid():
		step.From, step.To = logHost(m.Banner.Src, report.LogWriter), logHost(m.Banner.Dst, report.LogWriter)
	case m.Type == protocol.SIP && !m.Alone:
		step.From, step.To = r.guess(m.Data)
	default:
		return Step{}, false
	}
	return step, true
}

// Guessed reports whether the direction of any step was taken from its Via.
func (r *Recording) Guessed() bool { return r.guessed }

func logHost(addr netip.AddrPort, name string) Host {
	if addr.IsValid() {
		return Host{Addr: addr}
	}
	return Host{Name: name}
}

// guess takes a log for that of one link. The top Via names the end that sends
// the request and receives its responses (RFC 3261 §18).
func (r *Recording) guess(message []byte) (from, to Host) {
	r.guessed = true
	host := viaHost(message)
	r.first = cmp.Or(r.first, host)
	client, server := Host{Name: cmp.Or(r.first, "client")}, Host{Name: report.LogPeer}
	if host != r.first {
		client, server = server, client
	}
	if ascii.HasPrefixFold(string(siptext.FirstLine(message)), "SIP/") {
		return server, client
	}
	return client, server
}

// viaHost returns the host of the top Via, without its port, or "".
func viaHost(message []byte) string {
	via := siptext.Header(message, "Via")
	via, _, _ = strings.Cut(via, ";")
	via, _, _ = strings.Cut(via, ",")
	fields := strings.Fields(via)
	if len(fields) < 2 {
		return ""
	}
	sentBy := fields[len(fields)-1]
	if colon := strings.LastIndexByte(sentBy, ':'); colon > strings.LastIndexByte(sentBy, ']') {
		return sentBy[:colon]
	}
	return sentBy
}
