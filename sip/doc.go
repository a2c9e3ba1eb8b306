// Package sip decodes, encodes and checks SIP messages (RFC 3261 and the
// extensions that IMS uses), in the types of TS 34.229-3 clause 7.3.
//
// [Decode] is tolerant: it reads what devices send, legal or not, and gives
// every header that it knows a typed field in [Header]. What it cannot
// structure stays as text in Header.Undefined and Header.Malformed, or as
// octets in Body.Raw. [Reader] does the same for a TCP stream.
//
// [Check] is strict: it lists each place where a message departs from its
// standards, with the offset and the clause. A message that decodes need not
// be legal, so judge a device by Check.
//
// [Encode] normalises: long header names in one order, one spelling of each
// delimiter, and a computed Content-Length. Text stays text: it is quoted
// where its place allows that, and refused where it does not. For messages
// that are wrong on purpose, see [Encoder].
//
// [UserAgent] and [Dialog] build the messages of a call, and [Digest] makes and
// verifies credentials. Package [github.com/imscodec/imscodec/sip/flow] judges
// a message against those before it.
package sip
