package shapes

import (
	"net/netip"

	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/pco"
)

func pcoShapes() []jsonform.Shape {
	return []jsonform.Shape{
		jsonform.Named[pco.Direction](),
		jsonform.Named[pco.ID](),
		jsonform.View(
			func(a pco.Address) netip.Addr { return a.Address },
			func(a netip.Addr) (pco.Address, error) { return pco.Address{Address: a}, nil }),
		jsonform.Choice(
			jsonform.Is[pco.Contents, *pco.Address]("address"),
			jsonform.Is[pco.Contents, *pco.Prefix]("prefix"),
			jsonform.Is[pco.Contents, *pco.MTU]("mtu"),
			jsonform.Is[pco.Contents, *pco.Code]("code"),
			jsonform.Is[pco.Contents, *pco.PPP]("ppp"),
			jsonform.Is[pco.Contents, *pco.Raw]("raw"),
		),
	}
}
