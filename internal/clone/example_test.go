package clone_test

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/clone"
)

func ExampleOf() {
	type record struct{ Ports []*int }
	original := &record{Ports: []*int{new(5060)}}
	c := clone.Of(original)
	*c.Ports[0] = 5061
	fmt.Println(*original.Ports[0], *c.Ports[0])
	// Output: 5060 5061
}
