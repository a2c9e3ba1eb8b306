package titan

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/jsonform"
)

// A function is an external function. Its declaration in TTCN-3, its C++ and its
// work in the co-process all come from this one description.
type function struct {
	name       string
	doc        string
	parameters []parameter
	result     parameter // the zero value for none
	// refuses makes the function return a boolean, with its result and the reason
	// as out parameters. Otherwise a refusal is a test case error.
	refuses bool
	// run takes and returns values as the shim has them: an octetstring as its
	// octets, and all else as Titan's JSON.
	run func(s *session, arguments [][]byte) ([]byte, error)
}

// A parameter has a type by its name or, if that is empty, by its description.
type parameter struct {
	name     string
	typeName string
	of       *jsonform.Type
	isFlag   bool // a boolean that is false by default
}

// A refusal is a function's answer that its input is wrong, as opposed to an
// error in the way that it was called.
type refusal struct{ error }

// nothing is the result of an operation that has none.
type nothing struct{}

// operation returns the function whose parameters are the fields of the struct A.
// An optional field must be a boolean. An error of do is a refusal.
func operation[A, R any](name, doc string, do func(*session, A) (R, error)) function {
	f := function{name: name, doc: doc}
	for _, field := range describe[A]().Fields() {
		f.parameters = append(f.parameters, parameter{name: field.Name, of: field.Type, isFlag: field.Optional})
	}
	if describe[R]() != describe[nothing]() {
		f.result = parameter{name: "p_result", of: describe[R]()}
	}
	f.run = func(s *session, arguments [][]byte) ([]byte, error) {
		a, err := jsonform.Unmarshal[A](schema(), joinArguments(f.parameters, arguments))
		if err != nil {
			return nil, withoutOffset(err)
		}
		result, err := do(s, a)
		if err != nil {
			return nil, refusal{err}
		}
		if octets, ok := any(result).([]byte); ok {
			return octets, nil
		}
		value, err := jsonform.Append(schema(), nil, result)
		return toTitan(value), err
	}
	return f
}

// refusing returns f with refuses set.
func refusing(f function) function {
	f.refuses = true
	return f
}

// joinArguments returns the JSON form of an operation's struct of arguments.
func joinArguments(parameters []parameter, arguments [][]byte) []byte {
	object := []byte{'{'}
	for i, p := range parameters {
		if i > 0 {
			object = append(object, ',')
		}
		object = append(strconv.AppendQuote(object, p.name), ':')
		if p.of.Form == jsonform.FormOctets {
			object = append(hex.AppendEncode(append(object, '"'), arguments[i]), '"')
		} else {
			object = append(object, fromTitan(arguments[i])...)
		}
	}
	return append(object, '}')
}

// call checks the number of arguments, and turns a panic into an error so that
// the test case learns of it.
func (f *function) call(s *session, arguments [][]byte) (result []byte, err error) {
	if len(arguments) != len(f.parameters) {
		return nil, fmt.Errorf("expected %d arguments, found %d", len(f.parameters), len(arguments))
	}
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("internal error: %v", cause)
		}
	}()
	return f.run(s, arguments)
}

// withoutOffset drops an error's offset into JSON, which a test case never sees.
func withoutOffset(err error) error {
	placed, ok := errors.AsType[*diag.Error](err)
	if !ok {
		return err
	}
	unplaced := *placed
	unplaced.Offset = diag.NoOffset
	return &unplaced
}
