package main

import (
	"errors"
	"net"
	"syscall"
)

// bindToDevice makes a socket hear, and broadcast on, one interface only.
func bindToDevice(conn *net.UDPConn, name string) error {
	raw, err := conn.SyscallConn()
	if err != nil {
		return err
	}
	var bindErr error
	err = raw.Control(func(fd uintptr) { bindErr = syscall.BindToDevice(int(fd), name) })
	return errors.Join(err, bindErr)
}
