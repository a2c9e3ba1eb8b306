// Package input reads the messages of any file that the command is given: a
// capture, or messages as people save them, gzipped or not.
package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/diag"
)

// MaxSaved is the size limit of a file that is not a capture.
const MaxSaved = 64 << 20

var errNoType = errors.New("the content does not show the type of the message: give it with --type")

// Options say how to read a file.
type Options struct {
	// Type is the type of the saved messages, or the only one wanted from a
	// capture. If it is "", types are detected.
	Type protocol.Type
	// Exact takes a file that is not a capture as the octets of one message.
	Exact bool
}

// A Message is a message with its origin.
type Message struct {
	File string
	// Number is the frame in a capture, or else counts the file's messages from 1.
	Number int
	// Line is the line of the file that Data starts in, or 0 if Data is not
	// text of the file.
	Line int
	// Alone is set if the file is just this message.
	Alone bool
	// Place is nil unless the message is from a capture.
	Place *capture.Place

	Type protocol.Type
	// Data is valid only during the call that gets the message.
	Data []byte
	// Err, if not nil, says why Data, a SigComp message, cannot be decompressed.
	Err error
}

// Name returns "file", or "file#number" if the file holds more than the message.
func (m Message) Name() string {
	if m.Alone {
		return m.File
	}
	return m.File + "#" + strconv.Itoa(m.Number)
}

// JSON returns the JSON form of the message.
func (m Message) JSON() ([]byte, error) {
	if m.Err != nil {
		return nil, m.Err
	}
	return m.Type.Decode(m.Data)
}

// Check returns the findings of the message.
func (m Message) Check() []diag.Finding {
	if m.Err != nil {
		return []diag.Finding{
			{Severity: diag.SeverityError, Rule: "capture.sigcomp", Message: m.Err.Error(), Clause: "RFC 3320 §8.7"},
		}
	}
	return m.Type.Check(m.Data)
}

// Surplus returns how many octets of Data a decoder leaves out.
func (m Message) Surplus() int {
	if m.Type != protocol.SIP {
		return 0
	}
	return siptext.Surplus(m.Data)
}

// Title returns a few words that say what the message is.
func (m Message) Title() string {
	if m.Err != nil {
		return "SigComp failure"
	}
	return m.Type.Title(m.Data)
}

// A Result says how a file was read.
type Result struct {
	// Capture is nil unless the file held packets.
	Capture *capture.Summary
	Repairs saved.Repairs
	// Compressed is set if saved messages were SigComp.
	Compressed bool
}

// A ContentError says that a file could be read, and holds nothing usable.
type ContentError struct{ error }

// Unwrap returns the cause.
func (e ContentError) Unwrap() error { return e.error }

// Read calls visit for each message in a file, and stops at its first error.
func Read(name string, r io.Reader, o Options, visit func(Message) error) (Result, error) {
	in, err := unzip(bufio.NewReader(r))
	if err != nil {
		return Result{}, err
	}
	fromCapture := func(m capture.Message) error {
		if o.Type != "" && o.Type != m.Type {
			return nil
		}
		return visit(Message{File: name, Number: m.Frame, Place: &m.Place, Type: m.Type, Data: m.Data, Err: m.Err})
	}
	head, err := in.Peek(capture.MagicLength)
	if err != nil && !errors.Is(err, io.EOF) {
		return Result{}, err
	}
	if capture.IsFile(head) {
		summary, err := capture.Read(in, fromCapture)
		return Result{Capture: &summary}, err
	}

	f, err := readSaved(in, o)
	if err != nil {
		return Result{}, err
	}
	if frames := framesOf(f); frames != nil {
		summary, err := capture.ReadFrames(frames, fromCapture)
		return Result{Capture: &summary}, err
	}
	messages, compressed := decompress(f.Messages, o.Type)
	for i, m := range messages {
		if m.Type == "" {
			return Result{}, ContentError{errNoType}
		}
		m.File, m.Number, m.Alone = name, i+1, len(messages) == 1 && !compressed
		if err := visit(m); err != nil {
			return Result{}, err
		}
	}
	return Result{Repairs: f.Repairs, Compressed: compressed}, nil
}

// unzip returns the content of in, decompressed if it is gzipped.
func unzip(in *bufio.Reader) (*bufio.Reader, error) {
	if head, _ := in.Peek(3); !bytes.Equal(head, []byte("\x1f\x8b\x08")) { // an error comes again with the next read
		return in, nil
	}
	content, err := gzip.NewReader(in)
	if err != nil {
		return nil, err
	}
	return bufio.NewReader(content), nil
}

func readSaved(r io.Reader, o Options) (saved.File, error) {
	content, err := io.ReadAll(io.LimitReader(r, MaxSaved+1))
	switch {
	case err != nil:
		return saved.File{}, err
	case len(content) > MaxSaved:
		return saved.File{}, fmt.Errorf("the file is not a pcap or pcapng capture, "+
			"and is longer than the limit of %d MiB", MaxSaved>>20)
	case o.Exact:
		return saved.Exact(content, o.Type), nil
	}
	f, err := saved.Read(content, o.Type)
	if err != nil {
		return f, ContentError{err}
	}
	return f, nil
}

// framesOf returns the frames of a hex dump that shows whole frames, as
// Wireshark's does, or nil.
func framesOf(f saved.File) [][]byte {
	if !f.Hex || slices.ContainsFunc(f.Messages, func(m saved.Message) bool {
		return !capture.IsFrame(m.Data) || m.Type == protocol.MIP6 && m.Type.Decodes(m.Data)
	}) {
		return nil
	}
	var frames [][]byte
	for _, m := range f.Messages {
		frames = append(frames, m.Data)
	}
	return frames
}

// IsCapture reports whether r holds a capture, gzipped or not.
func IsCapture(r io.Reader) bool {
	in, err := unzip(bufio.NewReader(r))
	if err != nil {
		return false
	}
	head, _ := in.Peek(capture.MagicLength) // less is no capture
	return capture.IsFile(head)
}
