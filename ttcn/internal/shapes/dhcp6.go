package shapes

import (
	"net/netip"

	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/internal/jsonform"
)

func dhcp6Shapes() []jsonform.Shape {
	return []jsonform.Shape{
		jsonform.Named[dhcp6.MessageType](),
		jsonform.Named[dhcp6.OptionCode](),
		jsonform.Named[dhcp6.DUIDType](),
		jsonform.Named[dhcp6.Status](),
		jsonform.Choice(
			jsonform.Case("client_server_message",
				func(m dhcp6.Message) (dhcp6ClientServer, bool) { return dhcp6ClientServer(m), !m.Type.IsRelay() },
				func(m dhcp6ClientServer) dhcp6.Message { return dhcp6.Message(m) }),
			jsonform.Case("relay_message",
				func(m dhcp6.Message) (dhcp6Relay, bool) { return dhcp6Relay(m), true },
				func(m dhcp6Relay) dhcp6.Message { return dhcp6.Message(m) }),
		),
		jsonform.Choice(
			jsonform.Is[dhcp6.Option, *dhcp6.ClientID]("client_id"),
			jsonform.Is[dhcp6.Option, *dhcp6.ServerID]("server_id"),
			jsonform.Is[dhcp6.Option, *dhcp6.IANA]("ia_na"),
			jsonform.Is[dhcp6.Option, *dhcp6.IATA]("ia_ta"),
			jsonform.Is[dhcp6.Option, *dhcp6.IAAddress]("ia_addr"),
			jsonform.Is[dhcp6.Option, *dhcp6.ORO]("oro"),
			jsonform.Is[dhcp6.Option, *dhcp6.Preference]("preference"),
			jsonform.Is[dhcp6.Option, *dhcp6.ElapsedTime]("elapsed_time"),
			jsonform.Is[dhcp6.Option, *dhcp6.RelayMessage]("relay_msg"),
			jsonform.Is[dhcp6.Option, *dhcp6.Authentication]("auth"),
			jsonform.Is[dhcp6.Option, *dhcp6.ServerUnicast]("unicast"),
			jsonform.Is[dhcp6.Option, *dhcp6.StatusCode]("status_code"),
			jsonform.Is[dhcp6.Option, *dhcp6.RapidCommit]("rapid_commit"),
			jsonform.Is[dhcp6.Option, *dhcp6.UserClass]("user_class"),
			jsonform.Is[dhcp6.Option, *dhcp6.VendorClass]("vendor_class"),
			jsonform.Is[dhcp6.Option, *dhcp6.VendorInformation]("vendor_opts"),
			jsonform.Is[dhcp6.Option, *dhcp6.InterfaceID]("interface_id"),
			jsonform.Is[dhcp6.Option, *dhcp6.ReconfigureMessage]("reconf_msg"),
			jsonform.Is[dhcp6.Option, *dhcp6.ReconfigureAccept]("reconf_accept"),
			jsonform.Is[dhcp6.Option, *dhcp6.SIPServerNames]("sip_server_d"),
			jsonform.Is[dhcp6.Option, *dhcp6.SIPServerAddresses]("sip_server_a"),
			jsonform.Is[dhcp6.Option, *dhcp6.DNSServers]("dns_servers"),
			jsonform.Is[dhcp6.Option, *dhcp6.DomainList]("domain_list"),
			jsonform.Is[dhcp6.Option, *dhcp6.IAPD]("ia_pd"),
			jsonform.Is[dhcp6.Option, *dhcp6.IAPrefix]("ia_prefix"),
			jsonform.Is[dhcp6.Option, *dhcp6.InformationRefreshTime]("information_refresh_time"),
			jsonform.Is[dhcp6.Option, *dhcp6.SolMaxRT]("sol_max_rt"),
			jsonform.Is[dhcp6.Option, *dhcp6.InfMaxRT]("inf_max_rt"),
			jsonform.Is[dhcp6.Option, *dhcp6.RawOption]("raw"),
		),
	}
}

// The two formats of a dhcp6.Message. Each shows the other's fields only where
// they are set by mistake.
type (
	dhcp6ClientServer struct {
		Type          dhcp6.MessageType `json:"msg_type"`
		TransactionID uint32            `json:"transaction_id"`
		HopCount      uint8             `json:"hop_count,omitzero"`
		LinkAddress   netip.Addr        `json:"link_address,omitzero"`
		PeerAddress   netip.Addr        `json:"peer_address,omitzero"`
		Options       dhcp6.Options     `json:"options,omitzero"`
	}
	dhcp6Relay struct {
		Type          dhcp6.MessageType `json:"msg_type"`
		TransactionID uint32            `json:"transaction_id,omitzero"`
		HopCount      uint8             `json:"hop_count"`
		LinkAddress   netip.Addr        `json:"link_address"`
		PeerAddress   netip.Addr        `json:"peer_address"`
		Options       dhcp6.Options     `json:"options,omitzero"`
	}
)
