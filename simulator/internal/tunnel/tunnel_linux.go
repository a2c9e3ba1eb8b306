package tunnel

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/netip"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/imscodec/imscodec/simulator/internal/packet"
)

const (
	maxPacket = 65535
	// quietTime is how long the namespace must have sent nothing to count as drained.
	quietTime    = 50 * time.Millisecond
	maxDrainTime = time.Second
)

// A Tunnel is ESP to one peer.
type Tunnel struct {
	addr      netip.Addr
	protector Protector
	raw       *net.IPConn
	namespace *os.File
	device    *os.File

	peer  atomic.Pointer[netip.Addr]
	sent  atomic.Uint64
	pumps sync.WaitGroup
}

// Open starts to receive ESP at addr. If the host does not allow that, the error
// wraps [fs.ErrPermission] or [errors.ErrUnsupported].
func Open(addr netip.Addr, p Protector) (*Tunnel, error) {
	network := "ip4:50"
	if addr.Is6() {
		network = "ip6:50"
	}
	raw, err := net.ListenIP(network, &net.IPAddr{IP: addr.AsSlice(), Zone: addr.Zone()})
	if err != nil {
		return nil, explain(err)
	}
	t := &Tunnel{addr: addr, protector: p, raw: raw}
	if t.namespace, err = newNamespace(); err == nil {
		err = t.Do(func() (err error) {
			t.device, err = newDevice()
			return err
		})
	}
	if err != nil {
		_ = t.closeFiles() // err says more
		return nil, explain(err)
	}
	t.pumps.Go(t.pumpIn)
	t.pumps.Go(t.pumpOut)
	return t, nil
}

func explain(err error) error {
	switch {
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("ESP on a real link needs Linux and root: %w", err)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("ESP on a real link needs TUN devices (%w): %w", errors.ErrUnsupported, err)
	}
	return fmt.Errorf("opening ESP: %w", err)
}

// Do calls f within the namespace. A socket that f opens stays there, and can be
// used from anywhere.
func (t *Tunnel) Do(f func() error) error {
	return onOwnThread(func() error {
		if err := enter(t.namespace); err != nil {
			return err
		}
		return f()
	})
}

// Peer returns the address that [Remote] stands for: the source of the latest
// packet that was let in.
func (t *Tunnel) Peer() netip.Addr {
	if peer := t.peer.Load(); peer != nil {
		return *peer
	}
	return netip.Addr{}
}

func (t *Tunnel) pumpIn() {
	buf := make([]byte, maxPacket)
	for {
		n, from, err := t.raw.ReadFromIP(buf)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			continue // an ICMP error
		}
		src, _ := netip.AddrFromSlice(from.IP)
		src = src.Unmap().WithZone(from.Zone)
		segment, ok := t.protector.Open(src, buf[:n])
		if !ok {
			continue
		}
		t.peer.Store(&src)
		packet.Readdress(segment, [2]netip.Addr{src, t.addr}, [2]netip.Addr{Remote, Local})
		// IP may lose a packet, so a failure here needs no report.
		_, _ = t.device.Write(packet.IP(Remote, Local, uint8(segment.Protocol), segment.Data))
	}
}

func (t *Tunnel) pumpOut() {
	buf := make([]byte, maxPacket)
	for {
		n, err := t.device.Read(buf)
		if err != nil {
			return
		}
		segment, ok := packet.FromIPv4(buf[:n])
		dst := t.Peer()
		if !ok || !dst.IsValid() {
			continue
		}
		packet.Readdress(segment, [2]netip.Addr{Local, Remote}, [2]netip.Addr{t.addr, dst})
		if sealed, ok := t.protector.Seal(dst, segment); ok {
			_, _ = t.raw.WriteToIP(sealed, &net.IPAddr{IP: dst.AsSlice(), Zone: dst.Zone()}) // as in pumpIn
		}
		t.sent.Add(1)
	}
}

// Close sends what the sockets have queued, and then ends the tunnel.
func (t *Tunnel) Close() error {
	for start := time.Now(); t.Peer().IsValid() && time.Since(start) < maxDrainTime; {
		before := t.sent.Load()
		time.Sleep(quietTime)
		if t.sent.Load() == before {
			break
		}
	}
	err := t.closeFiles()
	t.pumps.Wait()
	return err
}

func (t *Tunnel) closeFiles() error {
	err := t.raw.Close()
	for _, file := range []*os.File{t.device, t.namespace} {
		if file != nil {
			err = errors.Join(err, file.Close())
		}
	}
	return err
}
