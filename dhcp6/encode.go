package dhcp6

import (
	"cmp"
	"fmt"
	"net/netip"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// Encode encodes m with a zero [Encoder].
func Encode(m *Message) ([]byte, error) {
	var dst []byte
	if m != nil {
		dst = make([]byte, 0, m.Type.headerSize()+usualSize(m.Options, 3))
	}
	b, err := Encoder{}.Append(dst, m)
	if err != nil {
		return nil, err
	}
	return b, nil
}

// usualSize estimates the octets that a list needs, looking depth lists deep.
func usualSize(list Options, depth int) (n int) {
	if depth == 0 {
		return 0
	}
	for _, o := range list {
		if isNil(o) {
			continue
		}
		size := 0
		switch o := o.(type) {
		case *IANA:
			size = 12 + usualSize(o.Options, depth-1)
		case *SIPServerNames:
			for _, name := range o.Names {
				size += len(name) + 2
			}
		case *SIPServerAddresses:
			size = 16 * len(o.Addresses)
		case *RawOption:
			size = len(o.Data)
		default:
			size = cmp.Or(int(o.length()), 32)
		}
		n += optionHeaderSize + size
	}
	return n
}

// An Encoder encodes messages.
type Encoder struct {
	// Literal is for negative tests (TS 34.229-3 clause 7.3.6). A Length that
	// is not 0 goes out as given, with the data neither padded nor cut, and so
	// do illegal names and options of an illegal size.
	Literal bool
}

// Append appends the encoding of m to dst. On failure it returns dst and a
// [*diag.Error] that names the field. It neither changes m nor adds options. A
// zero address is written as "::".
func (e Encoder) Append(dst []byte, m *Message) ([]byte, error) {
	w := writer{Writer: wire.Writer{Buf: dst, Literal: e.Literal}}
	w.message(m)
	return w.Result(dst)
}

type writer struct {
	wire.Writer
	relayDepth, iaDepth int
}

const (
	maxTransactionID = 1<<24 - 1
	// maxLiteralDepth lets a test pass a peer's limits, yet stops at a cycle.
	maxLiteralDepth = 255
)

func (w *writer) message(m *Message) {
	if m == nil {
		w.Fail("", "the message is nil")
		return
	}
	if m.Type.IsRelay() {
		w.relayHeader(m)
	} else {
		w.header(m)
	}
	w.options(m.Options)
}

func (w *writer) header(m *Message) {
	switch {
	case m.TransactionID > maxTransactionID:
		w.Fail("TransactionID", "expected at most 24 bits, found %#x", m.TransactionID)
	case m.HopCount != 0:
		w.misplaced("HopCount", "a message", m.Type)
	case m.LinkAddress.IsValid():
		w.misplaced("LinkAddress", "a message", m.Type)
	case m.PeerAddress.IsValid():
		w.misplaced("PeerAddress", "a message", m.Type)
	}
	w.Uint32(uint32(m.Type)<<24 | m.TransactionID)
}

func (w *writer) relayHeader(m *Message) {
	if m.TransactionID != 0 {
		w.misplaced("TransactionID", "a message", m.Type)
	}
	w.Uint8(uint8(m.Type))
	w.Uint8(m.HopCount)
	w.Addr16("LinkAddress", m.LinkAddress)
	w.Addr16("PeerAddress", m.PeerAddress)
}

// misplaced refuses a field that is set although its format has no room for it.
func (w *writer) misplaced(field, what string, of fmt.Stringer) {
	w.Fail(field, "expected no value, as %s of type %v has no such field", what, of)
}

func (w *writer) options(list Options) {
	for i := 0; i < len(list) && w.Err == nil; i++ {
		w.option(list[i])
		w.Element("Options", i)
	}
}

func (w *writer) option(o Option) {
	if isNil(o) {
		w.Fail("", "the option is nil")
		return
	}
	w.Uint16(uint16(o.Code()))
	mark := w.Begin16()
	w.data(o)
	w.End16(mark, "Length", o.length())
}

func (w *writer) data(o Option) {
	switch o := o.(type) {
	case *ClientID:
		w.duid(&o.DUID)
	case *ServerID:
		w.duid(&o.DUID)
	case *IANA:
		w.ia(o)
	case *IAPD:
		w.ia((*IANA)(o))
	case *IATA:
		w.Uint32(o.IAID)
		w.encapsulated(o.Options)
	case *IAAddress:
		w.Addr16("Address", o.Address)
		w.Uint32(o.PreferredLifetime)
		w.Uint32(o.ValidLifetime)
		w.encapsulated(o.Options)
	case *IAPrefix:
		w.Uint32(o.PreferredLifetime)
		w.Uint32(o.ValidLifetime)
		w.Uint8(o.PrefixLength)
		w.Addr16("Prefix", o.Prefix)
		w.encapsulated(o.Options)
	case *ORO:
		for _, code := range o.Codes {
			w.Uint16(uint16(code))
		}
	case *Preference:
		w.Uint8(o.Value)
	case *ElapsedTime:
		w.Uint16(o.Centiseconds)
	case *RelayMessage:
		if w.descend(&w.relayDepth, MaxRelayDepth) {
			w.message(o.Message)
			w.Within("Message")
			w.relayDepth--
		}
	case *Authentication:
		w.Buf = append(w.Buf, o.Protocol, o.Algorithm, o.RDM)
		w.Bytes(o.ReplayDetection[:])
		w.Bytes(o.Information)
	case *ServerUnicast:
		w.Addr16("Address", o.Address)
	case *StatusCode:
		w.Uint16(uint16(o.Status))
		w.Text(o.Message)
	case *RapidCommit, *ReconfigureAccept:
	case *UserClass:
		w.notEmpty("Classes", len(o.Classes))
		w.classes(o.Classes)
	case *VendorClass:
		w.Uint32(o.EnterpriseNumber)
		w.classes(o.Classes)
	case *VendorInformation:
		w.Uint32(o.EnterpriseNumber)
		w.vendorOptions(o.Options)
	case *InterfaceID:
		w.Bytes(o.ID)
	case *ReconfigureMessage:
		w.Uint8(uint8(o.Type))
	case *SIPServerNames:
		w.names(o.Names)
	case *DomainList:
		w.names(o.Names)
	case *SIPServerAddresses:
		w.addresses(o.Addresses)
	case *DNSServers:
		w.notEmpty("Addresses", len(o.Addresses))
		w.addresses(o.Addresses)
	case *InformationRefreshTime:
		w.Uint32(o.Seconds)
	case *SolMaxRT:
		w.Uint32(o.Seconds)
	case *InfMaxRT:
		w.Uint32(o.Seconds)
	case *RawOption:
		w.Bytes(o.Data)
	default: // a user's type that embeds one of ours
		w.Fail("", "expected an option type of this package, found %T", o)
	}
}

func (w *writer) ia(o *IANA) {
	w.Uint32(o.IAID)
	w.Uint32(o.T1)
	w.Uint32(o.T2)
	w.encapsulated(o.Options)
}

func (w *writer) encapsulated(list Options) {
	if w.descend(&w.iaDepth, maxIADepth) {
		w.options(list)
		w.iaDepth--
	}
}

// descend counts one more level of nesting, if the limit allows it.
func (w *writer) descend(depth *int, limit int) bool {
	if w.Literal {
		limit = maxLiteralDepth
	}
	if *depth == limit && w.Err == nil {
		w.Err = fault.TooLarge(diag.NoOffset, "",
			fmt.Sprintf("expected this option nested at most %d deep, found more", limit))
	}
	if w.Err != nil {
		return false
	}
	*depth++
	return true
}

func (w *writer) notEmpty(field string, n int) {
	if n == 0 && !w.Literal {
		w.Fail(field, "expected one or more, found none")
	}
}

func (w *writer) classes(classes [][]byte) {
	for i := 0; i < len(classes) && w.Err == nil; i++ {
		mark := w.Begin16()
		w.Bytes(classes[i])
		w.End16(mark, "", 0)
		w.Element("Classes", i)
	}
}

func (w *writer) vendorOptions(list []VendorOption) {
	for i := 0; i < len(list) && w.Err == nil; i++ {
		w.Uint16(list[i].Code)
		mark := w.Begin16()
		w.Bytes(list[i].Data)
		w.End16(mark, "Length", list[i].Length)
		w.Element("Options", i)
	}
}

func (w *writer) names(names []string) {
	for i := 0; i < len(names) && w.Err == nil; i++ {
		dnsname.Write(&w.Writer, "", names[i])
		w.Element("Names", i)
	}
}

func (w *writer) addresses(addresses []netip.Addr) {
	for i := 0; i < len(addresses) && w.Err == nil; i++ {
		w.Addr16("", addresses[i])
		w.Element("Addresses", i)
	}
}

func (w *writer) duid(d *DUID) {
	start := len(w.Buf)
	w.Uint16(uint16(d.Type))
	if d.Type == DUIDTypeLLT || d.Type == DUIDTypeLL {
		w.Uint16(d.HardwareType)
	} else if d.HardwareType != 0 {
		w.misplaced("DUID.HardwareType", "a DUID", d.Type)
	}
	if d.Type == DUIDTypeLLT {
		w.Uint32(d.Time)
	} else if d.Time != 0 {
		w.misplaced("DUID.Time", "a DUID", d.Type)
	}
	if d.Type == DUIDTypeEN {
		w.Uint32(d.EnterpriseNumber)
	} else if d.EnterpriseNumber != 0 {
		w.misplaced("DUID.EnterpriseNumber", "a DUID", d.Type)
	}
	w.Bytes(d.Identifier)
	if n := len(w.Buf) - start; !w.Literal && !d.Type.size().fits(n) {
		w.Fail("DUID.Identifier", "expected %v in a DUID of type %v, found %d", d.Type.size(), d.Type, n)
	}
}
