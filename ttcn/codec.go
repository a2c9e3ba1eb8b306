package ttcn

import (
	"cmp"
	"log/slog"
	"maps"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
)

// A Codec provides the two operations of TCI-CD (ES 201 873-6; TS 34.229-3
// clauses 7.2 and 7.4). A value is given by the name of its TTCN-3 type and its
// JSON form. The zero Codec is ready to use, and safe for concurrent use.
type Codec struct {
	// Logger gets every error, as clause 7.4.2 asks. Nil means slog.Default.
	Logger *slog.Logger
	// Literal makes Encode add no delimiter to a SIP message: the quotes of
	// parameters and angle brackets are exactly as the value says. It is for
	// negative tests, and for parameter values that hold their own quotes.
	Literal bool
}

// TypeNames returns the names of the types that a [Codec] knows, sorted.
func TypeNames() []string { return slices.Sorted(maps.Keys(messageTypes())) }

// Decode returns the value of the hypothesised type that message encodes. If
// message is undecodable or of another type, it returns nil and a [*diag.Error].
func (c Codec) Decode(hypothesis string, message []byte) (value []byte, err error) {
	t, err := findType(hypothesis)
	if err == nil {
		value, err = t.decode(message)
	}
	return c.result("decoding failed", hypothesis, value, err)
}

// Encode returns the encoding of a value of the named type, or nil and a
// [*diag.Error].
//
// It adds the quotes and brackets that the grammar needs (clause 7.4.1), and
// computes a Content-Length of -1 and a binary length of 0. Any other length, and
// text that is illegal in its place, go out as the test case gave them. Quotes
// that a value holds are text, and so are escaped, unless c.Literal is set.
func (c Codec) Encode(typeName string, value []byte) (message []byte, err error) {
	t, err := findType(typeName)
	switch {
	case err != nil:
	case !c.Literal && typeName == "Response":
		message, err = encodeResponse(value)
	case !c.Literal && strings.HasSuffix(typeName, "Request"):
		message, err = encodeRequest(typeName, value)
	default:
		message, err = t.encode(value)
	}
	return c.result("encoding failed", typeName, message, err)
}

func (c Codec) result(event, typeName string, b []byte, err error) ([]byte, error) {
	if err != nil {
		cmp.Or(c.Logger, slog.Default()).Error(event, "type", typeName, "error", err)
		return nil, err
	}
	return b, nil
}

func findType(name string) (messageType, error) {
	t, ok := messageTypes()[name]
	if !ok {
		return t, fault.Value("", "unknown type "+fault.Quote(name)+"; TypeNames lists the known ones")
	}
	return t, nil
}
