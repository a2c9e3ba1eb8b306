package cases_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/ue"
	"github.com/imscodec/imscodec/sip"
)

// A damage spoils a message, and reports whether the message had the part to spoil.
type damage func(sip.Message) bool

// damages has those to the parts that the cases read or build on.
func damages() map[string]damage {
	all := map[string]damage{
		"no body": func(m sip.Message) bool { return replaceBody(m, sip.Body{}) },
		"bad SDP": func(m sip.Message) bool { return replaceBody(m, sip.Body{Raw: []byte("v=0\r\nm=audio\r\n")}) },
		"no media": func(m sip.Message) bool {
			body := m.MessageBody()
			if body != nil {
				body.SDP.Media = nil
			}
			return body != nil
		},
	}
	for name, odd := range map[string]string{
		"Contact": "<tel:+1>", "Expires": "4294967295", "Event": "REG", "Authorization": "Bearer x",
		"Security-Client": "ipsec-3gpp", "Require": "x", "RSeq": "4294967295", "Record-Route": "<tel:+1>",
	} {
		replace := func(m sip.Message, lines ...sip.RawHeader) bool {
			h := m.MessageHeader()
			had := h.Values(name) != nil
			if had {
				header(name)(m)
				h.Malformed = lines
			}
			return had
		}
		all["no "+name] = func(m sip.Message) bool { return replace(m) }
		all["bad "+name] = func(m sip.Message) bool { return replace(m, sip.RawHeader{Name: name, Value: `<"`}) }
		all["odd "+name] = func(m sip.Message) bool { return replace(m) && m.MessageHeader().Set(name, odd) == nil }
	}
	return all
}

func replaceBody(m sip.Message, with sip.Body) bool {
	body := m.MessageBody()
	if body != nil {
		*body = with
		header("Content-Type", "application/sdp")(m)
	}
	return body != nil
}

// Each damage is done to each message in turn. It is never the test system that fails.
func TestDamagedMessageIsNoError(t *testing.T) {
	for _, id := range []string{"8.3", "9.2", "12.12", "12.13"} {
		for name, spoil := range damages() {
			t.Run(id+"/"+name, func(t *testing.T) {
				for n := 1; runDamaged(t, id, spoil, n); n++ {
				}
			})
		}
	}
}

// runDamaged spoils the nth message that can be spoilt, and reports whether there was one.
func runDamaged(t *testing.T, id string, spoil damage, n int) bool {
	seen := 0
	result := runWith(t, id, nil, func(c *ue.Config) {
		c.Habit = ue.HabitUnsubscribes
		c.Edit = func(m sip.Message) {
			if spoil(cloneOf(m)) {
				if seen++; seen == n {
					spoil(m)
				}
			}
		}
	})
	require.NotEqual(t, simulator.Error, result.Verdict, "message %d: %s", n, transcript(result))
	return seen >= n
}

func cloneOf(m sip.Message) sip.Message {
	if req, ok := m.(*sip.Request); ok {
		return req.Clone()
	}
	return m.(*sip.Response).Clone()
}
