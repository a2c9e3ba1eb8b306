package fuzz_test

import (
	"fmt"

	"github.com/imscodec/imscodec/fuzz"
)

func Example() {
	fmt.Println(fuzz.FuzzSDP([]byte("v=0\r\ns=-\r\n")), fuzz.FuzzSDP([]byte("junk")))
	// Output: 1 0
}
