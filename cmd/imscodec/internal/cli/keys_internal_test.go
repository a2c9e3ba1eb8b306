package cli

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/sip"
)

func TestPasswordIsRES(t *testing.T) {
	k, op := [16]byte{1}, [16]byte{2}
	for name, tt := range map[string]struct {
		sim   aka.Algorithm
		keys  input.Keys
		known bool
	}{
		"MILENAGE":    {aka.NewMilenage(k, op), input.Keys{K: &k, OP: &op}, true},
		"a test USIM": {aka.XOR{K: k}, input.Keys{K: &k}, true},
		"a short RES": {aka.XOR{K: k, RESSize: 5}, input.Keys{K: &k}, true},
		"another SIM": {aka.XOR{K: op}, input.Keys{K: &k}, false},
		"no key":      {aka.XOR{K: k}, input.Keys{}, false},
	} {
		v := tt.sim.Vector([16]byte{3}, 1, 0)
		challenge := sip.NewChallenge("example.com", v.Nonce(), "AKAv1-MD5")
		m, err := sip.Decode([]byte("REGISTER sip:example.com SIP/2.0\r\n\r\n"))
		require.NoError(t, err)
		credentials, err := sip.Digest{Username: "ue", Password: string(v.RES)}.Answer(m.(*sip.Request), challenge, 1)
		require.NoError(t, err)
		s := scan{
			options: input.Options{Keys: tt.keys},
			current: []byte("REGISTER sip:example.com SIP/2.0\r\nAuthorization: " + credentials.String() + "\r\n\r\n"),
		}
		if got, known := s.password("ue", challenge); known != tt.known || known && got != string(v.RES) {
			t.Errorf("%s: %x, %t; RES is %x", name, got, known, v.RES)
		}
	}
}
