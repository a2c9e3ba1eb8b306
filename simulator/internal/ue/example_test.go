package ue_test

import (
	"context"
	"fmt"
	"net/netip"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/memory"
	"github.com/imscodec/imscodec/simulator/internal/ue"
	"github.com/imscodec/imscodec/sip"
)

// A UE with one fault: its REGISTER lacks the option tag path.
func Example() {
	pixit := simulator.DefaultPIXIT()
	pixit.Addr = netip.MustParseAddr("10.122.11.33")
	network := memory.New()
	device := ue.New(network, ue.Config{PIXIT: *pixit, Edit: func(m sip.Message) { m.MessageHeader().Supported = nil }})

	config := simulator.Config{PIXIT: pixit, Network: network, UpperTester: device}
	result := simulator.Run(context.Background(), config, simulator.Case{Run: func(s *simulator.Session) {
		s.Ask(simulator.MMIRegisterIPv4)
		s.Respond(s.Expect(sip.MethodRegister), sip.StatusForbidden)
	}})
	fmt.Println(result.Verdict, result.Steps[1].Text, result.Steps[1].Findings[0].Rule)
	// Output: fail REGISTER ims.register-path
}
