// Package flowtest reads the scripts that the tests of package flow are written in.
package flowtest

import (
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/imscodec/imscodec/sip/flow"
)

// A Step is one message of a script.
type Step struct {
	Name string
	flow.Observation
}

// Parse reads a script. Each message follows a line "=== NAME SOURCE DESTINATION",
// which ends with an SPI if the message came in ESP. Text before the first is a
// comment. Messages get CRLF line ends and IDs from 0, and are sent over UDP, a
// tenth of a second apart. An address that cannot be read is unknown.
func Parse(script string) []Step {
	var steps []Step
	script = strings.ReplaceAll("\n"+script, "\r\n", "\n")
	for i, text := range strings.Split(strings.TrimSuffix(script, "\n"), "\n=== ")[1:] {
		line, message, _ := strings.Cut(text+"\n", "\n")
		var fields [4]string
		copy(fields[:], strings.Fields(line))

		s := Step{Name: fields[0]}
		s.ID = i
		s.Data = []byte(strings.ReplaceAll(message, "\n", "\r\n"))
		s.Time = time.Unix(1e9, 0).Add(time.Duration(i) * time.Second / 10)
		s.Src, _ = netip.ParseAddrPort(fields[1])
		s.Dst, _ = netip.ParseAddrPort(fields[2])
		s.Transport, s.Protection = "UDP", flow.ProtectionNone
		spi, err := strconv.ParseUint(fields[3], 10, 32)
		if err == nil {
			s.Protection, s.SPI = flow.ProtectionESP, uint32(spi)
		}
		steps = append(steps, s)
	}
	return steps
}
