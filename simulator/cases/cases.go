// Package cases holds test cases for package simulator: those of TS 34.229-3
// table A.2, and four more, so that a speech call is tested in both directions.
//
// Each case says what it is written from. None is certified, and a pass is no
// proof of conformance. The manual is docs/cases.md.
package cases

import "github.com/imscodec/imscodec/simulator"

// All returns the cases, in the order of their numbers.
func All() []simulator.Case {
	return []simulator.Case{
		{
			ID: "7.1", Title: "P-CSCF Discovery via PDP Context",
			Basis: "TS 24.229 9.2.1 and B.2.2.1; TS 34.229-1 C.17", Derived: true,
			Security: simulator.SecurityNone,
			Run:      steps(discoveryByPCO),
		},
		{
			ID: "7.2", Title: "P-CSCF Discovery via DHCP - IPv4",
			Basis:    "a draft of TS 34.229-1 7.2; TS 34.229-1 C.4",
			Security: simulator.SecurityNone, IPVersion: simulator.IPv4,
			Run: steps(discoveryByDHCP4),
		},
		{
			ID: "7.4", Title: "P-CSCF Discovery by DHCP - IPv6",
			Basis: "TS 24.229 9.2.1; TS 34.229-1 C.3", Derived: true,
			Security: simulator.SecurityNone, IPVersion: simulator.IPv6,
			Run: steps(discoveryByDHCP6),
		},
		{
			ID: "7.6", Title: "P-CSCF Discovery by DHCP - IPv6, with an unrequested address in PCO",
			Basis: "TS 24.229 9.2.1 and B.2.2.1; TS 34.229-1 C.3 and C.17", Derived: true,
			Security: simulator.SecurityNone, IPVersion: simulator.IPv6,
			Run: steps(unaskedAddressInPCO),
		},
		{
			ID: "8.1", Title: "Initial registration",
			Basis: "TS 34.229-1 8.1 and C.2",
			Run:   steps(initialRegistration),
		},
		{
			ID: "8.2", Title: "User Initiated Re-Registration",
			Basis: "TS 34.229-1 8.2",
			Run:   steps(reRegistration),
		},
		{
			ID: "8.3", Title: "Mobile Initiated Deregistration",
			Basis: "TS 24.229 5.1.1.6; the sequence of TS 34.229-1 C.30", Derived: true,
			Run: steps(deregistration),
		},
		{
			ID: "8.4", Title: "Invalid behaviour - 423 Interval too brief",
			Basis: "TS 24.229 5.1.1.2.1; TS 34.229-1 A.1.7", Derived: true,
			Run: steps(intervalTooBrief),
		},
		{
			ID: "8.5", Title: "Initial registration for early IMS security",
			Basis: "TS 24.229 5.1.1.2.6; TS 33.203 T.7; TS 34.229-1 C.2a", Derived: true,
			Security: simulator.SecurityNone,
			Run:      steps(earlySecurity),
		},
		{
			ID: "8.6", Title: "Initial registration for combined security, with an early IMS network",
			Basis: "TS 24.229 5.1.1.5.3; TS 33.203 T.7, case 3", Derived: true,
			Security: simulator.SecurityNone,
			Run:      steps(fallBackToEarlySecurity),
		},
		{
			ID: "8.7", Title: "Initial registration for combined security, with a SIM",
			Basis: "TS 24.229 5.1.1.2.6; TS 33.203 T.7, case 4", Derived: true,
			Security: simulator.SecurityNone,
			Run:      steps(earlySecurityWithSIM),
		},
		{
			ID: "9.1", Title: "Invalid Behaviour - MAC Parameter Invalid",
			Basis: "TS 34.229-1 9.1",
			Run:   steps(invalidMAC),
		},
		{
			ID: "9.2", Title: "Invalid Behaviour - SQN out of range",
			Basis: "TS 34.229-1 9.2",
			Run:   steps(staleSequenceNumber),
		},
		{
			ID: "10.1", Title: "Invalid Behaviour - 503 Service Unavailable",
			Basis: "TS 34.229-1 10.1",
			Run:   steps(subscriptionUnavailable),
		},
		{
			ID: "11.1", Title: "Network-initiated deregistration",
			Basis: "TS 24.229 5.1.1.7 and 5.4.1.5", Derived: true,
			Run: steps(networkDeregistration),
		},
		{
			ID: "12.2", Title: "MO Call - 503 Service Unavailable",
			Basis: "TS 34.229-1 12.2",
			Run:   steps(callUnavailable),
		},
		{
			ID: "12.12", Title: "MO MTSI voice call with preconditions",
			Basis: "TS 34.229-1 12.12 and C.21",
			Run:   steps(originatingCall),
		},
		{
			ID: "12.13", Title: "MT MTSI speech call with preconditions",
			Basis: "TS 34.229-1 12.13 and C.11",
			Run:   steps(terminatingCall),
		},
		{
			ID: "13.1", Title: "SigComp in the Initial registration",
			Basis: "TS 24.229 8.1 and 8.2; RFC 3486", Derived: true,
			Run: steps(compressedRegistration),
		},
		{
			ID: "14.1", Title: "Emergency Call Initiation - Using CS domain",
			Basis: "TS 24.229 5.1.6.1 and B.5; TS 34.229-3 6.1.6", Derived: true,
			Run: steps(emergencyCallInCS),
		},
	}
}

// steps returns a case's Run. However the steps end, the postamble follows.
func steps(take func(*run)) func(*simulator.Session) {
	return func(s *simulator.Session) {
		r := newRun(s)
		defer r.switchOff()
		take(r)
	}
}
