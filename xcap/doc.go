// Package xcap holds the HTTP primitives of the Ut interface (TS 34.229-3
// clause 6.4, RFC 4825) on top of net/http.
//
// [DecodeRequest] turns an *http.Request into the indication HttpDataInd, and
// [EncodeResponse] writes the answer HttpDataReq to an http.ResponseWriter. The
// package has no server and keeps no documents: the caller's http.Server
// listens, with or without TLS, and the test case decides each answer.
//
// A request is checked as it is decoded: its Findings list each place where it
// departs from the standards, with those of [xmlbody.Check] for its body.
package xcap
