package input

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
)

// MaxSaved is the size limit of a file that is not a capture.
const MaxSaved = 64 << 20

var errNoType = errors.New("the content does not show the type of the message: give it with --type")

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

// readText is [Read] for a file that is not a capture.
func readText(name string, in io.Reader, o Options, visit func(Message) error) (Result, error) {
	f, err := readSaved(in, o)
	if err != nil {
		return Result{}, err
	}
	if frames := framesOf(f); frames != nil {
		return readFrames(name, frames, o, visit)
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
	var notes []string
	if f.Repairs != 0 {
		notes = append(notes, fmt.Sprintf("repaired: %s (--exact repairs nothing)", f.Repairs))
	}
	if compressed {
		notes = append(notes, "read as SigComp")
	}
	return Result{Notes: notes}, nil
}
