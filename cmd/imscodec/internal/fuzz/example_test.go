package fuzz_test

import (
	"fmt"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/fuzz"
)

func Example() {
	fmt.Println(fuzz.FuzzSaved([]byte("v=0\r\ns=-\r\n")), fuzz.FuzzCapture([]byte("junk")))
	// Output: 1 0
}
