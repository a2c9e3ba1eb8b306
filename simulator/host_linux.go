package simulator

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"strconv"
	"syscall"

	"github.com/imscodec/imscodec/simulator/internal/packet"
)

// listenOnLink opens a socket that hears, and broadcasts on, only the interface
// that has the address.
func listenOnLink(addr netip.AddrPort, group netip.Addr) (*net.UDPConn, error) {
	device, err := interfaceWith(addr.Addr())
	if err != nil {
		return nil, err
	}
	options := func(fd int) error {
		if err := syscall.BindToDevice(fd, device.Name); err != nil || group.Is4() {
			return err
		}
		membership := &syscall.IPv6Mreq{Multiaddr: group.As16(), Interface: uint32(device.Index)}
		return syscall.SetsockoptIPv6Mreq(fd, syscall.IPPROTO_IPV6, syscall.IPV6_JOIN_GROUP, membership)
	}
	network := "udp6"
	if group.Is4() {
		network = "udp4"
	}
	config := net.ListenConfig{Control: controlWith(options)}
	conn, err := config.ListenPacket(context.Background(), network, ":"+strconv.Itoa(int(addr.Port())))
	if err != nil {
		return nil, err
	}
	return conn.(*net.UDPConn), nil
}

// tcpOptions lets a client port be bound again at once. In the tunnel, whose MTU
// is not the link's, it also keeps segments short.
func tcpOptions(protected bool) func(string, string, syscall.RawConn) error {
	return controlWith(func(fd int) error {
		err := syscall.SetsockoptInt(fd, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1)
		if err != nil || !protected {
			return err
		}
		return syscall.SetsockoptInt(fd, syscall.IPPROTO_TCP, syscall.TCP_MAXSEG, packet.MaxSegment)
	})
}

func controlWith(options func(fd int) error) func(string, string, syscall.RawConn) error {
	return func(_, _ string, socket syscall.RawConn) error {
		var optionErr error
		err := socket.Control(func(fd uintptr) { optionErr = options(int(fd)) })
		return errors.Join(err, optionErr)
	}
}

// interfaceWith returns the network interface that has an address.
func interfaceWith(addr netip.Addr) (*net.Interface, error) {
	devices, err := net.Interfaces()
	if err != nil {
		return nil, err
	}
	for _, device := range devices {
		addrs, _ := device.Addrs() // a device that has just gone has none
		for _, a := range addrs {
			if prefix, _ := netip.ParsePrefix(a.String()); prefix.Addr() == addr.WithZone("") {
				return &device, nil
			}
		}
	}
	return nil, errors.New("no interface has the address " + addr.String())
}
