package flow

import (
	"slices"
	"time"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

// A message is the observation that is being judged, with its findings.
type message struct {
	Observation
	header  *sip.Header
	body    *sip.Body
	request *sip.Request // nil in a response
	status  int          // 0 in a request
	method  sip.Method   // in a response, that of CSeq
	seq     uint32

	callID         hash
	fromTag, toTag hash // empty if there is none
	sentBy         hash // of the top Via
	depth          int  // the number of Via values

	ordinal  uint64 // its place among the messages judged
	complete bool   // no message before it is missing

	call *call
	// transaction is nil in a response whose request was not seen.
	transaction *transaction
	// firstFinal marks the first final response of its transaction.
	firstFinal bool
	// invite is what an ACK of a 2xx or a PRACK refers to, if that was seen on this hop.
	invite *transaction
	// retried is the sender's request before this one, if that failed and this takes its place.
	retried *transaction
	// party is the sender, if the message is in a dialog and was seen as it left its author.
	party *party
	// late marks a request that comes after one with a higher CSeq.
	late bool

	// ue is the UE that sent or received the message, if one is known.
	ue           *ue
	fromUE, toUE bool
	// ambiguous says that the message may belong to another registration at the UE's address.
	ambiguous bool
	// renews is the authentication of the registration that a REGISTER is known to renew or end.
	renews *agreement

	session session

	findings []Finding
}

// read fills m, and reports whether the message has what places it in a flow.
func (m *message) read(o Observation, decoded sip.Message) bool {
	h := decoded.MessageHeader()
	if len(h.Via) == 0 || h.From == nil || h.To == nil || h.CallID == "" || h.CSeq == nil {
		return false
	}
	m.Observation = o
	m.header, m.body = h, decoded.MessageBody()
	m.method, m.seq = h.CSeq.Method, h.CSeq.Seq
	m.callID = empty.text(h.CallID)
	m.fromTag, m.toTag = tagOf(h.From), tagOf(h.To)
	m.sentBy = empty.hostPort(h.Via[0].Host, h.Via[0].Port)
	m.depth = len(h.Via)
	switch decoded := decoded.(type) {
	case *sip.Request:
		m.request = decoded
		return decoded.Method == m.method
	case *sip.Response:
		m.status = decoded.StatusCode
	}
	return 100 <= m.status && m.status <= 699
}

func (m *message) clear() { *m = message{} }

func tagOf(a *sip.Address) hash {
	tag := a.Tag()
	if tag == "" {
		return empty
	}
	return empty.fold(tag)
}

func (m *message) isRequest(method sip.Method) bool { return m.request != nil && m.method == method }

func isSuccess(status int) bool { return 200 <= status && status < 300 }

// isAck reports whether m is an ACK, which has no transaction to follow.
func (m *message) isAck() bool { return m.isRequest(sip.MethodAck) }

// isHopByHop reports whether m is a CANCEL, its response, or the ACK of a
// failure. Each stateful proxy makes those anew, with one Via.
func (m *message) isHopByHop() bool {
	return m.method == sip.MethodCancel || m.isAck() && m.transaction.acksFailure
}

// isOwnRequest reports whether m is a request as it left its author.
func (m *message) isOwnRequest() bool { return m.request != nil && m.depth == 1 && !m.isHopByHop() }

// mayPredate reports whether the sender may have made m before it learnt of something at a time.
func (m *message) mayPredate(t time.Time) bool { return t.IsZero() || m.Time.Sub(t) <= timeout }

// sourceHost returns the address that m came from, or empty if that is unknown.
func (m *message) sourceHost() hash {
	if !m.Src.IsValid() {
		return empty
	}
	return empty.addr(m.Src.Addr())
}

// contact returns the first Contact, or nil.
func (m *message) contact() *sip.Address {
	if m.header.Contact == nil || len(m.header.Contact.Addresses) == 0 {
		return nil
	}
	return &m.header.Contact.Addresses[0]
}

// supports reports whether Supported or Require has an option tag, or may have it unreadably.
func (m *message) supports(tag string) bool {
	return has(m.header.Supported, tag) || m.isMalformed("Supported") || m.requires(tag) || m.isMalformed("Require")
}

func (m *message) requires(tag string) bool { return has(m.header.Require, tag) }

// isMalformed reports whether a header is there but unreadable, which is sip.Check's to report.
func (m *message) isMalformed(name string) bool {
	return slices.ContainsFunc(m.header.Malformed, func(raw sip.RawHeader) bool {
		return ascii.EqualFold(raw.Name, name)
	})
}

// has reports whether a list has a word, in any case.
func has(list []string, word string) bool {
	return slices.ContainsFunc(list, func(s string) bool { return ascii.EqualFold(s, word) })
}

// value returns the value of a parameter that may as well be empty as absent.
func value(params sip.Params, name string) string {
	v, _ := params.Get(name)
	return v
}

func hasParam(params sip.Params, name string) bool {
	_, ok := params.Get(name)
	return ok
}
