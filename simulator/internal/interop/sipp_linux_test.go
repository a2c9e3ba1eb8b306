package interop

import (
	"bytes"
	"context"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/internal/testutil/netnstest"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// A trial is one run of a case against SIPp.
type trial struct {
	c         simulator.Case
	on        addresses
	transport simulator.Transport
	suite     esp.Suite
	// processes run one after the other.
	processes []process
}

// A process is one SIPp. It takes the named parts of testdata in order.
type process struct {
	parts []string
	// called is the part for a call that comes meanwhile, if one does.
	called string
	// answers says that it only takes a call, on the associations of the one before.
	answers bool
}

func does(parts ...string) []process { return []process{{parts: parts}} }

func trials(t *testing.T) (all []trial) {
	usual := esp.Suite{Integrity: esp.IntegritySHA1, Encryption: esp.EncryptionAES}
	registers := does("register", "deregister")
	for _, on := range []addresses{ipv4, ipv6} {
		for _, transport := range []simulator.Transport{simulator.UDP, simulator.TCP} {
			for _, suite := range esp.Suites() {
				all = append(all, trial{caseByID(t, "8.1"), on, transport, suite, registers})
			}
			all = append(all,
				trial{caseByID(t, "8.3"), on, transport, usual, registers},
				trial{caseByID(t, "8.4"), on, transport, usual, does("too brief", "register", "deregister")},
				trial{caseByID(t, "11.1"), on, transport, usual, append(does("register", "deactivated"), registers...)},
				trial{caseByID(t, "12.12"), on, transport, usual, does("register", "originate", "deregister")},
			)
		}
		// Over UDP, SIPp cannot change its port, and only as a server does it answer from another than it listens at.
		all = append(all,
			trial{caseByID(t, "12.13"), on, simulator.UDP, usual, append(does("register"), process{parts: []string{"terminate"}, answers: true})},
			trial{caseByID(t, "12.13"), on, simulator.TCP, usual, []process{{parts: registers[0].parts, called: "terminate"}}},
			trial{simulator.Case{ID: "reauthentication", Run: reauthentication}, on, simulator.TCP, usual, does("register", "reauthenticate", "deregister")},
		)
	}
	return all
}

// reauthentication challenges a re-registration. The network's requests stay on
// the old associations until the UE has used the new (TS 33.203 clause 7.4.2a).
func reauthentication(s *simulator.Session) {
	const clause = "TS 33.203 §7.4"
	registration := cases.Register(s)
	defer registration.Close()

	s.Ask("Please re-REGISTER")
	first := s.Expect(sip.MethodRegister)
	s.Verify(first.Association == simulator.AssociationEstablished, clause, "expected the established associations, found %v", first.Association)
	s.Challenge(first, s.NewVector(s.PIXIT().AMF))
	second := s.Expect(sip.MethodRegister)
	s.Verify(second.Association == simulator.AssociationTemporary, clause, "expected the temporary associations, found %v", second.Association)
	s.Respond(second, sip.StatusOK, func(ok *sip.Response) {
		ok.Header.Contact = second.Clone().Header.Contact
		ok.Header.Contact.Addresses[0].Params.Set("expires", "600")
		ok.Header.ServiceRoute = []sip.Address{sip.MustParseAddress("<sip:scscf.3gpp.org;lr>")}
	})

	for version := range uint32(2) {
		contact := xmlbody.Contact{ID: "980", State: xmlbody.StateActive, Event: xmlbody.EventRefreshed, URI: registration.Contact.URI.String()}
		notify := registration.Subscription.NewRequest(sip.MethodNotify)
		scscf := sip.Via{Transport: "TCP", Host: s.PIXIT().SCSCFName, Params: sip.Params{{Name: "branch", Value: fmt.Sprint("z9hG4bK", version)}}}
		notify.Header.Via = append(notify.Header.Via, scscf)
		notify.Header.SubscriptionState = &sip.Item{Value: "active", Params: sip.Params{{Name: "expires", Value: "600"}}}
		notify.Body = &sip.Body{RegInfo: &xmlbody.RegInfo{Version: 1 + version, State: xmlbody.StatePartial, Registrations: []xmlbody.Registration{
			{AOR: s.PIXIT().PublicID.String(), ID: "a100", State: xmlbody.StateActive, Contacts: []xmlbody.Contact{contact}},
		}}}
		s.ExpectResponse(s.Send(notify), sip.StatusOK)
	}
}

// requireHandover wants only the last of three NOTIFYs on the new associations.
func requireHandover(t *testing.T, result simulator.Result) {
	var notifies []*simulator.Message
	for _, step := range result.Steps {
		if step.Text == "NOTIFY" {
			notifies = append(notifies, step.Message)
		}
	}
	require.Len(t, notifies, 3)
	require.Equal(t, notifies[0].SPI, notifies[1].SPI)
	require.NotEqual(t, notifies[1].SPI, notifies[2].SPI)
	require.NotEqual(t, notifies[1].Src, notifies[2].Src)
}

func (tr trial) name() string {
	return fmt.Sprint(tr.c.ID, " ", tr.on.name, " ", tr.transport, " ", tr.suite.Integrity, " ", tr.suite.Encryption)
}

// addScript adds the trial's scenarios to the guest's files, and returns the name
// of a script that runs them.
func (tr trial) addScript(t *testing.T, files map[string][]byte) string {
	add := func(content []byte) string {
		name := fmt.Sprint("/trials/", len(files))
		files[name] = content
		return name
	}
	script := []byte("set -e\n/programs/ip xfrm state flush\n/programs/ip xfrm policy flush\n")
	var s *scenario
	for _, p := range tr.processes {
		if !p.answers {
			s = newScenario(len(files), tr.on, tr.transport)
		}
		// With a socket for each call, SIPp sends from any free port, and listens at -p.
		mode, freePorts := "tn", "32768 60999"
		if tr.transport == simulator.UDP {
			mode, freePorts = "un", fmt.Sprint(s.ClientPort, s.ClientPort)
		}
		script = fmt.Appendf(script, "echo %s >/proc/sys/net/ipv4/ip_local_port_range\n", freePorts)
		script = fmt.Appendf(script, "sipp -i %s -p %d -t %s -sf %s", s.Addr, s.ServerPort, mode, add(s.write(t, p.parts...)))
		if p.called != "" {
			script = fmt.Appendf(script, " -oocsf %s", add(s.write(t, p.called)))
		}
		if p.answers {
			script = fmt.Appendf(script, " -rsa %s", netip.AddrPortFrom(s.PCSCF, 5062))
		} else {
			script = fmt.Appendf(script, " %s -cid_str %d-%%u@ue", netip.AddrPortFrom(s.PCSCF, 5060), s.ServerPort)
		}
		script = fmt.Appendf(script, " -m 1 -r 1000 -max_socket 10 -nostdin -nd -auth_uri 3gpp.org -timeout %d -timeout_error >/dev/null\n", int(patience.Seconds()))
	}
	return add(script)
}

// run runs the case, and wants both sides to be content.
func (tr trial) run(t *testing.T, g *guest, script string, capture *bytes.Buffer) simulator.Result {
	config := newConfig(tr.on)
	config.Capture = capture
	p := config.PIXIT
	p.Suite, p.K, p.OP, p.AMF = tr.suite, [16]byte([]byte(subscriberK)), (*[16]byte)([]byte(subscriberOP)), '0'<<8|'0'
	p.RAND = [16]byte{}
	config.UpperTester = testerFunc(func(_ context.Context, command string) (err error) {
		if strings.HasPrefix(command, "Please REGISTER") {
			_, err = g.run(": >/tmp/events; : >/tmp/log; sh %s 2>>/tmp/log &", script)
		} else {
			_, err = g.run("echo '%s' >>/tmp/events", command)
		}
		return err
	})
	result := simulator.Run(t.Context(), config, tr.c)
	if _, err := g.run("wait $! || ! cat /tmp/log"); err != nil {
		t.Errorf("SIPp: %v", err)
	}
	requirePass(t, result)

	agreed, err := g.run("tail -n 1 /tmp/associations")
	require.NoError(t, err)
	require.Equal(t, tr.suite, parseAssociations(t, agreed)[0].suite)
	if tr.c.ID == "reauthentication" {
		requireHandover(t, result)
	}
	return result
}

func TestSIPpOverKernelESP(t *testing.T) {
	needGuest(t)
	needPrograms(t, "tshark", "go")
	netnstest.Run(t, func(t *testing.T) {
		all, files := trials(t), map[string][]byte{}
		var scripts []string
		for _, tr := range all {
			scripts = append(scripts, tr.addScript(t, files))
		}
		g := boot(t, files)

		var capture bytes.Buffer
		var messages []*simulator.Message
		for i, tr := range all {
			t.Run(tr.name(), func(t *testing.T) {
				for _, step := range tr.run(t, g, scripts[i], &capture).Steps {
					if step.Message != nil {
						messages = append(messages, step.Message)
					}
				}
			})
			if t.Failed() {
				return // each further failure could take minutes
			}
		}

		file := filepath.Join(t.TempDir(), "runs.pcapng")
		require.NoError(t, os.WriteFile(file, capture.Bytes(), 0o600))
		listed, err := g.run("cat /tmp/associations")
		require.NoError(t, err)
		t.Run("tshark", func(t *testing.T) { verifyWithTshark(t, file, parseAssociations(t, listed), messages) })
		t.Run("check", func(t *testing.T) { verifyWithCheck(t, file, messages) })
	})
}
