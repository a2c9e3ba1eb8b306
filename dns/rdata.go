package dns

import "net/netip"

// RData is the data of a record: a pointer to the struct that is named as the
// record's type, such as [*SRV], or else a [*Raw].
type RData interface {
	// recordType returns the type that the data is for, or 0 if it is raw,
	// and whether the pointer is not nil.
	recordType() (Type, bool)
}

// Raw is data that is not structured: its type is unknown, or it does not have
// the size that its type needs. It can be encoded in a record of any type.
//
// Compressed names in RP, AFSDB, RT, SIG, PX, NXT, KX and DNAME data are
// expanded, so that it means the same in any message (RFC 3597 §4).
type Raw []byte

// A is an IPv4 address (RFC 1035 §3.4.1).
type A struct {
	Address netip.Addr
}

// AAAA is an IPv6 address (RFC 3596 §2.2).
type AAAA struct {
	Address netip.Addr
}

// SRV locates a server of a service (RFC 2782).
type SRV struct {
	Priority uint16 `json:"priority"`
	Weight   uint16 `json:"weight"`
	Port     uint16 `json:"portnum"`
	Target   string `json:"target"`
}

// NAPTR is a rule that leads to the next name to look up (RFC 3403 §4.1).
type NAPTR struct {
	Order      uint16 `json:"order"`
	Preference uint16 `json:"preference"`
	Flags      string `json:"flags"`
	Services   string `json:"services"`
	// Regexp is as on the wire: a backslash is not doubled as in a zone file.
	Regexp      string `json:"regexpString"`
	Replacement string `json:"replacement"`
}

// OPT holds the options of [EDNS] (RFC 6891 §6.1.2).
type OPT struct {
	Options []Option
}

// SOA marks the start of a zone (RFC 1035 §3.3.13). Times are in seconds.
type SOA struct {
	MName   string `json:"mName"` // the primary server
	RName   string `json:"rName"` // the mailbox of the person responsible
	Serial  uint32 `json:"serial"`
	Refresh uint32 `json:"refresh"`
	Retry   uint32 `json:"retry"`
	Expire  uint32 `json:"expire"`
	Minimum uint32 `json:"minimum"`
}

// MX names a mail exchange (RFC 1035 §3.3.9).
type MX struct {
	Preference uint16 `json:"preference"`
	Exchange   string `json:"exchange"`
}

// TXT is one or more strings of at most 255 octets (RFC 1035 §3.3.14).
type TXT struct {
	Strings []string
}

// HINFO describes a host (RFC 1035 §3.3.2).
type HINFO struct {
	CPU string `json:"cpu"`
	OS  string `json:"os"`
}

// MINFO names the mailboxes behind a mailing list (RFC 1035 §3.3.7).
type MINFO struct {
	RMailbox string `json:"rMailBx"` // responsible for the list
	EMailbox string `json:"eMailBx"` // receives its errors
}

// WKS lists the well-known services of an address (RFC 1035 §3.4.2).
type WKS struct {
	Address  netip.Addr `json:"address"`
	Protocol uint8      `json:"protocol"`
	// Bitmap has a bit for each port, from the top bit of its first octet.
	Bitmap []byte `json:"bitMap,omitzero"`
}

// NULL is any octets (RFC 1035 §3.3.10).
type NULL struct {
	Data []byte
}

// NS names an authoritative server (RFC 1035 §3.3.11).
type NS struct {
	Target string
}

// CNAME gives the canonical name of an alias (RFC 1035 §3.3.1).
type CNAME struct {
	Target string
}

// PTR points to another name (RFC 1035 §3.3.12).
type PTR struct {
	Target string
}

// MD names a mail destination; it is obsolete (RFC 1035 §3.3.4).
type MD struct {
	Target string
}

// MF names a mail forwarder; it is obsolete (RFC 1035 §3.3.5).
type MF struct {
	Target string
}

// MB names the host of a mailbox (RFC 1035 §3.3.3).
type MB struct {
	Target string
}

// MG names a member of a mail group (RFC 1035 §3.3.6).
type MG struct {
	Target string
}

// MR gives the new name of a mailbox (RFC 1035 §3.3.8).
type MR struct {
	Target string
}

func (d *Raw) recordType() (Type, bool)   { return 0, d != nil }
func (d *A) recordType() (Type, bool)     { return TypeA, d != nil }
func (d *NS) recordType() (Type, bool)    { return TypeNS, d != nil }
func (d *MD) recordType() (Type, bool)    { return TypeMD, d != nil }
func (d *MF) recordType() (Type, bool)    { return TypeMF, d != nil }
func (d *CNAME) recordType() (Type, bool) { return TypeCNAME, d != nil }
func (d *SOA) recordType() (Type, bool)   { return TypeSOA, d != nil }
func (d *MB) recordType() (Type, bool)    { return TypeMB, d != nil }
func (d *MG) recordType() (Type, bool)    { return TypeMG, d != nil }
func (d *MR) recordType() (Type, bool)    { return TypeMR, d != nil }
func (d *NULL) recordType() (Type, bool)  { return TypeNULL, d != nil }
func (d *WKS) recordType() (Type, bool)   { return TypeWKS, d != nil }
func (d *PTR) recordType() (Type, bool)   { return TypePTR, d != nil }
func (d *HINFO) recordType() (Type, bool) { return TypeHINFO, d != nil }
func (d *MINFO) recordType() (Type, bool) { return TypeMINFO, d != nil }
func (d *MX) recordType() (Type, bool)    { return TypeMX, d != nil }
func (d *TXT) recordType() (Type, bool)   { return TypeTXT, d != nil }
func (d *AAAA) recordType() (Type, bool)  { return TypeAAAA, d != nil }
func (d *SRV) recordType() (Type, bool)   { return TypeSRV, d != nil }
func (d *NAPTR) recordType() (Type, bool) { return TypeNAPTR, d != nil }
func (d *OPT) recordType() (Type, bool)   { return TypeOPT, d != nil }
