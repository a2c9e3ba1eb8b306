//go:build !linux

package simulator

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"syscall"
)

func listenOnLink(netip.AddrPort, netip.Addr) (*net.UDPConn, error) {
	return nil, fmt.Errorf("DHCP on a real link needs Linux and root: %w", errors.ErrUnsupported)
}

func tcpOptions(bool) func(string, string, syscall.RawConn) error { return nil }
