package dhcp4

import (
	"net/netip"
	"strings"

	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/wire"
)

// writeValue writes the octets of v, however many they are.
func writeValue(w *wire.Writer, v Value) {
	if v == nil {
		return
	}
	if v.shape() == shapeNil {
		w.Fail("", "expected a value, found a nil %T", v)
		return
	}
	switch v := v.(type) {
	case *Raw:
		w.Bytes(*v)
	case *Address:
		w.Addr4("Address", v.Address)
	case *Addresses:
		writeAddresses(w, "", *v)
	case *Bool:
		if *v {
			w.Uint8(1)
		} else {
			w.Uint8(0)
		}
	case *Uint8:
		w.Uint8(uint8(*v))
	case *MessageType:
		w.Uint8(uint8(*v))
	case *Overload:
		w.Uint8(uint8(*v))
	case *Uint16:
		w.Uint16(uint16(*v))
	case *Uint16s:
		for _, n := range *v {
			w.Uint16(n)
		}
	case *Uint32:
		w.Uint32(uint32(*v))
	case *Int32:
		w.Uint32(uint32(*v))
	case *Text:
		w.Text(string(*v))
	case *Codes:
		for _, code := range *v {
			w.Uint8(uint8(code))
		}
	case *VendorSpecific:
		w.Bytes(*v)
	case *PolicyFilters:
		for i, filter := range *v {
			w.Addr4("Address", filter.Address)
			w.Addr4("Mask", filter.Mask)
			if w.Element("", i) {
				return
			}
		}
	case *StaticRoutes:
		for i, route := range *v {
			w.Addr4("Destination", route.Destination)
			w.Addr4("Router", route.Router)
			if w.Element("", i) {
				return
			}
		}
	case *ClientID:
		w.Uint8(v.Type)
		w.Bytes(v.ID)
	case *RelayAgentInformation:
		for i, sub := range *v {
			w.Uint8(sub.Code)
			mark := w.Begin8()
			w.Bytes(sub.Data)
			w.End8(mark, "Length", sub.Length)
			if w.Element("", i) {
				return
			}
		}
	case *DomainSearch:
		writeNames(w, v.Names, v.Compressed)
	case *SIPServers:
		writeSIPServers(w, v)
	default:
		w.Fail("", "expected a value type of package dhcp4, found %T", v)
	}
}

func writeAddresses(w *wire.Writer, field string, list []netip.Addr) {
	for i, a := range list {
		w.Addr4("", a)
		if w.Element(field, i) {
			return
		}
	}
}

func writeNames(w *wire.Writer, names []string, compressed bool) {
	c := dnsname.Compressor{Base: len(w.Buf)}
	if compressed {
		c.Hint = countLabels(names)
	}
	for i, name := range names {
		if compressed {
			c.Write(w, "", name)
		} else {
			dnsname.Write(w, "", name)
		}
		if w.Element("Names", i) {
			return
		}
	}
}

func countLabels(names []string) (n int) {
	for _, name := range names {
		n += 1 + strings.Count(name, ".")
	}
	return n
}

func writeSIPServers(w *wire.Writer, v *SIPServers) {
	if len(v.Names) > 0 && len(v.Addresses) > 0 && !w.Literal {
		w.Fail("Addresses", "expected names or addresses, found both")
		return
	}
	if len(v.Names) > 0 {
		start := len(w.Buf)
		w.Uint8(encodingNames)
		writeNames(w, v.Names, v.Compressed)
		if len(w.Buf)-start < minSIPNames && !w.Literal {
			w.Fail("Names[0]", "expected the name of a server, found the root")
		}
	}
	if len(v.Addresses) > 0 && w.Err == nil {
		w.Uint8(encodingAddresses)
		writeAddresses(w, "Addresses", v.Addresses)
	}
}
