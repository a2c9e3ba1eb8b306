package input_test

import (
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
)

func ExampleRead() {
	log := "BYE sip:a SIP/2.0\nCSeq: 2 BYE\n\nSIP/2.0 200 OK\nCSeq: 2 BYE\n\n"
	result, err := input.Read("log.txt", strings.NewReader(log), input.Options{}, func(m input.Message) error {
		_, err := fmt.Println(m.Name(), m.Line, m.Title())
		return err
	})
	fmt.Println(result.Notes, err)
	// Output:
	// log.txt#1 1 BYE
	// log.txt#2 4 200 OK (BYE)
	// [repaired: changed line ends to CR LF (--exact repairs nothing)] <nil>
}
