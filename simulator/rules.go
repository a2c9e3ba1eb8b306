package simulator

import "github.com/imscodec/imscodec/internal/finding"

// The rules that only a party to the exchange can judge. They are listed in
// docs/rules/sim.md.
var (
	ruleRequirement = finding.Must("sim.requirement", "") // the case gives the clause
	ruleTimeout     = finding.Must("sim.timeout", "TS 34.229-3 §5.2")
	ruleStatus      = finding.Must("sim.status", "TS 34.229-3 §5.2")
	ruleUnexpected  = finding.Should("sim.unexpected", "TS 34.229-3 §5.2")
	ruleFlood       = finding.Must("sim.flood", "TS 34.229-3 §5.2")
	ruleUnreachable = finding.Should("sim.unreachable", "RFC 3261 §18.2.1")
	ruleStream      = finding.Must("sim.stream", "RFC 3261 §18.3")
	ruleSigComp     = finding.Must("sim.sigcomp", "TS 34.229-3 §5.2.4")
	ruleSigCompNACK = finding.Should("sim.sigcomp-nack", "RFC 4077 §2.3")
	ruleAUTS        = finding.Must("sim.auts", "TS 33.102 §6.3.5")
	ruleIPCAN       = finding.Must("sim.ipcan", "TS 34.229-3 §6.1")
	ruleDNSQuery    = finding.Should("sim.dns-query", "TS 34.229-3 §5.2.6")
	ruleHTTP        = finding.Must("sim.http", "RFC 9112 §2.1")
	ruleHTTPDigest  = finding.Must("sim.http-digest", "RFC 7616 §3.4")

	rulePlain      = finding.Must("sim.plain", "TS 33.203 §7.1")
	ruleESPSPI     = finding.Must("sim.esp-spi", "TS 33.203 §7.1")
	ruleESPAddress = finding.Must("sim.esp-address", "TS 33.203 §7.1")
	ruleESPPort    = finding.Must("sim.esp-port", "TS 33.203 §7.1")
	ruleESPICV     = finding.Must("sim.esp-icv", "RFC 4303 §3.4.4")
	ruleESPTrailer = finding.Must("sim.esp-trailer", "RFC 4303 §2.4")
	ruleESPReplay  = finding.Should("sim.esp-replay", "RFC 4303 §3.4.3")
	ruleESPEarly   = finding.Must("sim.esp-early", "TS 33.203 §7.4.1a")
	ruleESPOld     = finding.Should("sim.esp-old", "TS 33.203 §7.4.1a")
	ruleESPDeleted = finding.Must("sim.esp-deleted", "TS 33.203 §7.4.2a")
)
