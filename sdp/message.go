// Package sdp decodes, encodes and checks session descriptions (RFC 4566 and
// RFC 8866), in the types of TS 34.229-3 clause 7.3.5.
//
// The decoder takes lines in any order, with CR LF or LF ends. A line that it
// cannot structure, or that repeats one which may appear once, is kept as text
// in the Unparsed list of its section, so that no line is lost. The encoder
// writes the lines in the order of RFC 8866 §5.
//
// A description that decodes need not be legal: [Check] lists each place where
// it departs from the standard. A [Session] makes offers and answers (RFC 3264).
//
// All value sets are open: network, address, bandwidth and media types and
// transport protocols are plain strings.
package sdp

import "github.com/imscodec/imscodec/internal/clone"

// A Message is a session description (SDP_Message).
type Message struct {
	Version     int         `json:"protocol_version"`              // v=
	Origin      *Origin     `json:"origin,omitzero"`               // o=
	Name        *string     `json:"session_name,omitzero"`         // s=
	Information string      `json:"information,omitzero"`          // i=
	URI         string      `json:"uri,omitzero"`                  // u=
	Emails      []Contact   `json:"emails,omitzero"`               // e=
	Phones      []Contact   `json:"phone_numbers,omitzero"`        // p=
	Connection  *Connection `json:"connection,omitzero"`           // c=
	Bandwidths  []Bandwidth `json:"bandwidth,omitzero"`            // b=
	Times       []Time      `json:"times,omitzero"`                // t= and r=
	Zones       []Zone      `json:"timezone_adjustments,omitzero"` // z=, after the last t=
	Key         *Key        `json:"key,omitzero"`                  // k=
	Attributes  Attributes  `json:"attributes,omitzero"`           // a=
	Media       []Media     `json:"media_list,omitzero"`           // m= and what follows it
	// Unparsed holds the session-level lines that have no place above, whole
	// and without their line ends, ordered by line type.
	Unparsed []string `json:"unparsed,omitzero"`
}

// Clone returns a deep copy of m.
func (m *Message) Clone() *Message { return clone.Of(m) }

// An Origin identifies a session and its version (RFC 8866 §5.2). The numbers
// are text, because they need not fit any integer type.
type Origin struct {
	Username       string `json:"username"`
	SessionID      string `json:"session_id"`
	SessionVersion string `json:"session_version"`
	NetType        string `json:"net_type"`
	AddrType       string `json:"addr_type"`
	Address        string `json:"addr"`
}

// A Contact is an email address or a phone number (RFC 8866 §5.6). Both
// "address (name)" and "name <address>" are read; the first is written.
type Contact struct {
	Address     string `json:"addr_or_phone"`
	DisplayName string `json:"disp_name,omitzero"`
}

// A Connection says where media is sent (RFC 8866 §5.7).
type Connection struct {
	NetType  string `json:"net_type"`
	AddrType string `json:"addr_type"`
	Address  string `json:"conn_addr.addr"`
	// TTL is the time to live of an IP4 multicast address.
	TTL *int `json:"conn_addr.ttl,omitzero"`
	// Count is the number of consecutive multicast addresses.
	Count *int `json:"conn_addr.num_of_addr,omitzero"`
}

// A Bandwidth is a proposed bandwidth (RFC 8866 §5.8). The Type, such as "AS"
// or "RR", decides the unit.
type Bandwidth struct {
	Type  string `json:"modifier"`
	Value int64  `json:"bandwidth"`
}

// A Time is a period in which the session is active (RFC 8866 §5.9).
type Time struct {
	Start   string   `json:"time_field.start_time"`
	Stop    string   `json:"time_field.stop_time"`
	Repeats []Repeat `json:"time_repeat,omitzero"`
	// Zones is a z= line between this period and the next, which RFC 8866
	// allows. That of the last period is in [Message.Zones].
	Zones []Zone `json:"timezone_adjustments,omitzero"`
}

// A Repeat says how a session recurs (RFC 8866 §5.10).
type Repeat struct {
	Interval TypedTime   `json:"repeat_interval"`
	Active   TypedTime   `json:"active"`
	Offsets  []TypedTime `json:"offsets,omitzero"`
}

// A TypedTime is a length of time. Its Unit is "d", "h", "m", "s", or empty
// for seconds. Only the offset of a [Zone] may be negative.
type TypedTime struct {
	Value int64  `json:"time"`
	Unit  string `json:"unit,omitzero"`
}

// A Zone shifts the repeat times from a given time on (RFC 8866 §5.11).
type Zone struct {
	Time   string    `json:"adjustment_time"`
	Offset TypedTime `json:"offset"`
}

// A Key conveys an encryption key (RFC 4566 §5.12).
type Key struct {
	Method string `json:"method"`
	Key    string `json:"key,omitzero"`
}

// A Media is a media description (RFC 8866 §5.14).
type Media struct {
	Type      string   `json:"media_field.media"`
	Port      int      `json:"media_field.ports.port_number"`
	PortCount *int     `json:"media_field.ports.num_of_ports,omitzero"`
	Proto     string   `json:"media_field.transport"`
	Formats   []string `json:"media_field.fmts,omitzero"`
	// Malformed is the whole m= line if it cannot be structured. It then
	// stands in for the fields above, which must be zero.
	Malformed string `json:"malformed,omitzero"`

	Information string       `json:"information,omitzero"` // i=
	Connections []Connection `json:"connections,omitzero"` // c=
	Bandwidths  []Bandwidth  `json:"bandwidth,omitzero"`   // b=
	Key         *Key         `json:"key,omitzero"`         // k=
	Attributes  Attributes   `json:"attributes,omitzero"`  // a=
	// Unparsed is as in [Message], for the lines of this section.
	Unparsed []string `json:"unparsed,omitzero"`
}
