//go:build !linux

package tunnel

import (
	"errors"
	"fmt"
	"net/netip"
)

// A Tunnel is ESP to one peer. This system has none.
type Tunnel struct{}

// Open fails with [errors.ErrUnsupported].
func Open(netip.Addr, Protector) (*Tunnel, error) {
	return nil, fmt.Errorf("ESP on a real link needs Linux and root: %w", errors.ErrUnsupported)
}

// Do fails with [errors.ErrUnsupported].
func (*Tunnel) Do(func() error) error { return errors.ErrUnsupported }

// Peer returns the zero Addr.
func (*Tunnel) Peer() netip.Addr { return netip.Addr{} }

// Close does nothing.
func (*Tunnel) Close() error { return nil }
