package shapes

import (
	"net/netip"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/internal/jsonform"
)

// dhcp4Shapes holds the enumerations of DHCPv4 and the union of option values.
func dhcp4Shapes() []jsonform.Shape {
	return []jsonform.Shape{
		jsonform.Named[dhcp4.Op](), jsonform.Named[dhcp4.OptionCode](),
		jsonform.Named[dhcp4.MessageType](), jsonform.Named[dhcp4.Overload](),
		jsonform.View(
			func(a dhcp4.Address) netip.Addr { return a.Address },
			func(a netip.Addr) (dhcp4.Address, error) { return dhcp4.Address{Address: a}, nil }),
		jsonform.Choice(
			jsonform.Is[dhcp4.Value, *dhcp4.MessageType]("messageType"),
			jsonform.Is[dhcp4.Value, *dhcp4.Address]("address"),
			dhcp4List[dhcp4.Addresses]("addresses"),
			jsonform.Is[dhcp4.Value, *dhcp4.Text]("text"),
			jsonform.Is[dhcp4.Value, *dhcp4.Uint32]("uint32"),
			jsonform.Is[dhcp4.Value, *dhcp4.SIPServers]("sipServers"),
			dhcp4List[dhcp4.Codes]("codes"),
			dhcp4List[dhcp4.Raw]("raw"),
			jsonform.Is[dhcp4.Value, *dhcp4.Bool]("bool"),
			jsonform.Is[dhcp4.Value, *dhcp4.Uint8]("uint8"),
			jsonform.Is[dhcp4.Value, *dhcp4.Uint16]("uint16"),
			jsonform.Is[dhcp4.Value, *dhcp4.Int32]("int32"),
			dhcp4List[dhcp4.Uint16s]("uint16s"),
			dhcp4List[dhcp4.VendorSpecific]("vendorSpecific"),
			dhcp4List[dhcp4.PolicyFilters]("policyFilters"),
			dhcp4List[dhcp4.StaticRoutes]("staticRoutes"),
			jsonform.Is[dhcp4.Value, *dhcp4.Overload]("overload"),
			jsonform.Is[dhcp4.Value, *dhcp4.ClientID]("clientId"),
			dhcp4List[dhcp4.RelayAgentInformation]("relayAgentInformation"),
			jsonform.Is[dhcp4.Value, *dhcp4.DomainSearch]("domainSearch"),
		),
	}
}

// dhcp4List is the branch for a list that is nil when it is empty, as decoded.
func dhcp4List[L ~[]E, E any, P interface {
	*L
	dhcp4.Value
}](key string) jsonform.Alternative[dhcp4.Value] {
	return jsonform.Case(key,
		func(v dhcp4.Value) (L, bool) {
			if p, _ := v.(P); p != nil {
				return append(L{}, *p...), true
			}
			return nil, false
		},
		func(list L) dhcp4.Value { return P(new(append(L(nil), list...))) })
}
