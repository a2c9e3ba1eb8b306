package simulator_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// A pinger is an upper tester whose UE sends one OPTIONS, with a fault.
type pinger struct{}

// Do takes the address to send to from the end of the command.
func (pinger) Do(_ context.Context, command string) error {
	ue := sip.UserAgent{
		Address: sip.MustParseAddress("<sip:localuser@3gpp.org>"),
		Via:     sip.Via{Transport: "UDP", Host: "127.0.0.1", Params: sip.Params{{Name: "rport"}}},
	}
	data, err := sip.Encode(ue.NewRequest(sip.MethodOptions, sip.MustParseAddress("<sip:other.example>")))
	if err != nil {
		return err
	}
	conn, err := net.Dial("udp", strings.TrimPrefix(command, "Please ping "))
	if err != nil {
		return err
	}
	_, err = conn.Write(data)
	return errors.Join(err, conn.Close())
}

// A case of one's own, on loopback.
func Example() {
	ping := simulator.Case{
		ID:       "ping",
		Security: simulator.SecurityNone,
		Run: func(s *simulator.Session) {
			pixit := s.PIXIT()
			s.Ask(fmt.Sprintf("Please ping %s:%d", pixit.Addr, pixit.UnprotectedPort))
			options := s.Expect(sip.MethodOptions)
			s.Verify(options.URI.Host == pixit.HomeDomain, "our test plan",
				"expected the home domain, found %q", options.URI.Host)
			s.Respond(options, sip.StatusOK)
		},
	}
	pixit := simulator.DefaultPIXIT()
	pixit.UnprotectedPort = 0 // any free port

	result := simulator.Run(context.Background(), simulator.Config{PIXIT: pixit, UpperTester: pinger{}}, ping)
	fmt.Println(result.Verdict, "after", len(result.Steps), "steps")
	fmt.Println(result.Reason)
	// Output:
	// fail after 3 steps
	// step 2, OPTIONS: expected the home domain, found "other.example" [sim.requirement] (our test plan)
}
