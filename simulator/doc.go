// Package simulator is the test model of TS 34.229-3 clauses 5 and 6: the
// network's side of a test of one UE. It has the SIP ports of a P-CSCF with
// IPsec and SigComp, servers for DHCP, DNS and HTTP, an upper tester and the
// control of an IP-CAN.
//
// A [Case] is a function that takes a [Session] through a table of steps. [Run]
// runs one, and returns its verdict. Transactions, retransmission and security
// associations are the session's work. Every message is judged by its codec's
// checker and by package flow, so a case states only what is its own.
//
// Package cases holds the test cases of annex A. The manual is docs/simulator.md.
package simulator
