package shapes

import (
	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/mip6"
)

func mip6Shapes() []jsonform.Shape {
	return []jsonform.Shape{
		jsonform.Named[mip6.MobilityType](),
		jsonform.Choice(
			jsonform.Is[mip6.Extension, *mip6.DestinationOptions]("destinationOptions"),
			jsonform.Is[mip6.Extension, *mip6.RoutingType2]("routingType2"),
			jsonform.Is[mip6.Extension, *mip6.RawExtension]("raw"),
		),
		jsonform.Choice(
			jsonform.Is[mip6.Body, *mip6.RouterAdvertisement]("routerAdvertisement"),
			jsonform.Is[mip6.Body, *mip6.BindingUpdate]("bindingUpdate"),
			jsonform.Is[mip6.Body, *mip6.BindingAck]("bindingAcknowledgement"),
			jsonform.Is[mip6.Body, *mip6.RevocationIndication]("bindingRevocationIndication"),
			jsonform.Is[mip6.Body, *mip6.RevocationAck]("bindingRevocationAcknowledgement"),
			jsonform.Is[mip6.Body, *mip6.RawMobility]("raw"),
		),
		jsonform.Choice(
			jsonform.Is[mip6.Option, *mip6.Pad1]("pad1"),
			jsonform.Is[mip6.Option, *mip6.PadN]("padN"),
			jsonform.Is[mip6.Option, *mip6.RefreshAdvice]("bindingRefreshAdvice"),
			jsonform.Is[mip6.Option, *mip6.AlternateCareOf]("alternateCareOfAddress"),
			jsonform.Is[mip6.Option, *mip6.NonceIndices]("nonceIndices"),
			jsonform.Is[mip6.Option, *mip6.AuthorizationData]("bindingAuthorizationData"),
			jsonform.Is[mip6.Option, *mip6.IPv4HomeAddress]("ipv4HomeAddress"),
			jsonform.Is[mip6.Option, *mip6.IPv4AddressAck]("ipv4AddressAcknowledgement"),
			jsonform.Is[mip6.Option, *mip6.NATDetection]("natDetection"),
			jsonform.Is[mip6.Option, *mip6.IPv4CareOf]("ipv4CareOfAddress"),
			jsonform.Is[mip6.Option, *mip6.HomeAddress]("homeAddress"),
			jsonform.Is[mip6.Option, *mip6.RawOption]("raw"),
		),
		jsonform.Choice(
			jsonform.Is[mip6.NDOption, *mip6.SourceLinkAddress]("sourceLinkLayerAddress"),
			jsonform.Is[mip6.NDOption, *mip6.PrefixInformation]("prefixInformation"),
			jsonform.Is[mip6.NDOption, *mip6.MTU]("mtu"),
			jsonform.Is[mip6.NDOption, *mip6.AdvertisementInterval]("advertisementInterval"),
			jsonform.Is[mip6.NDOption, *mip6.HomeAgentInformation]("homeAgentInformation"),
			jsonform.Is[mip6.NDOption, *mip6.RawNDOption]("raw"),
		),
	}
}
