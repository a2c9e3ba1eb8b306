package fuzztest_test

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func ExampleLend() {
	var kept []byte
	fuzztest.Lend([]byte{0x0f}, func(loan []byte) { kept = loan })
	fmt.Printf("%x\n", kept)
	// Output: f0
}
