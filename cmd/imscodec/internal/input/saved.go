package input

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/memory"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
)

// MaxSaved is the size limit of a file that is not a capture.
const MaxSaved = 64 << 20

var errNoType = errors.New("the content does not show the type of the message: give it with --type")

func readSaved(r io.Reader, o Options) (*saved.File, error) {
	content, err := io.ReadAll(io.LimitReader(r, MaxSaved+1))
	switch {
	case err != nil:
		return nil, err
	case len(content) > MaxSaved:
		return nil, fmt.Errorf("the file is not a pcap or pcapng capture, "+
			"and is longer than the limit of %d MiB: split it", MaxSaved>>20)
	case o.Exact:
		return saved.Exact(content, o.Type), nil
	}
	f, err := saved.Read(content, o.Type)
	if err != nil && !errors.Is(err, saved.ErrPacketDetails) && !errors.Is(err, saved.ErrTooManyLines) {
		return nil, cmp.Or[error](refuseLookalike(content, o.Type), ContentError{err})
	}
	return f, err
}

// framesOf returns the frames of a hex dump that shows whole frames, as
// Wireshark's does, or nil. Some may be of a kind that is not recognised.
func framesOf(f *saved.File) (frames [][]byte) {
	if !f.Hex {
		return nil
	}
	recognised, all := 0, 0
	for m := range f.Messages {
		if capture.IsFrame(m.Data) && (m.Type != protocol.MIP6 || !m.Type.Decodes(m.Data)) {
			recognised++
		} else if m.Type == protocol.MIP6 || siptext.Starts(m.Data) {
			return nil
		}
		all++
	}
	if 2*recognised <= all {
		return nil
	}
	for m := range f.Messages {
		frames = append(frames, m.Data)
	}
	return frames
}

// readText is [Read] for a file that is not a capture.
func readText(name string, in io.Reader, o Options, visit func(Message) error) (Result, error) {
	defer memory.Aim(memory.Bulk)()
	f, err := readSaved(in, o)
	if err != nil {
		return Result{}, err
	}
	if frames := framesOf(f); frames != nil {
		result, err := readFrames(name, frames, o, visit)
		result.Notes = append(result.Notes, changes(f)...)
		return result, err
	}
	u := unpacker{given: o.Type}
	var gaps gapList
	for m := range numbered(u.all(f.Messages)) {
		if m.Type == "" {
			return Result{}, ContentError{errNoType}
		}
		if m.Number == 1 && !o.Exact {
			if err := refuseLookalike(m.Data, o.Type); err != nil {
				return Result{}, err
			}
		}
		m.File, m.Alone = name, m.Alone && !u.compressed
		gaps.add(m)
		if err := visit(m); err != nil {
			return Result{}, err
		}
	}
	result := Result{Notes: append(changes(f), gaps.notes()...)}
	if u.compressed {
		result.Notes = append(result.Notes, "read as SigComp")
	}
	if f.Lost != nil {
		return result, ContentError{f.Lost}
	}
	return result, nil
}

// numbered sets Number and Alone, for which it stays one message behind.
func numbered(messages iter.Seq[Message]) iter.Seq[Message] {
	return func(yield func(Message) bool) {
		var held Message
		for m := range messages {
			if held.Number > 0 && !yield(held) {
				return
			}
			m.Number = held.Number + 1
			held = m
		}
		if held.Number > 0 {
			held.Alone = held.Number == 1
			yield(held)
		}
	}
}

// changes returns the line that says what was skipped or repaired, if anything was.
func changes(f *saved.File) []string {
	var parts []string
	if f.Skipped > 0 {
		parts = append(parts, "skipped "+printable.Count(f.Skipped, "line(s)")+" of other text")
	}
	if f.Repairs != 0 {
		parts = append(parts, fmt.Sprintf("repaired: %s (--exact repairs nothing)", f.Repairs))
	}
	if parts == nil {
		return nil
	}
	return []string{strings.Join(parts, "; ")}
}

// A gapList sums up the messages whose bodies are shortened or left out.
type gapList struct {
	first string
	count int
}

func (g *gapList) add(m Message) {
	if !m.Partial {
		return
	}
	missing := siptext.Shortfall(m.Data)
	if missing == 0 {
		return
	}
	if g.count++; g.count == 1 {
		g.first = fmt.Sprintf("the body of the message in line %d is %s shorter than Content-Length says",
			m.Line, printable.Count(missing, "octet(s)"))
	}
}

func (g *gapList) notes() []string {
	if g.count == 0 {
		return nil
	}
	note := g.first
	if g.count > 1 {
		note += fmt.Sprintf(", the first of %d such bodies", g.count)
	}
	return []string{note + ": if it was edited or cut, export the packets as pcapng"}
}
