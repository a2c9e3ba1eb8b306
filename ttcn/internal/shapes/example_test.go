package shapes_test

import (
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn/internal/shapes"
)

// An extension method has no request type of its own.
func ExampleSIPMethods() {
	methods := shapes.SIPMethods()
	fmt.Println(slices.Contains(methods, sip.MethodRegister), slices.Contains(methods, "PING"))
	// Output: true false
}
