package memory_test

import (
	"context"
	"fmt"
	"net/netip"
	"time"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/memory"
)

// A datagram is sent after an hour, which takes no real time.
func Example() {
	network := memory.New()
	start := network.Now()
	server := netip.MustParseAddrPort("192.0.2.33:5060")
	if _, err := network.Listen(simulator.Socket{Transport: simulator.UDP, Addr: server}); err != nil {
		panic(err)
	}
	network.After(time.Hour, func() {
		client := netip.MustParseAddrPort("192.0.2.145:5060")
		network.Inject(simulator.Packet{Transport: simulator.UDP, Src: client, Dst: server, Data: []byte("hello")})
	})

	p, _ := network.Receive(context.Background(), start.Add(24*time.Hour))
	fmt.Printf("%s after %v\n", p.Data, network.Now().Sub(start))
	// Output: hello after 1h0m0.01s
}
