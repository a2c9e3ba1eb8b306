package printable_test

import (
	"fmt"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
)

func ExampleString() {
	fmt.Println(printable.String("Zoë \x1b[2J \u009b \u202e \xff\r\n"))
	// Output: Zoë \x1b[2J \u009b \u202e \xff\r\n
}

func ExampleShorten() {
	fmt.Println(printable.Shorten("486 話し中です", 10), printable.Width("486 話し…"))
	// Output: 486 話し… 9
}

func ExampleCount() {
	fmt.Println(printable.Count(1, "frame(s) of ARP"), "and", printable.Count(2, "error(s)"))
	// Output: 1 frame of ARP and 2 errors
}
