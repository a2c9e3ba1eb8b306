package ttcn

import (
	"sync"

	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/ttcn/internal/shapes"
)

var schema = sync.OnceValue(func() *jsonform.Schema { return jsonform.NewSchema(shapes.All()...) })

// Marshal returns the JSON form of v, on one line. T is a message type of any
// codec, such as sip.Message or *sdp.Message, or the type of one of its fields.
//
// Records are objects, unions are objects with one member, enumerated values
// are names, and octets are hexadecimal text. Text that is not UTF-8 is written
// as {"hex":"…"}. An optional field that is absent is left out.
func Marshal[T any](v T) ([]byte, error) {
	return jsonform.Append(schema(), nil, v)
}

// Unmarshal returns the T whose JSON form is data. A field that is absent or
// null is zero. One that is unknown, repeated or of the wrong type gives a
// [*diag.Error] with its path and offset.
func Unmarshal[T any](data []byte) (T, error) {
	return jsonform.Unmarshal[T](schema(), data)
}
