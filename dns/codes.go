package dns

import "strconv"

// A Type is the type of a record, or what a question asks for (RFC 1035 §3.2.2).
type Type uint16

// The types whose data is decoded into the [RData] of the same name.
const (
	TypeA     Type = 1
	TypeNS    Type = 2
	TypeMD    Type = 3
	TypeMF    Type = 4
	TypeCNAME Type = 5
	TypeSOA   Type = 6
	TypeMB    Type = 7
	TypeMG    Type = 8
	TypeMR    Type = 9
	TypeNULL  Type = 10
	TypeWKS   Type = 11
	TypePTR   Type = 12
	TypeHINFO Type = 13
	TypeMINFO Type = 14
	TypeMX    Type = 15
	TypeTXT   Type = 16
	TypeAAAA  Type = 28
	TypeSRV   Type = 33
	TypeNAPTR Type = 35
	TypeOPT   Type = 41
)

// Some of the types whose data stays [Raw].
const (
	TypeRP         Type = 17
	TypeAFSDB      Type = 18
	TypeRT         Type = 21
	TypeSIG        Type = 24
	TypePX         Type = 26
	TypeNXT        Type = 30
	TypeKX         Type = 36
	TypeDNAME      Type = 39
	TypeDS         Type = 43
	TypeSSHFP      Type = 44
	TypeRRSIG      Type = 46
	TypeNSEC       Type = 47
	TypeDNSKEY     Type = 48
	TypeNSEC3      Type = 50
	TypeNSEC3PARAM Type = 51
	TypeTLSA       Type = 52
	TypeSVCB       Type = 64
	TypeHTTPS      Type = 65
	TypeTKEY       Type = 249
	TypeTSIG       Type = 250
	TypeURI        Type = 256
	TypeCAA        Type = 257
)

// The types that only a question can have (RFC 1035 §3.2.3).
const (
	TypeIXFR  Type = 251
	TypeAXFR  Type = 252
	TypeMAILB Type = 253
	TypeMAILA Type = 254
	TypeANY   Type = 255
)

var typeNames = [...]string{
	TypeA: "A", TypeNS: "NS", TypeMD: "MD", TypeMF: "MF", TypeCNAME: "CNAME", TypeSOA: "SOA", TypeMB: "MB",
	TypeMG: "MG", TypeMR: "MR", TypeNULL: "NULL", TypeWKS: "WKS", TypePTR: "PTR", TypeHINFO: "HINFO",
	TypeMINFO: "MINFO", TypeMX: "MX", TypeTXT: "TXT", TypeAAAA: "AAAA", TypeSRV: "SRV", TypeNAPTR: "NAPTR",
	TypeOPT: "OPT", TypeRP: "RP", TypeAFSDB: "AFSDB", TypeRT: "RT", TypeSIG: "SIG", TypePX: "PX",
	TypeNXT: "NXT", TypeKX: "KX", TypeDNAME: "DNAME", TypeDS: "DS", TypeSSHFP: "SSHFP", TypeRRSIG: "RRSIG",
	TypeNSEC: "NSEC", TypeDNSKEY: "DNSKEY", TypeNSEC3: "NSEC3", TypeNSEC3PARAM: "NSEC3PARAM",
	TypeTLSA: "TLSA", TypeSVCB: "SVCB", TypeHTTPS: "HTTPS", TypeTKEY: "TKEY", TypeTSIG: "TSIG",
	TypeURI: "URI", TypeCAA: "CAA", TypeIXFR: "IXFR", TypeAXFR: "AXFR", TypeMAILB: "MAILB",
	TypeMAILA: "MAILA", TypeANY: "ANY",
}

// String returns the mnemonic, such as "NAPTR", or else the decimal number.
func (t Type) String() string { return mnemonic(typeNames[:], int(t)) }

// A Class is the class of a record or a question (RFC 1035 §3.2.4).
type Class uint16

// The classes. NONE is for updates, and ANY for questions and updates.
const (
	ClassIN   Class = 1
	ClassCS   Class = 2
	ClassCH   Class = 3
	ClassHS   Class = 4
	ClassNONE Class = 254
	ClassANY  Class = 255
)

var classNames = [...]string{
	ClassIN: "IN", ClassCS: "CS", ClassCH: "CH", ClassHS: "HS", ClassNONE: "NONE", ClassANY: "ANY",
}

// String returns the mnemonic, such as "IN", or else the decimal number.
func (c Class) String() string { return mnemonic(classNames[:], int(c)) }

// An Opcode is the kind of a query, in four bits (RFC 1035 §4.1.1).
type Opcode uint8

// The opcodes.
const (
	OpcodeQuery  Opcode = 0
	OpcodeIQuery Opcode = 1
	OpcodeStatus Opcode = 2
	OpcodeNotify Opcode = 4
	OpcodeUpdate Opcode = 5
)

var opcodeNames = [...]string{
	OpcodeQuery: "QUERY", OpcodeIQuery: "IQUERY", OpcodeStatus: "STATUS", OpcodeNotify: "NOTIFY",
	OpcodeUpdate: "UPDATE",
}

// String returns the mnemonic, such as "QUERY", or else the decimal number.
func (o Opcode) String() string { return mnemonic(opcodeNames[:], int(o)) }

// An RCode is the four bits of a response code that the header holds
// (RFC 1035 §4.1.1). [EDNS] has the upper eight.
type RCode uint8

// The response codes.
const (
	RCodeNoError  RCode = 0
	RCodeFormErr  RCode = 1
	RCodeServFail RCode = 2
	RCodeNXDomain RCode = 3
	RCodeNotImp   RCode = 4
	RCodeRefused  RCode = 5
	RCodeYXDomain RCode = 6
	RCodeYXRRSet  RCode = 7
	RCodeNXRRSet  RCode = 8
	RCodeNotAuth  RCode = 9
	RCodeNotZone  RCode = 10
)

var rcodeNames = [...]string{
	RCodeNoError: "NOERROR", RCodeFormErr: "FORMERR", RCodeServFail: "SERVFAIL", RCodeNXDomain: "NXDOMAIN",
	RCodeNotImp: "NOTIMP", RCodeRefused: "REFUSED", RCodeYXDomain: "YXDOMAIN", RCodeYXRRSet: "YXRRSET",
	RCodeNXRRSet: "NXRRSET", RCodeNotAuth: "NOTAUTH", RCodeNotZone: "NOTZONE",
}

// String returns the mnemonic, such as "NXDOMAIN", or else the decimal number.
func (r RCode) String() string { return mnemonic(rcodeNames[:], int(r)) }

func mnemonic(names []string, n int) string {
	if n < len(names) && names[n] != "" {
		return names[n]
	}
	return strconv.Itoa(n)
}
