package judge_test

import (
	"fmt"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/judge"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
)

func Example() {
	const header = "v: SIP/2.0/UDP h;branch=z9hG4bK1\r\nf: <sip:a@h>;tag=1\r\nt: <sip:b@h>;tag=2\r\nCSeq: 1 BYE\r\n"
	var j judge.Judge
	filter := judge.Filter{Ignore: []string{"sip.*"}}
	for i, wire := range []string{
		"BYE sip:b@h SIP/2.0\r\n" + header + "i: this\r\n\r\n",
		"SIP/2.0 200 OK\r\n" + header + "i: that\r\n\r\n",
	} {
		m := input.Message{Number: i + 1, Type: protocol.SIP, Data: []byte(wire)}
		v := j.Add(m, judge.Alone(m))
		for _, f := range filter.Apply(v.Findings) {
			fmt.Println(f.Rule, "against", f.Earlier)
		}
	}
	// Output: flow.response-mirror against message 1
}
