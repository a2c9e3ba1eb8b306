// Package banner reads what a log says about the message that it prints.
package banner

import (
	"net/netip"
	"time"
)

// A Direction says which way a message went, as the program that logged it saw it.
type Direction int

// The directions.
const (
	Unknown Direction = iota
	Sent
	Received
)

// A Banner is what a log says about a message. What it does not say is zero.
type Banner struct {
	// Time is the log's clock, read as UTC. Its year is 0 if the log gives no
	// whole date.
	Time time.Time
	// Src and Dst have port 0 if the log gives an address alone. Most programs
	// name only their peer.
	Src, Dst  netip.AddrPort
	Direction Direction
}
