// Package shapes holds the unions, enumerations and views that give the codecs'
// types their TTCN-3 form, where tags cannot.
package shapes

import (
	"slices"

	"github.com/imscodec/imscodec/internal/jsonform"
)

// All returns the shapes of every codec.
func All() []jsonform.Shape {
	return slices.Concat(
		sipShapes(), sdpShapes(), xmlShapes(), dnsShapes(), dhcp4Shapes(), dhcp6Shapes(), pcoShapes(), mip6Shapes())
}
