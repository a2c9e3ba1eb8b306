package bench

import (
	"bytes"
	"errors"
	"testing"

	sipgo "github.com/emiago/sipgo/sip"
	pion "github.com/pion/sdp/v3"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

// A sipCase is a set of messages that is handled in one go.
type sipCase struct {
	name     string
	messages [][]byte
	size     int
}

func newSIPCase(name string, messages ...[]byte) sipCase {
	return sipCase{name, messages, len(bytes.Join(messages, nil))}
}

// sipCases returns the three usual messages, and all real ones that both we and
// the peers can decode.
func sipCases(b *testing.B) (cases []sipCase) {
	for _, name := range []string{"register", "ok", "invite"} {
		cases = append(cases, newSIPCase(name, codectest.Read(b, "testdata/"+name+".sip")))
	}
	var corpus [][]byte
	for _, path := range realMessages(b, "sip/real/*.sip") {
		wire := codectest.Read(b, path)
		if errorOf(sip.Decode(wire)) == nil && errorOf(decodeWithPeers(sipgo.NewParser(), wire)) == nil {
			corpus = append(corpus, wire)
		}
	}
	if corpus == nil {
		return cases
	}
	return append(cases, newSIPCase("real", corpus...))
}

// each returns an impl that applies do to every message of the case.
func (c sipCase) each(name string, do func(wire []byte) error) impl {
	return impl{name, func() error {
		for _, wire := range c.messages {
			if err := do(wire); err != nil {
				return err
			}
		}
		return nil
	}}
}

// A peerMessage is a message as sipgo reads it, with its SDP as pion does.
type peerMessage struct {
	sip sipgo.Message
	sdp *pion.SessionDescription
}

func decodeWithPeers(parser *sipgo.Parser, wire []byte) (m peerMessage, err error) {
	if m.sip, err = parser.ParseSIP(wire); err == nil && bytes.HasPrefix(m.sip.Body(), []byte("v=")) {
		m.sdp = new(pion.SessionDescription)
		err = m.sdp.Unmarshal(m.sip.Body())
	}
	return m, err
}

// benchmarkSofia is set under the build tag sofia.
var benchmarkSofia func(b *testing.B, wire []byte)

// scan reads the name and value of every header line.
func scan(wire []byte) error {
	octets := 0
	scanner := sip.NewScanner(wire)
	for scanner.Scan() {
		line := scanner.Line()
		octets += len(line.Name) + len(line.Value)
	}
	if octets == 0 {
		return errors.New("no header line")
	}
	return nil
}

func BenchmarkSIPDecode(b *testing.B) {
	parser, reusing := sipgo.NewParser(), sip.Decoder{Reuse: true}
	for _, c := range sipCases(b) {
		compare(b, c.name, c.size,
			c.each("peer", func(wire []byte) error { return errorOf(decodeWithPeers(parser, wire)) }),
			c.each("imscodec", func(wire []byte) error { return errorOf(sip.Decode(wire)) }),
			c.each("reuse", func(wire []byte) error { return errorOf(reusing.Decode(wire)) }),
			floor(c.messages))
		if benchmarkSofia != nil && len(c.messages) == 1 {
			b.Run("case="+c.name+"/impl=sofia", func(b *testing.B) { benchmarkSofia(b, c.messages[0]) })
		}
	}
}

// BenchmarkSIPScan compares the scanner with sipgo alone, as it reads no body.
func BenchmarkSIPScan(b *testing.B) {
	parser := sipgo.NewParser()
	for _, c := range sipCases(b) {
		compare(b, c.name, c.size,
			c.each("peer", func(wire []byte) error { return errorOf(parser.ParseSIP(wire)) }),
			c.each("imscodec", scan))
	}
}

func BenchmarkSIPEncode(b *testing.B) {
	for _, c := range sipCases(b) {
		var theirs []peerMessage
		var ours []sip.Message
		for _, wire := range c.messages {
			theirs, ours = append(theirs, must(decodeWithPeers(sipgo.NewParser(), wire))), append(ours, must(sip.Decode(wire)))
		}
		var buffer bytes.Buffer
		var dst []byte
		compare(b, c.name, c.size,
			impl{"peer", func() error {
				for _, m := range theirs {
					if m.sdp != nil {
						body, err := m.sdp.Marshal()
						if err != nil {
							return err
						}
						m.sip.SetBody(body)
					}
					buffer.Reset()
					m.sip.StringWrite(&buffer)
				}
				return nil
			}},
			impl{"imscodec", func() (err error) {
				for _, m := range ours {
					if dst, err = (sip.Encoder{}).Append(dst[:0], m); err != nil {
						return err
					}
				}
				return nil
			}})
	}
}

// BenchmarkParallel shows, with -cpu 1,2, how decoding scales over cores.
func BenchmarkParallel(b *testing.B) {
	wire := codectest.Read(b, "testdata/invite.sip")
	for name, reuse := range map[string]bool{"fresh": false, "reuse": true} {
		b.Run("case="+name, func(b *testing.B) {
			b.RunParallel(func(pb *testing.PB) {
				d := sip.Decoder{Reuse: reuse}
				for pb.Next() {
					must(d.Decode(wire))
				}
			})
		})
	}
}
