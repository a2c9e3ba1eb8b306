package simulator_test

import (
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/xcap"
)

const (
	httpStart    = " /simservs.ngn.etsi.org/users/sip:localuser@3gpp.org/simservs.xml HTTP/1.1\r\nHost: xcap\r\n"
	httpGet      = "GET" + httpStart + "\r\n"
	httpPutStart = "PUT" + httpStart + "Content-Type: application/vnd.etsi.simservs+xml\r\n"
	httpDocument = `<simservs xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap"/>` + "\n\n"
)

// httpPackets returns a whole connection, in pieces of a size.
func httpPackets(stream string, size int) (packets []simulator.Packet) {
	for piece := range slices.Chunk([]byte(stream), size) {
		packets = append(packets, packetTo(simulator.TCP, 4000, 80, piece))
	}
	end := packetTo(simulator.TCP, 4000, 80, nil)
	end.Err = io.EOF
	return append(packets, end)
}

func TestHTTPRequestsAreFoundInAStream(t *testing.T) {
	put := fmt.Sprintf("%sContent-Length: %d\r\n\r\n%s", httpPutStart, len(httpDocument), httpDocument)
	chunked := fmt.Sprintf("%sTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", httpPutStart, len(httpDocument), httpDocument)
	stream := httpGet + put + "\r\n" + chunked + httpGet
	for size := 1; size <= len(stream); size++ {
		result := newPeer(t).askServer(simulator.PortHTTP, httpPackets(stream, size)...)
		wantOutcome(t, result, simulator.Pass)
		var got []string
		for _, step := range result.Steps {
			if step.Kind == simulator.StepReceived {
				got = append(got, string(step.Message.Data))
			}
		}
		wantEqual(t, fmt.Sprint("the requests, in pieces of ", size), []string{httpGet, put, chunked, httpGet}, got)
		if t.Failed() {
			return
		}
	}
}

func TestUnreadableHTTPFails(t *testing.T) {
	for name, stream := range map[string]string{
		"no request line":   "hello\r\n\r\n",
		"a cut header":      httpPutStart,
		"a cut body":        httpPutStart + "Content-Length: 10\r\n\r\nshort",
		"a bad chunk":       httpPutStart + "Transfer-Encoding: chunked\r\n\r\nzz\r\n\r\n",
		"a huge body":       httpPutStart + "Content-Length: 9223372036854775807\r\n\r\n",
		"an endless header": httpPutStart + strings.Repeat("a", 1<<18),
	} {
		t.Run(name, func(t *testing.T) {
			wantOutcome(t, newPeer(t).askServer(simulator.PortHTTP, httpPackets(stream, 1000)...), simulator.Fail, "1 sim.http")
		})
	}
}

func TestEmptyPutMayOnlyFetchAChallenge(t *testing.T) {
	answer := func(statusCode int) simulator.Result {
		p := newPeer(t)
		return p.run(simulator.SecurityNone, func(s *simulator.Session) {
			p.network.Inject(packetTo(simulator.TCP, 4000, 80, []byte(httpPutStart+"Content-Length: 0\r\n\r\n")))
			s.RespondHTTP(s.ExpectHTTP(), &xcap.Response{StatusCode: statusCode})
		})
	}
	wantOutcome(t, answer(http.StatusUnauthorized), simulator.Pass)
	wantOutcome(t, answer(http.StatusOK), simulator.Fail, "1 xml.xcap-body")
}
