// Simulator is a small test system, built on package simulator. It plays the
// network's side of one procedure, and prints a verdict for each step. It agrees
// on security associations but sets none up, so it suits a client without IPsec.
// The cases of annex A, with IPsec, are run by "imscodec test".
//
// Usage:
//
//	simulator [flags] dhcp4|dhcp6|register|register-md5
//
// The exit status is 0 for pass, 1 for fail, and 2 if the test could not run.
// See README.md in this folder.
package main

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"math"
	"net/netip"
	"os"
	"time"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

var procedures = map[string]func(*session){
	"dhcp4":        (*session).discoverByDHCP4,
	"dhcp6":        (*session).discoverByDHCP6,
	"register":     (*session).registerWithAKA,
	"register-md5": (*session).registerWithMD5,
}

// settings are the values of the flags.
type settings struct {
	address             netip.Addr
	ue                  netip.Prefix
	port, protectedPort uint
	pcscf, domain       string
	privateID, publicID string
	password            string
	k, op               [16]byte
	amf                 [2]byte
	sqn                 uint64
	timeout             time.Duration
}

func main() {
	var s settings
	flag.TextVar(&s.address, "address", netip.Addr{},
		"the `IP` to listen on, as P-CSCF, DHCP and DNS server (default 127.0.0.1, or ::1 for dhcp6)")
	flag.TextVar(&s.ue, "ue", netip.Prefix{},
		"the `IP/length` to assign (default 10.122.11.145/24, or 2001:db8::145/64 for dhcp6)")
	flag.UintVar(&s.port, "port", 5060, "the unprotected SIP port; 0 picks a free one")
	flag.UintVar(&s.protectedPort, "protected-port", 5062, "the protected SIP port; 0 picks a free one")
	flag.StringVar(&s.pcscf, "pcscf", "pcscf.3gpp.org", "the P-CSCF's domain name")
	flag.StringVar(&s.domain, "domain", "3gpp.org", "the home domain and realm")
	flag.StringVar(&s.privateID, "private-id", "privateuser@3gpp.org", "the private user identity")
	flag.StringVar(&s.publicID, "public-id", "sip:localuser@3gpp.org", "the public user identity")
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

	procedure := procedures[flag.Arg(0)]
	if procedure == nil || flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	pixit, err := s.pixit(flag.Arg(0))
	if err != nil {
		fmt.Fprintln(os.Stderr, "simulator:", err)
		os.Exit(2)
	}
	run := &session{out: os.Stdout, password: s.password}
	os.Exit(run.run(simulator.Config{PIXIT: pixit}, procedure))
}

// pixit checks the settings, and returns them as a PIXIT.
func (s settings) pixit(procedure string) (*simulator.PIXIT, error) {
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
		return nil, errors.New("-address must be one that the UE can send to")
	case procedure == "dhcp4" && (!v4 || !ueV4), procedure == "dhcp6" && (v4 || ueV4):
		return nil, fmt.Errorf("-address and -ue must be of the IP version of %s", procedure)
	case max(s.port, s.protectedPort) > math.MaxUint16:
		return nil, errors.New("a port must be at most 65535")
	}
	publicID, err := sip.ParseURI(s.publicID)
	if err != nil {
		return nil, fmt.Errorf("-public-id: %w", err)
	}
	p := simulator.DefaultPIXIT()
	p.Addr, p.UEAddr, p.UEPrefixLength = s.address, s.ue.Addr(), s.ue.Bits()
	p.UnprotectedPort, p.ServerPort = uint16(s.port), uint16(s.protectedPort)
	p.PCSCFName, p.SCSCFName, p.HomeDomain = s.pcscf, "scscf."+s.domain, s.domain
	p.PrivateID, p.PublicID = s.privateID, publicID
	p.K, p.OP, p.AMF, p.SQN = s.k, &s.op, binary.BigEndian.Uint16(s.amf[:]), s.sqn
	p.RAND = [16]byte{} // for random challenges
	p.Timeout = s.timeout
	return p, nil
}

// hexFlag defines a flag that fills dst.
func hexFlag(dst []byte, name, value, usage string) {
	set := func(text string) error {
		b, err := hex.DecodeString(text)
		if err != nil || len(b) != len(dst) {
			return fmt.Errorf("expected %d hexadecimal digits", 2*len(dst))
		}
		copy(dst, b)
		return nil
	}
	_ = set(value)
	flag.Func(name, usage+", in `hex` (default "+value+")", set)
}
