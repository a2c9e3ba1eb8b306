package interop

import (
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/netnstest"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/xcap"
)

const (
	documentPath = "/simservs.ngn.etsi.org/users/sip:localuser@3gpp.org/simservs.xml"
	document     = `<simservs xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap"><communication-waiting active="true"/></simservs>`
)

// storeAndFetch takes a document, and gives it back.
var storeAndFetch = simulator.Case{Security: simulator.SecurityNone, Run: func(s *simulator.Session) {
	s.Listen(simulator.PortHTTP)
	s.Ask(simulator.MMISwitchOn)
	put := s.ExpectAuthenticated()
	if !s.Verify(put.Method == http.MethodPut && put.Body != nil && put.Body.Document != nil, "RFC 4825 §7.1", "expected the PUT of a document") {
		s.Stop()
	}
	s.RespondHTTP(put, &xcap.Response{StatusCode: http.StatusCreated, ETag: "1"})
	get := s.ExpectAuthenticated()
	s.Verify(get.Method == http.MethodGet, "RFC 4825 §7.3", "expected GET, found %q", get.Method)
	s.RespondHTTP(get, &xcap.Response{StatusCode: http.StatusOK, ETag: "1", Body: &xcap.Body{ContentType: put.Body.ContentType, Raw: put.Body.Raw}})
}}

func TestXCAPWithCurl(t *testing.T) {
	needPrograms(t, "curl")
	netnstest.Run(t, func(t *testing.T) {
		netnstest.IP(t, "link add ss0 type veth peer name ue0", "link set ue0 up")
		raise(t, "ss0")
		curl := func(t *testing.T, on addresses, password string, args ...string) string {
			return output(t, "curl", append([]string{"--disable", "--noproxy", "*", "--globoff", "--silent", "--show-error", "--digest",
				"--user", "privateuser@3gpp.org:" + password, "--write-out", "%{http_code} %header{etag}",
				"http://" + netip.AddrPortFrom(on.pcscf, 80).String() + documentPath}, args...)...)
		}
		put := func(t *testing.T, on addresses, password, content string, args ...string) string {
			file := filepath.Join(t.TempDir(), "simservs.xml")
			require.NoError(t, os.WriteFile(file, []byte(content), 0o600))
			return curl(t, on, password, append(args, "--upload-file", file, "--header", "Content-Type: application/vnd.etsi.simservs+xml")...)
		}
		long := document + strings.Repeat("\n", 100_000)
		for _, c := range []struct {
			name, content string
			on            addresses
			args          []string
		}{
			{"at once", document, ipv4, []string{"--header", "Expect:"}},
			{"after 100 Continue", long, ipv6, []string{"--header", "Expect: 100-continue"}},
			{"in chunks", long, ipv4, []string{"--anyauth", "--header", "Transfer-Encoding: chunked"}},
			{"in HTTP 1.0", document, ipv6, []string{"--http1.0"}},
		} {
			t.Run(c.name, func(t *testing.T) {
				requirePass(t, during(t, newConfig(c.on), storeAndFetch, func() {
					require.Equal(t, `201 "1"`, put(t, c.on, "xcap", c.content, c.args...))
					require.Equal(t, c.content+`200 "1"`, curl(t, c.on, "xcap"))
				}))
			})
		}
		t.Run("with a wrong password", func(t *testing.T) {
			result := during(t, newConfig(ipv4), storeAndFetch, func() { require.Equal(t, "403 ", put(t, ipv4, "guess", document)) })
			require.Equal(t, simulator.Fail, result.Verdict)
			require.Contains(t, result.Reason, "[sim.http-digest]")
		})
	})
}
