package tree_test

import (
	"fmt"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/tree"
)

func ExamplePaths() {
	text, err := tree.Paths([]byte(`{"a":{"b":{"subject":"\u001b[2J","via":[{"host":"h","params":[{"id":"lr"},{"id":"nonce","quoted":true}]}]}}}`))
	fmt.Print(text, err)
	// Output:
	// a.b
	//   subject: "\x1b[2J"
	//   via
	//     [0]
	//       host: h
	//       params: [lr, nonce=""]
	// <nil>
}
