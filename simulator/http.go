package simulator

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"io"
	"net/http"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xcap"
)

// An HTTPRequest is a request from the UE at the HTTP port (TS 34.229-3 clause 5.5).
type HTTPRequest struct {
	*xcap.Request
	Arrival
	// Header has the headers that are not XCAP's, such as If-Match.
	Header http.Header

	authenticated bool
	// unlessChallenged are findings that a 401 makes void.
	unlessChallenged []diag.Finding
}

// An httpServer is the state of the HTTP port.
type httpServer struct {
	streams   map[link]*httpStream
	challenge *sip.Auth // the one for all of the run, once it has been sent
}

// ExpectHTTP waits for the next HTTP request. If sim_Timeout passes first, the
// case fails and ends.
func (s *Session) ExpectHTTP() *HTTPRequest {
	return s.expectAt(PortHTTP, "an HTTP request").http
}

// ExpectAuthenticated is [Session.ExpectHTTP] for a request that has the Digest
// credentials of px_Private_UserId and sim_HTTPPassword. It challenges a request
// that lacks them. If the UE's answer is wrong, the case fails and ends.
func (s *Session) ExpectAuthenticated() *HTTPRequest {
	req := s.ExpectHTTP()
	if s.http.challenge == nil || len(req.Authorization) == 0 {
		s.challengeHTTP(req)
		req = s.ExpectHTTP()
	}
	if err := req.VerifyDigest(s.httpUser(), *s.http.challenge); err != nil {
		s.RespondHTTP(req, &xcap.Response{StatusCode: http.StatusForbidden})
		s.abort(req.Step, ruleHTTPDigest, "%v", err)
	}
	req.authenticated = true
	return req
}

func (s *Session) httpUser() sip.Digest {
	return sip.Digest{Username: s.pixit.PrivateID, Password: s.pixit.HTTPPassword}
}

func (s *Session) challengeHTTP(req *HTTPRequest) {
	if s.http.challenge == nil {
		challenge := sip.NewChallenge(s.pixit.HomeDomain, rand.Text(), "MD5")
		challenge.Params.Set("opaque", s.pixit.Opaque)
		s.http.challenge = &challenge
	}
	challenges := []sip.Auth{*s.http.challenge}
	s.RespondHTTP(req, &xcap.Response{StatusCode: http.StatusUnauthorized, WWWAuthenticate: challenges})
}

// RespondHTTP sends a response. That to a request from
// [Session.ExpectAuthenticated] has Authentication-Info.
func (s *Session) RespondHTTP(req *HTTPRequest, resp *xcap.Response) {
	if resp.StatusCode != http.StatusUnauthorized {
		s.addFindings(req.Step, req.unlessChallenged)
	}
	w := &responseWriter{header: http.Header{}}
	if req.authenticated {
		info, err := req.DigestInfo(s.httpUser(), *s.http.challenge, resp)
		s.check(err)
		w.header.Set("Authentication-Info", info)
	}
	s.check(xcap.EncodeResponse(w, resp))
	s.sendHTTP(req.link, req.Method, resp.StatusCode, w)
}

func (s *Session) sendHTTP(on link, method string, statusCode int, w *responseWriter) {
	resp := http.Response{
		StatusCode:    statusCode,
		ProtoMajor:    1,
		ProtoMinor:    1,
		Header:        w.header,
		Body:          io.NopCloser(&w.body),
		ContentLength: int64(w.body.Len()),
		Request:       &http.Request{Method: method},
	}
	var data bytes.Buffer
	s.check(resp.Write(&data))
	s.send("http", fmt.Sprintf("HTTP %d %s", statusCode, http.StatusText(statusCode)), on, data.Bytes())
}

// A responseWriter collects the headers and the body of a response.
type responseWriter struct {
	header http.Header
	body   bytes.Buffer
}

func (w *responseWriter) Header() http.Header         { return w.header }
func (w *responseWriter) Write(p []byte) (int, error) { return w.body.Write(p) }
func (w *responseWriter) WriteHeader(int)             {}
