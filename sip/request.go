package sip

import (
	"crypto/rand"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/clone"
	"github.com/imscodec/imscodec/internal/fault"
)

// A UserAgent is what one party says of itself in the messages that it builds.
// It holds no state, and the messages share no memory with it.
type UserAgent struct {
	// Address goes in From.
	Address Address
	// Via is the party's own hop. Each request gets a new branch.
	Via Via
	// Contact goes in REGISTER, and in the messages that set up a dialog or
	// refresh its target. The zero Address means none.
	Contact Address
	// Route is the route set outside a dialog, such as an outbound proxy and
	// Service-Route (RFC 3261 §8.1.2).
	Route []Address
	// Allow and Supported go wherever Contact does, and in OPTIONS and its 2xx.
	// Allow also goes in a 405.
	Allow     []Method
	Supported []string
}

// NewRequest returns a request outside any dialog, with a random branch and
// Call-ID, a random From tag unless Address has one, and CSeq 1 (RFC 3261
// §8.1.1). It is sent to the URI of to; a REGISTER to that URI's domain (§10.2).
// A tag of to is left out (§8.1.1.2).
func (ua UserAgent) NewRequest(method Method, to Address) *Request {
	to.Params.Delete("tag")
	target := to.URI
	if method == MethodRegister && isSIPScheme(target.Scheme) {
		target = URI{Scheme: target.Scheme, Host: target.Host, Port: target.Port}
	}
	req := &Request{Method: method, Version: defaultVersion, Header: Header{
		From:   &ua.Address,
		To:     &to,
		CallID: rand.Text(),
		CSeq:   &CSeq{Seq: 1, Method: method},
	}}
	req = ua.complete(req, target, ua.Route)
	giveTag(req.Header.From, rand.Text())
	return req
}

// NewRetry returns a copy of req for a new transaction, with the next CSeq and a
// new branch: to answer a challenge (RFC 3261 §8.1.3.5), or to refresh a
// registration (§10.2.4). Within a dialog use [Dialog.NewRequest] instead.
func NewRetry(req *Request) *Request {
	retry := req.Clone()
	h := &retry.Header
	if h.CSeq != nil {
		h.CSeq.Seq++
	}
	if len(h.Via) > 0 {
		h.Via[0].renewBranch()
	}
	return retry
}

// NewCancel returns the CANCEL of a request that was sent (RFC 3261 §9.1).
func NewCancel(req *Request) *Request {
	return inTransaction(req, MethodCancel, req.Header.To)
}

// NewAck returns the ACK of a failure response to an INVITE that was sent (RFC
// 3261 §17.1.1.3), with the INVITE's credentials (§22.1). For any other response it
// returns a [*diag.Error]: the ACK of a 2xx comes from [Dialog.NewAck].
func NewAck(invite *Request, failure *Response) (*Request, error) {
	if invite.Method != MethodInvite {
		return nil, fault.Value("Method", "expected INVITE, found "+fault.Quote(string(invite.Method)))
	}
	if failure.StatusCode < StatusMultipleChoices {
		return nil, fault.Value("StatusCode", "expected 300 or more, found "+strconv.Itoa(failure.StatusCode))
	}
	return withCredentials(inTransaction(invite, MethodAck, failure.Header.To), invite), nil
}

// withCredentials returns a copy of ack that has the credentials of its INVITE.
func withCredentials(ack, invite *Request) *Request {
	ack.Header.Authorization = invite.Header.Authorization
	ack.Header.ProxyAuthorization = invite.Header.ProxyAuthorization
	return ack.Clone()
}

// initialMaxForwards is the value that RFC 3261 §8.1.1.6 recommends.
const initialMaxForwards = 70

// inTransaction returns a request that goes the way of req, with its branch.
func inTransaction(req *Request, method Method, to *Address) *Request {
	sent := &req.Header
	h := Header{Route: sent.Route, MaxForwards: new(initialMaxForwards), From: sent.From, To: to, CallID: sent.CallID}
	if len(sent.Via) > 0 {
		h.Via = sent.Via[:1]
	}
	if sent.CSeq != nil {
		h.CSeq = &CSeq{Seq: sent.CSeq.Seq, Method: method}
	}
	h.echoRaw(sent, rowRoute)
	return clone.Of(&Request{Method: method, URI: req.URI, Version: defaultVersion, Header: h})
}

// complete returns a copy of req with its route and the user agent's own headers.
func (ua UserAgent) complete(req *Request, target URI, routeSet []Address) *Request {
	h := &req.Header
	req.URI, h.Route = route(target, routeSet)
	h.Via = []Via{ua.Via}
	h.MaxForwards = new(initialMaxForwards)
	ua.introduce(h, req.Method)
	req = req.Clone()
	req.Header.Via[0].renewBranch()
	return req
}

// introduce adds the headers by which a peer gets to know the user agent, if the
// method calls for them. They are not copied.
func (ua UserAgent) introduce(h *Header, method Method) {
	hasContact := startsDialog(method) || refreshesTarget(method) || method == MethodRegister
	if hasContact && ua.Contact.URI.Scheme != "" {
		h.Contact = &Contacts{Addresses: []Address{ua.Contact}}
	}
	if hasContact || method == MethodOptions {
		h.Allow, h.Supported = ua.Allow, ua.Supported
	}
}

// route returns the Request-URI and Route that lead to target (RFC 3261 §12.2.1.1).
func route(target URI, routeSet []Address) (URI, []Address) {
	target = requestURI(target)
	if len(routeSet) == 0 {
		return target, nil
	}
	first := routeSet[0].URI
	_, loose := first.Params.Get("lr")
	if loose {
		return target, routeSet
	}
	return requestURI(first), slices.Concat(routeSet[1:], []Address{{URI: target}})
}

// requestURI returns u without what table 1 of RFC 3261 §19.1.1 bars from a
// Request-URI and from Route.
func requestURI(u URI) URI {
	if isSIPScheme(u.Scheme) {
		u.Params.Delete("method")
		u.Headers = nil
	}
	return u
}

func (v *Via) renewBranch() { v.Params.Set("branch", branchCookie+rand.Text()) }

// giveTag tags an address that has no tag.
func giveTag(a *Address, tag string) {
	if a != nil && a.Tag() == "" && tag != "" {
		a.Params.Set("tag", tag)
	}
}
