package flow_test

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/sip/flow"
)

// A traffic is some messages of a flow, to be sent again and again. It has no
// times, so that nothing expires.
type traffic struct {
	name, flow, messages string
	// numbered are the texts after which each round puts its number.
	numbered []string
	// moves says that each round's UE has an address of its own.
	moves bool
}

var traffics = []traffic{
	{
		name: "calls", flow: forked, messages: "invite invite-200 ack bye-alice bye-alice-200",
		numbered: []string{"z9hG4bK", "Call-ID: "},
	},
	{
		name: "registrations", flow: registration, messages: "register register-401 answer answer-200",
		numbered: []string{"z9hG4bK", "Call-ID: ", "<sip:001", `nonce="AAEC`}, moves: true,
	},
	{
		name: "one UE", flow: registration, messages: "register register-401 answer answer-200",
		numbered: []string{"z9hG4bK", "Call-ID: ", `nonce="AAEC`},
	},
	{
		name: "one Call-ID", flow: forked, messages: "invite invite-200 ack bye-alice bye-alice-200",
		numbered: []string{"z9hG4bK", "tag="},
	},
}

// start returns a function that adds the next round, which must have no finding.
func (tr traffic) start(t testing.TB, c *flow.Checker) func() {
	list := slices.DeleteFunc(load(t, tr.flow), func(s flowtest.Step) bool {
		return !slices.Contains(strings.Fields(tr.messages), s.Name)
	})
	pieces := make([][][]byte, len(list))
	for i, s := range list {
		for _, text := range tr.numbered {
			s.Data = bytes.ReplaceAll(s.Data, []byte(text), []byte(text+"\x00"))
		}
		pieces[i] = bytes.Split(s.Data, []byte{0})
	}
	round := 0
	move := func(a netip.AddrPort) netip.AddrPort {
		if !tr.moves || a.Addr() != ueAddress {
			return a
		}
		address := binary.BigEndian.AppendUint32(nil, 10<<24+uint32(round))
		return netip.AddrPortFrom(netip.AddrFrom4([4]byte(address)), a.Port())
	}
	return func() {
		round++
		for i, s := range list {
			data := bytes.Join(pieces[i], []byte(strconv.Itoa(round)))
			findings := c.Add(flow.Observation{Data: data, Src: move(s.Src), Dst: move(s.Dst)})
			_, isRepeat := c.Retransmission()
			if findings != nil || isRepeat {
				t.Fatalf("round %d, %s: repeated %t, findings %v", round, s.Name, isRepeat, findings)
			}
		}
	}
}

// liveHeap returns the octets in use, with those of c.
func liveHeap(c *flow.Checker) float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	runtime.KeepAlive(c)
	return float64(stats.HeapAlloc)
}

func TestStateIsBounded(t *testing.T) {
	const full = 2048
	flow.SetGenerationSize(t, full/2)
	for _, tr := range traffics {
		t.Run(tr.name, func(t *testing.T) {
			c := &flow.Checker{Profile: flow.IMS}
			next := tr.start(t, c)
			var heap [2]float64
			for i := range heap {
				for range full {
					next()
				}
				heap[i] = liveHeap(c)
			}
			require.Less(t, heap[1], 1.05*heap[0], "octets in use")
		})
	}
}

// BenchmarkTraffic reports the most memory in use in each half of the run.
func BenchmarkTraffic(b *testing.B) {
	for _, tr := range traffics {
		b.Run(tr.name, func(b *testing.B) {
			c := &flow.Checker{Profile: flow.IMS}
			next := tr.start(b, c)
			var peak [2]float64
			for i := range b.N {
				next()
				if (i+1)%16384 == 0 {
					b.StopTimer()
					peak[2*i/b.N] = max(peak[2*i/b.N], liveHeap(c))
					b.StartTimer()
				}
			}
			b.ReportMetric(peak[0]/1e6, "MB-first-half")
			b.ReportMetric(peak[1]/1e6, "MB-second-half")
		})
	}
}
