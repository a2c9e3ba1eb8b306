//go:build !linux

package main

import (
	"errors"
	"net"
)

func bindToDevice(*net.UDPConn, string) error {
	return errors.New("the DHCP procedures need Linux, to keep to one interface")
}
