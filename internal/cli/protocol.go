package cli

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn"
)

// A protocol is a value of --type: a codec between wire octets and JSON.
type protocol struct {
	name   string
	decode func(wire []byte) (json []byte, err error)
	encode func(json []byte, literal bool) (wire []byte, err error)
}

func newProtocol[M any](name string, decode func([]byte) (M, error), encode func(M, bool) ([]byte, error)) protocol {
	return protocol{
		name: name,
		decode: func(wire []byte) ([]byte, error) {
			m, err := decode(wire)
			if err != nil {
				return nil, err
			}
			return ttcn.Marshal(m)
		},
		encode: func(json []byte, literal bool) ([]byte, error) {
			m, err := ttcn.Unmarshal[M](json)
			if err != nil {
				return nil, err
			}
			return encode(m, literal)
		},
	}
}

func protocols() []protocol {
	return []protocol{
		newProtocol("sip", sip.Decode, func(m sip.Message, literal bool) ([]byte, error) {
			return sip.Encoder{Literal: literal}.Append(nil, m)
		}),
		newProtocol("sdp", sdp.Decode, func(m *sdp.Message, literal bool) ([]byte, error) {
			return sdp.Encoder{Literal: literal}.Append(nil, m)
		}),
	}
}

func findProtocol(name string) (protocol, error) {
	var names []string
	for _, p := range protocols() {
		if p.name == name {
			return p, nil
		}
		names = append(names, p.name)
	}
	return protocol{}, fmt.Errorf("unknown type %q: the types are %s", name, strings.Join(names, ", "))
}

// detect returns the type that the content shows.
func detect(wire []byte) string {
	if text := bytes.TrimSpace(wire); len(text) > 1 && text[1] == '=' {
		return "sdp"
	}
	return "sip"
}
