package netnstest_test

import (
	"context"
	"fmt"
	"net"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/netnstest"
)

func ExampleCommand() {
	cmd := netnstest.Command(context.Background(), "dig", "@127.0.0.1", "pcscf.3gpp.org")
	fmt.Println(cmd.Args)
	// Output: [dig @127.0.0.1 pcscf.3gpp.org]
}

func TestOnlyLoopbackIsUp(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		devices, err := net.Interfaces()
		require.NoError(t, err)
		var up []string
		for _, device := range devices {
			if device.Flags&net.FlagUp != 0 {
				up = append(up, device.Name)
			}
		}
		require.Equal(t, []string{"lo"}, up)
	})
}
