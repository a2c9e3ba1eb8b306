package main

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strings"
	"time"

	"github.com/imscodec/imscodec/diag"
)

// A session is one run of a procedure. Sockets put what they read into the
// inbox, and stay open until the program ends; all else is sequential.
type session struct {
	settings
	inbox    chan packet
	deadline <-chan time.Time
}

// A packet is one message as it was received.
type packet struct {
	data []byte
	err  error // instead of data, if a stream cannot be cut into messages
	from netip.AddrPort
	port uint // the local one
	udp  *net.UDPConn
	tcp  *net.TCPConn // instead of udp
}

// reply sends data from the socket that received p. A stream ignores the address.
func (p packet) reply(data []byte, to netip.AddrPort) (err error) {
	if p.tcp != nil {
		_, err = p.tcp.Write(data)
	} else {
		_, err = p.udp.WriteToUDPAddrPort(data, to)
	}
	return err
}

func (s *session) listenUDP(port uint) error {
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(s.address, uint16(port))))
	if err == nil {
		go s.readUDP(conn, port)
	}
	return err
}

func (s *session) readUDP(conn *net.UDPConn, port uint) {
	buf := make([]byte, 1<<16)
	for {
		n, from, err := conn.ReadFromUDPAddrPort(buf)
		if err != nil {
			return
		}
		s.inbox <- packet{data: bytes.Clone(buf[:n]), from: from, port: port, udp: conn}
	}
}

// A failure is the fail verdict of a step. Any other error is the simulator's own.
type failure struct {
	step   string
	causes error
}

func (f *failure) Error() string { return f.step + ": " + f.causes.Error() }

// judge gives a step its verdict: pass, unless one of the causes is not nil.
func judge(step string, causes ...error) error {
	if err := errors.Join(causes...); err != nil {
		return &failure{step, err}
	}
	report("pass", step)
	return nil
}

func (s *session) timedOut(step string) error {
	return &failure{step, fmt.Errorf("not received within %v of the start", s.timeout)}
}

// conforms prints the warnings of a codec's Check, and fails the step on its errors.
func conforms(step string, findings []diag.Finding) error {
	var causes []error
	for _, f := range findings {
		text := strings.TrimSpace(f.Path + " at " + f.String())
		if f.Severity == diag.SeverityError {
			causes = append(causes, errors.New(text))
		} else {
			report("note", step+": "+text)
		}
	}
	if causes != nil {
		return &failure{step, errors.Join(causes...)}
	}
	return nil
}

// require returns nil if ok, and else the cause for a fail verdict.
func require(ok bool, format string, args ...any) error {
	if ok {
		return nil
	}
	return fmt.Errorf(format, args...)
}

func report(label, text string) {
	fmt.Printf("%-6s %s\n", label, strings.ReplaceAll(text, "\n", "\n       "))
}

// conclude prints the final verdict, and returns the exit status.
func conclude(err error) int {
	if err == nil {
		fmt.Println("verdict: pass")
		return 0
	}
	if f, ok := errors.AsType[*failure](err); ok {
		report("fail", f.Error())
		fmt.Println("verdict: fail")
		return 1
	}
	fmt.Fprintln(os.Stderr, "simulator:", err)
	return 2
}
