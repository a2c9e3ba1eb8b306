package logs_test

import (
	"fmt"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/logs"
)

func ExampleScanner() {
	s := logs.NewScanner([]byte(`09:00:00.099 I Stack: received from 192.0.2.1:5060
09:00:00.100 I Stack: SIP/2.0 200 OK
09:00:00.100 I Stack: CSeq: 1 BYE
09:00:00.101 I Stack: Content-Length: 0
`))
	m, _ := s.Next()
	fmt.Printf("%q\n", m.Data)
	fmt.Println(m.Origins[1].Line, m.Origins[1].Column, m.Banner.Src, s.Skipped)
	// Output:
	// "SIP/2.0 200 OK\r\nCSeq: 1 BYE\r\nContent-Length: 0\r\n\r\n"
	// 3 23 192.0.2.1:5060 1
}
