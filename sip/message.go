package sip

import "github.com/imscodec/imscodec/internal/clone"

// A Message is a [*Request] or a [*Response].
type Message interface {
	// MessageHeader returns the message's Header field, for reading or editing.
	MessageHeader() *Header
	// MessageBody returns the message's Body field, which may be nil.
	MessageBody() *Body

	isMessage()
}

// A Request is a SIP request of any method (RFC 3261 §7.1).
type Request struct {
	Method Method `json:"requestLine.method"`
	URI    URI    `json:"requestLine.requestUri"`
	// Version is the whole SIP-Version. If empty it is encoded as "SIP/2.0".
	Version string `json:"requestLine.sipVersion"`
	Header  Header `json:"msgHeader"`
	Body    *Body  `json:"messageBody,omitzero"`
}

// A Response is a SIP response (RFC 3261 §7.2).
type Response struct {
	// Version is the whole SIP-Version. If empty it is encoded as "SIP/2.0".
	Version    string `json:"statusLine.sipVersion"`
	StatusCode int    `json:"statusLine.statusCode"`
	Reason     string `json:"statusLine.reasonPhrase"`
	Header     Header `json:"msgHeader"`
	Body       *Body  `json:"messageBody,omitzero"`
}

// MessageHeader returns &r.Header.
func (r *Request) MessageHeader() *Header { return &r.Header }

// MessageHeader returns &r.Header.
func (r *Response) MessageHeader() *Header { return &r.Header }

// MessageBody returns r.Body.
func (r *Request) MessageBody() *Body { return r.Body }

// MessageBody returns r.Body.
func (r *Response) MessageBody() *Body { return r.Body }

// Clone returns a deep copy of r, which outlives a reusing [Decoder]'s next call.
func (r *Request) Clone() *Request { return clone.Of(r) }

// Clone returns a deep copy of r, which outlives a reusing [Decoder]'s next call.
func (r *Response) Clone() *Response { return clone.Of(r) }

func (*Request) isMessage()  {}
func (*Response) isMessage() {}

// A Method is a request method. Any token is one; case matters.
type Method string

// The registered methods.
const (
	MethodAck       Method = "ACK"       // RFC 3261
	MethodBye       Method = "BYE"       // RFC 3261
	MethodCancel    Method = "CANCEL"    // RFC 3261
	MethodInfo      Method = "INFO"      // RFC 6086
	MethodInvite    Method = "INVITE"    // RFC 3261
	MethodMessage   Method = "MESSAGE"   // RFC 3428
	MethodNotify    Method = "NOTIFY"    // RFC 6665
	MethodOptions   Method = "OPTIONS"   // RFC 3261
	MethodPrack     Method = "PRACK"     // RFC 3262
	MethodPublish   Method = "PUBLISH"   // RFC 3903
	MethodRefer     Method = "REFER"     // RFC 3515
	MethodRegister  Method = "REGISTER"  // RFC 3261
	MethodSubscribe Method = "SUBSCRIBE" // RFC 6665
	MethodUpdate    Method = "UPDATE"    // RFC 3311
)

const defaultVersion = "SIP/2.0"
