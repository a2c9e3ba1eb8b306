package tunnel

import (
	"errors"
	"net/netip"
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

const (
	threadNamespace = "/proc/thread-self/ns/net"
	deviceName      = "esp0"
)

// onOwnThread calls f on a thread whose network namespace f may change. A thread
// that cannot be put back stays locked, and so ends with its goroutine.
func onOwnThread(f func() error) error {
	result := make(chan error)
	go func() {
		runtime.LockOSThread()
		home, err := os.Open(threadNamespace)
		if err != nil {
			runtime.UnlockOSThread()
			result <- err
			return
		}
		defer func() { _ = home.Close() }()
		err = f()
		if enter(home) == nil {
			runtime.UnlockOSThread()
		}
		result <- err
	}()
	return <-result
}

func enter(namespace *os.File) error {
	file, err := namespace.SyscallConn()
	if err != nil {
		return err
	}
	var enterErr error
	err = file.Control(func(fd uintptr) { enterErr = unix.Setns(int(fd), unix.CLONE_NEWNET) })
	return errors.Join(err, os.NewSyscallError("setns", enterErr))
}

// newNamespace returns an unnamed network namespace, which lasts while the file
// or a socket in it is open.
func newNamespace() (namespace *os.File, err error) {
	err = onOwnThread(func() error {
		if err := unix.Unshare(unix.CLONE_NEWNET); err != nil {
			return os.NewSyscallError("unshare", err)
		}
		namespace, err = os.Open(threadNamespace)
		return err
	})
	return namespace, err
}

// newDevice makes a TUN device from Local to Remote, in the thread's namespace.
func newDevice() (*os.File, error) {
	const path = "/dev/net/tun"
	fd, err := unix.Open(path, unix.O_RDWR|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, &os.PathError{Op: "open", Path: path, Err: err}
	}
	err = control(fd, unix.TUNSETIFF, withFlags(unix.IFF_TUN|unix.IFF_NO_PI))
	if err == nil {
		err = configureDevice()
	}
	device := os.NewFile(uintptr(fd), path) // only now can it be polled
	if err != nil {
		return nil, errors.Join(err, device.Close())
	}
	return device, nil
}

// configureDevice gives the device the largest MTU, so that a long datagram is
// fragmented after ESP, by the raw socket, and not before.
func configureDevice() error {
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return os.NewSyscallError("socket", err)
	}
	return errors.Join(
		control(fd, unix.SIOCSIFADDR, withAddr(Local)),
		control(fd, unix.SIOCSIFDSTADDR, withAddr(Remote)),
		control(fd, unix.SIOCSIFMTU, func(r *unix.Ifreq) { r.SetUint32(maxPacket) }),
		control(fd, unix.SIOCSIFFLAGS, withFlags(unix.IFF_UP|unix.IFF_RUNNING)),
		unix.Close(fd),
	)
}

func control(fd int, operation uint, set func(*unix.Ifreq)) error {
	request, err := unix.NewIfreq(deviceName)
	if err != nil {
		return err
	}
	set(request)
	return os.NewSyscallError("ioctl", unix.IoctlIfreq(fd, operation, request))
}

func withFlags(flags uint16) func(*unix.Ifreq) {
	return func(r *unix.Ifreq) { r.SetUint16(flags) }
}

func withAddr(addr netip.Addr) func(*unix.Ifreq) {
	return func(r *unix.Ifreq) { _ = r.SetInet4Addr(addr.AsSlice()) } // it fails only for IPv6
}
