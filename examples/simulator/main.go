// Simulator is a small IMS system simulator, built on the public API of
// imscodec. It plays the network's side of one procedure, checks each message
// that it receives, and prints a verdict for each step. It has no IPsec.
//
// Usage:
//
//	simulator [flags] dhcp4|dhcp6|register|register-md5
//
// The exit status is 0 for pass, 1 for fail, and 2 if the test could not run.
// See docs/simulator.md.
package main

import (
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"math"
	"net/netip"
	"os"
	"time"

	"github.com/imscodec/imscodec/sip"
)

// settings are the PIXIT of TS 34.229-3 annex B, as far as they are needed.
type settings struct {
	address             netip.Addr
	ue                  netip.Prefix
	port, protectedPort uint
	pcscf, domain       string
	privateID, password string
	publicID            sip.URI
	k, op               [16]byte
	amf                 [2]byte
	sqn                 uint64
	timeout             time.Duration
}

func main() {
	s := &session{inbox: make(chan packet)}
	flag.TextVar(&s.address, "address", netip.Addr{},
		"the `IP` to listen on, as P-CSCF, DHCP and DNS server (default 127.0.0.1, or ::1 for dhcp6)")
	flag.TextVar(&s.ue, "ue", netip.Prefix{},
		"the `IP/length` to assign (default 10.122.11.145/24, or 2001:db8::145/64 for dhcp6)")
	flag.UintVar(&s.port, "port", 5060, "the unprotected SIP port; 0 picks a free one")
	flag.UintVar(&s.protectedPort, "protected-port", 5062, "the protected SIP port; 0 picks a free one")
	flag.StringVar(&s.pcscf, "pcscf", "pcscf.3gpp.org", "the P-CSCF's domain name")
	flag.StringVar(&s.domain, "domain", "3gpp.org", "the home domain and realm")
	flag.StringVar(&s.privateID, "private-id", "privateuser@3gpp.org", "the private user identity")
	publicID := flag.String("public-id", "sip:localuser@3gpp.org", "the public user identity")
	flag.StringVar(&s.password, "password", "secret", "the password for register-md5")
	hexFlag(s.k[:], "k", "5e4ab35891375d2aee812e67c309a629", "the subscriber key")
	hexFlag(s.op[:], "op", "cdc202d5123e20f62b6d676ac72cb318", "the operator's MILENAGE constant")
	hexFlag(s.amf[:], "amf", "0000", "the authentication management field")
	flag.Uint64Var(&s.sqn, "sqn", 32, "the AKA sequence number to start with")
	flag.DurationVar(&s.timeout, "timeout", time.Minute, "how long the whole procedure may take")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: simulator [flags] dhcp4|dhcp6|register|register-md5")
		flag.PrintDefaults()
	}
	flag.Parse()

	procedure := map[string]func() error{
		"dhcp4": s.discoverByDHCP4, "dhcp6": s.discoverByDHCP6, "register": s.registerWithAKA,
		"register-md5": s.registerWithMD5,
	}[flag.Arg(0)]
	if procedure == nil || flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	err := s.complete(flag.Arg(0), *publicID)
	if err == nil {
		s.deadline = time.After(s.timeout)
		err = procedure()
	}
	os.Exit(conclude(err))
}

// complete adds the defaults that depend on the procedure, and checks the settings.
func (s *settings) complete(procedure, publicID string) (err error) {
	address, ue := "127.0.0.1", "10.122.11.145/24"
	if procedure == "dhcp6" {
		address, ue = "::1", "2001:db8::145/64"
	}
	if !s.address.IsValid() {
		s.address = netip.MustParseAddr(address)
	}
	if !s.ue.IsValid() {
		s.ue = netip.MustParsePrefix(ue)
	}
	switch v4, ueV4 := s.address.Is4(), s.ue.Addr().Is4(); {
	case s.address.IsUnspecified():
		return errors.New("-address must be one that the UE can send to")
	case procedure == "dhcp4" && (!v4 || !ueV4), procedure == "dhcp6" && (v4 || ueV4):
		return fmt.Errorf("-address and -ue must be of the IP version of %s", procedure)
	case max(s.port, s.protectedPort) > math.MaxUint16:
		return errors.New("a port must be at most 65535")
	}
	s.publicID, err = sip.ParseURI(publicID)
	if err != nil {
		return fmt.Errorf("-public-id: %w", err)
	}
	return nil
}

// hexFlag defines a flag that fills dst.
func hexFlag(dst []byte, name, value, usage string) {
	set := func(text string) error {
		b, err := hex.DecodeString(text)
		copy(dst, b)
		return require(err == nil && len(b) == len(dst), "expected %d hexadecimal digits", 2*len(dst))
	}
	_ = set(value)
	flag.Func(name, usage+", in `hex` (default "+value+")", set)
}
