package cases

import (
	"cmp"
	"net/netip"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/memory"
	"github.com/imscodec/imscodec/simulator/internal/ue"
)

// Reference returns the surroundings of one run of a case against the reference
// UE, which is its upper tester and its IP-CAN too. The network and the clock are
// in memory, so the run opens no socket, needs no root and waits for nothing.
//
// The UE is the subscriber of the PIXIT, and sends by its sim_Transport. Nil means
// [simulator.DefaultPIXIT]. The run has a copy, in which the addresses and
// px_UeWithSIM suit the case. In a case with [simulator.SecurityNone] the UE has
// early IMS security alone, unless the case is 8.6 or 8.7. It uses SigComp
// in 13.1 alone.
func Reference(c simulator.Case, pixit *simulator.PIXIT) simulator.Config {
	p := *cmp.Or(pixit, simulator.DefaultPIXIT())
	setAddresses(&p, c.IPVersion)
	p.HasSIM = c.ID == "8.7"

	config := ue.Config{PIXIT: p, Security: c.Security, SigComp: c.ID == "13.1"}
	if c.ID == "8.6" || c.ID == "8.7" {
		config.Security = simulator.SecurityIPsec
	}
	network := memory.New()
	device := ue.New(network, config)
	return simulator.Config{PIXIT: &p, Network: network, UpperTester: device, IPCAN: device}
}

// setAddresses gives the P-CSCF and the UE addresses of one IP version, and the
// P-CSCF a port that the UE can know.
func setAddresses(p *simulator.PIXIT, version simulator.IPVersion) {
	is6 := version == simulator.IPv6 || version == 0 && p.Addr.Is6()
	set := func(addr *netip.Addr, v4, v6 string) {
		switch {
		case addr.IsValid() && addr.Is6() == is6:
		case is6:
			*addr = netip.MustParseAddr(v6)
		default:
			*addr = netip.MustParseAddr(v4)
		}
	}
	set(&p.Addr, "10.122.11.33", "2001:db8::33")
	set(&p.UEAddr, "10.122.11.145", "2001:db8::145")
	p.UnprotectedPort = cmp.Or(p.UnprotectedPort, 5060)
}
