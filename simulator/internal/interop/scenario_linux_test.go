package interop

import (
	"bytes"
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"text/template"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator"
)

// The subscriber's keys. SIPp takes them as text.
const (
	subscriberK  = "0123456789abcdef"
	subscriberOP = "fedcba9876543210"
)

// A scenario is the state of a UE while the templates of testdata write what one
// SIPp process is to do. They use its exported names.
type scenario struct {
	Addr, PCSCF            netip.Addr
	Transport              string
	ClientPort, ServerPort int
	ClientSPI              int
	Expires                string

	cseq, version, waits int
}

// A wait is for a line that matches Pattern.
type wait struct {
	ID      int
	Pattern string
}

// newScenario returns the nth scenario. Each has ports and SPIs of its own.
func newScenario(n int, on addresses, transport simulator.Transport) *scenario {
	first := 20000 + 10*n
	return &scenario{
		Addr: on.ue, PCSCF: on.pcscf, Transport: strings.ToLower(string(transport)),
		ServerPort: first, ClientPort: first + 1, ClientSPI: first, Expires: "600000",
	}
}

// write returns the XML for some of the templates.
func (s *scenario) write(t *testing.T, parts ...string) []byte {
	templates, err := template.ParseGlob("testdata/*.xml")
	require.NoError(t, err)
	xml := bytes.NewBufferString("<?xml version=\"1.0\"?>\n<scenario name=\"UE\">\n")
	for _, part := range parts {
		require.NoError(t, templates.ExecuteTemplate(xml, part, s))
	}
	return append(xml.Bytes(), "</scenario>\n"...)
}

func (*scenario) K() string  { return subscriberK }
func (*scenario) OP() string { return subscriberOP }

func (s *scenario) Host() string      { return hostOf(s.Addr) }
func (s *scenario) PCSCFHost() string { return hostOf(s.PCSCF) }

// hostOf escapes the brackets of an IPv6 address, which would mark a keyword.
func hostOf(addr netip.Addr) string {
	if addr.Is6() {
		return `\x5B` + addr.String() + `\x5D`
	}
	return addr.String()
}

func (s *scenario) Next() int {
	s.cseq++
	return s.cseq
}

func (s *scenario) NextVersion() int {
	s.version++
	return s.version
}

func (s *scenario) Wait(pattern string) wait {
	s.waits++
	return wait{ID: s.waits, Pattern: pattern}
}

// AskFor sets the expiry of later REGISTERs.
func (s *scenario) AskFor(seconds string) string {
	s.Expires = seconds
	return ""
}

// Renew chooses what a new set of associations needs (TS 33.203 clause 7.4).
func (s *scenario) Renew() string {
	s.ClientPort++
	s.ClientSPI += 2
	return ""
}

// SecurityClient offers all algorithms, so that the P-CSCF's choice decides. It
// makes a REGISTER longer than the link's MTU.
func (s *scenario) SecurityClient() string {
	var offers []string
	for _, suite := range esp.Suites() {
		offers = append(offers, fmt.Sprintf("ipsec-3gpp;alg=%s;ealg=%s;spi-c=%d;spi-s=%d;port-c=%d;port-s=%d",
			suite.Integrity, suite.Encryption, s.ClientSPI, s.ClientSPI+1, s.ClientPort, s.ServerPort))
	}
	return strings.Join(offers, ", ")
}

// ProtectArguments returns the first arguments of testdata/protect.
func (s *scenario) ProtectArguments() string {
	return fmt.Sprintf("%x %x %s %s %d %d %d %d",
		subscriberK, subscriberOP, s.Addr, s.PCSCF, s.ClientPort, s.ServerPort, s.ClientSPI, s.ClientSPI+1)
}
