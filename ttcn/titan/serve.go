package titan

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sigcomp"
)

// A request is a frame with a function's name and its arguments. An answer is a
// frame with a status, and the result or the reason.
const (
	statusOK      = "ok"
	statusRefused = "refused"
	statusError   = "error"
)

// handshake is the request that makes a module's functions known. It takes the
// module's name, and returns its fingerprint. It and the form of a frame never
// change, so that any shim can tell that a program is not its own.
const handshake = "open"

// A session is what the co-process keeps for one process of the test system.
type session struct {
	functions    map[string]*function
	endpoint     *sigcomp.Endpoint
	decompressed *sigcomp.Message
}

func newSession() *session {
	return &session{functions: make(map[string]*function), endpoint: new(sigcomp.Endpoint)}
}

// Serve is the co-process: it reads the shim's calls from r, and writes the
// answers to w. A call that fails gets an answer too. Serve returns nil when r
// ends after a call, and an error if r holds anything but calls or either fails.
//
// What passes is private to the shim and the program of one release.
func Serve(r io.Reader, w io.Writer) error {
	s := newSession()
	requests := bufio.NewReaderSize(r, 16<<10)
	for {
		request, err := readFrame(requests)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if _, err := w.Write(answer(s.call(request))); err != nil {
			return err
		}
	}
}

func answer(result []byte, err error) []byte {
	if err == nil && len(result) > maxFrame-2*lengthSize-len(statusOK) {
		err = fmt.Errorf("the result of %d octets passes the limit of %d", len(result), maxFrame)
	}
	if err == nil {
		return appendFrame(nil, []byte(statusOK), result)
	}
	status := statusError
	if _, refused := errors.AsType[refusal](err); refused {
		status = statusRefused
	}
	return appendFrame(nil, []byte(status), []byte(strings.ToValidUTF8(err.Error(), "\uFFFD")))
}

func (s *session) call(request [][]byte) ([]byte, error) {
	if len(request) == 0 {
		return nil, errors.New("the request names no function")
	}
	name, arguments := string(request[0]), request[1:]
	if name == handshake && len(arguments) == 1 {
		return s.open(string(arguments[0]))
	}
	f := s.functions[name]
	if f == nil {
		return nil, errors.New("no open module has the function " + fault.Quote(name))
	}
	return f.call(s, arguments)
}

func (s *session) open(name string) (fingerprint []byte, err error) {
	for _, m := range modules() {
		if modulePrefix+m.name != name {
			continue
		}
		g, err := m.generate()
		if err != nil {
			return nil, err
		}
		for i := range g.functions {
			s.functions[g.functions[i].name] = &g.functions[i]
		}
		return []byte(g.fingerprint), nil
	}
	return nil, errors.New("there is no module " + fault.Quote(name))
}
