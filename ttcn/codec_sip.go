package ttcn

import (
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sip"
)

// encodeDelimited adds delimiters (clause 7.4.1), and writes all else as given.
func encodeDelimited(m sip.Message) ([]byte, error) {
	return sip.Encoder{Literal: true, Delimit: true}.Append(nil, m)
}

func encodeResponse(value []byte) ([]byte, error) {
	r, err := Unmarshal[*sip.Response](value)
	if err != nil {
		return nil, err
	}
	return encodeDelimited(r)
}

// encodeRequest encodes a value of the type Request, or of that of one method.
func encodeRequest(typeName string, value []byte) ([]byte, error) {
	r, err := Unmarshal[*sip.Request](value)
	if err != nil {
		return nil, err
	}
	method, isOfOneMethod := strings.CutSuffix(typeName, "_Request")
	if isOfOneMethod && string(r.Method) != method {
		return nil, fault.Value("Method", "expected "+method+", found "+fault.Quote(string(r.Method)))
	}
	return encodeDelimited(r)
}
