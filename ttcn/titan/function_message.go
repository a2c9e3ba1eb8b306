package titan

import (
	"fmt"
	"log/slog"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/ttcn"
	"github.com/imscodec/imscodec/ttcn/internal/shapes"
)

const checkDoc = "Returns the places where a message departs from its standards."

// The parameter of the functions that take only a message.
type messageArgument struct {
	Message []byte `json:"p_message"`
}

// codecFunctions returns the functions that decode and encode types of a [ttcn.Codec].
func codecFunctions(typeNames ...string) []function {
	var functions []function
	for _, name := range typeNames {
		functions = append(functions, decodeFunction(name), encodeFunction(name))
	}
	return functions
}

// quietCodec logs nothing, as its errors go to the test case.
func quietCodec() ttcn.Codec { return ttcn.Codec{Logger: slog.New(slog.DiscardHandler)} }

func decodeFunction(typeName string) function {
	codec := quietCodec()
	return function{
		name:       "f_decode_" + typeName,
		parameters: []parameter{{name: "p_message", typeName: typeOctets}},
		result:     parameter{name: "p_value", typeName: typeName},
		refuses:    true,
		run: func(_ *session, arguments [][]byte) ([]byte, error) {
			value, err := codec.Decode(typeName, arguments[0])
			if err != nil {
				return nil, refusal{err}
			}
			return toTitan(value), nil
		},
	}
}

func encodeFunction(typeName string) function {
	f := function{
		name:       "f_encode_" + typeName,
		parameters: []parameter{{name: "p_value", typeName: typeName}},
		result:     parameter{typeName: typeOctets},
	}
	isSIP := typeName == "Response" || strings.HasSuffix(typeName, "Request")
	if isSIP {
		f.parameters = append(f.parameters, parameter{name: "p_literal", typeName: "boolean", isFlag: true})
	}
	quiet := quietCodec()
	f.run = func(_ *session, arguments [][]byte) ([]byte, error) {
		codec := quiet
		codec.Literal = isSIP && string(arguments[1]) == "true"
		message, err := codec.Encode(typeName, fromTitan(arguments[0]))
		return message, withoutOffset(err)
	}
	return f
}

func checkFunction(protocol string, check func([]byte) []diag.Finding) function {
	return operation("f_check_"+protocol, checkDoc,
		func(_ *session, a messageArgument) ([]diag.Finding, error) { return check(a.Message), nil })
}

// rawFunctions serve the message that is only text (TS 34.229-3 clause 7.3.3.1).
// They have the parameters of every other message type.
func rawFunctions() []function {
	decode, encode := decodeFunction("Raw"), encodeFunction("Raw")
	decode.run = func(_ *session, arguments [][]byte) ([]byte, error) {
		value, err := jsonform.Append(schema(), nil, string(arguments[0]))
		return toTitan(value), err
	}
	encode.run = func(_ *session, arguments [][]byte) ([]byte, error) {
		text, err := jsonform.Unmarshal[string](schema(), fromTitan(arguments[0]))
		return []byte(text), withoutOffset(err)
	}
	return []function{decode, encode}
}

const requestUnionFormat = `
type union RequestUnion {
%s
}

function f_decode_RequestUnion(in octetstring p_message, out RequestUnion p_value, out universal charstring p_reason)
return boolean {
  var Request v_request;
  if (not f_decode_Request(p_message, v_request, p_reason)) {
    return false;
  }
  select (v_request.requestLine.method) {
%s
    case else {
      p_reason := "RequestUnion has no branch for the method " & v_request.requestLine.method.other;
      return false;
    }
  }
  return true;
}

function f_encode_RequestUnion(in RequestUnion p_value, in boolean p_literal := false) return octetstring {
  var octetstring v_message;
  select union (p_value) {
%s
  }
  return v_message;
}
`

// requestUnion returns the union of the methods' request types, and its functions.
func requestUnion() string {
	var branches, decodings, encodings []string
	for _, method := range shapes.SIPMethods() {
		branch := string(method[:1]) + strings.ToLower(string(method[1:]))
		branches = append(branches, fmt.Sprintf("  %s_Request %s", method, branch))
		decodings = append(decodings, fmt.Sprintf("    case (%s_E) { p_value := { %s := v_request } }", method, branch))
		encodings = append(encodings,
			fmt.Sprintf("    case (%s) { v_message := f_encode_%s_Request(p_value.%[1]s, p_literal) }", branch, method))
	}
	return fmt.Sprintf(requestUnionFormat,
		strings.Join(branches, ",\n"), strings.Join(decodings, "\n"), strings.Join(encodings, "\n"))
}
