package simulator

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/xcap"
)

// An httpStream is one connection to the HTTP port.
type httpStream struct {
	data   []byte // from the start of the next request
	need   int    // its length, once a header has given that
	header bool   // its header has been read
	broken bool   // the start of the next request cannot be found
}

var errIncomplete = errors.New("the connection ends within a request")

func (s *Session) receiveHTTP(p Packet) {
	on := p.arrivedOn()
	stream := s.http.streams[on]
	if stream == nil {
		stream = new(httpStream)
		s.http.streams[on] = stream
	}
	if p.Err != nil {
		delete(s.http.streams, on)
	}
	if stream.broken {
		return
	}
	stream.data = append(stream.data, p.Data...)
	err := errIncomplete
	if stream.mayBeWhole(len(p.Data)) {
		err = s.readRequests(on, stream)
	}
	switch {
	case len(stream.data) == 0:
		return
	case len(stream.data) > maxMessage || stream.need > maxMessage:
		err = fmt.Errorf("expected a request of at most %d KiB, found more", maxMessage>>10)
	case errors.Is(err, errIncomplete) && p.Err == nil:
		return
	}
	stream.broken = true
	step := s.addStep(StepReceived, "unreadable HTTP", receivedMessage("http", on, stream.data))
	s.report(step, ruleHTTP, "%s", printable(err.Error()))
	if p.Err == nil {
		s.sendHTTP(on, "", http.StatusBadRequest, &responseWriter{header: http.Header{"Connection": {"close"}}})
	}
}

// mayBeWhole reports whether the octets that have just been added can complete
// a header or a request. It spares a parse for each piece of a slow request.
func (h *httpStream) mayBeWhole(added int) bool {
	if h.need > 0 {
		return len(h.data) >= h.need
	}
	tail := h.data[max(0, len(h.data)-added-2):]
	return bytes.Contains(tail, []byte("\n\r\n")) || bytes.Contains(tail, []byte("\n\n"))
}

// readRequests takes the whole requests at the start of a stream, and returns why
// it can take no more.
func (s *Session) readRequests(on link, stream *httpStream) error {
	for len(s.steps) <= maxSteps {
		stream.data = bytes.TrimLeft(stream.data, "\r\n") // RFC 9112 §2.2
		if stream.need == 0 && !stream.mayBeWhole(len(stream.data)) {
			break
		}
		source := &drainable{Reader: bytes.NewReader(stream.data)}
		buffered := bufio.NewReader(source)
		consumed := func() int { return len(stream.data) - source.Len() - buffered.Buffered() }
		req, err := http.ReadRequest(buffered)
		if err != nil {
			return err
		}
		if req.ContentLength > 0 {
			stream.need = consumed() + int(min(req.ContentLength, maxMessage))
		}
		body, err := io.ReadAll(req.Body)
		if err != nil && source.drained {
			s.invite(on, stream, req)
			break
		}
		if err != nil {
			return err
		}
		req.Body = io.NopCloser(bytes.NewReader(body))
		s.receiveHTTPRequest(on, req, bytes.Clone(stream.data[:consumed()]))
		*stream = httpStream{data: stream.data[consumed():]}
	}
	return errIncomplete
}

// A drainable tells whether more was wanted than it has. Package http has no one
// error for a body that ends early.
type drainable struct {
	*bytes.Reader
	drained bool
}

func (d *drainable) Read(p []byte) (int, error) {
	d.drained = d.Len() == 0
	return d.Reader.Read(p)
}

// invite asks once for a body that the UE holds back (RFC 9110 §10.1.1).
func (s *Session) invite(on link, stream *httpStream, req *http.Request) {
	if !stream.header && strings.EqualFold(req.Header.Get("Expect"), "100-continue") {
		s.send("http", "HTTP 100 Continue", on, []byte("HTTP/1.1 100 Continue\r\n\r\n"))
	}
	stream.header = true
}

func (s *Session) receiveHTTPRequest(on link, req *http.Request, data []byte) {
	step := s.addStep(StepReceived, "HTTP "+req.Method+" "+req.RequestURI, receivedMessage("http", on, data))
	decoded, err := xcap.DecodeRequest(req)
	if err != nil {
		s.report(step, ruleHTTP, "%v", err)
		s.sendHTTP(on, req.Method, http.StatusBadRequest, &responseWriter{header: http.Header{}})
		return
	}
	r := &HTTPRequest{Request: decoded, Arrival: s.newArrival(step, on), Header: req.Header}
	// A client may hold back its body until it has the challenge, as libcurl does.
	asksForChallenge := decoded.Body == nil && len(decoded.Authorization) == 0
	for _, f := range decoded.Findings {
		f.Offset = diag.NoOffset // it counts from a part of the request
		if asksForChallenge && f.Path == "Body" {
			r.unlessChallenged = append(r.unlessChallenged, f)
		} else {
			s.addFindings(step, []diag.Finding{f})
		}
	}
	s.hold(&held{port: PortHTTP, step: step, http: r})
}
