// Package saved reads messages as people save them: through editors, the
// clipboard and hex dumps. It says what it undid, and leaves alone what is
// legal as it stands.
package saved

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/sigcomp"
)

// Repairs is a set of changes that reading made.
type Repairs uint

// The repairs.
const (
	RepairBOM Repairs = 1 << iota
	RepairUnicode
	RepairLineEnds
	RepairPadding
	RepairBefore
	RepairAfter
	RepairLastLine
	RepairEmptyLine
)

var repairTexts = [...]string{
	"removed a byte-order mark",
	"converted UTF-16 or UTF-32 to UTF-8",
	"changed line ends to CR LF",
	"removed the blanks that ended every line",
	"removed blank space before a message",
	"removed blank space after a message",
	"ended the last line",
	"added the empty line after the header",
}

// String lists the repairs.
func (r Repairs) String() string {
	var texts []string
	for i, text := range repairTexts {
		if r&(1<<i) != 0 {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, ", ")
}

// A Message is one message of a file.
type Message struct {
	// Type is "" if neither the caller nor the content gives it.
	Type protocol.Type
	Data []byte
	// Line is the line of the file that Data starts in, counted from 1, or 0
	// if the lines of Data are not the file's.
	Line int
}

// A File is the content of a file.
type File struct {
	Messages []Message
	Repairs  Repairs
	// Hex is set if the file was hexadecimal text. What that spells is exact,
	// and never repaired.
	Hex bool
}

// ErrEmpty is the error for a file that holds only blank space.
var ErrEmpty = errors.New("the file holds no message")

// blank is what editors and consoles leave around a text, DOS's Ctrl-Z included.
const blank = "\r\n\t \x1a"

func isBlank(b []byte) bool { return len(bytes.TrimLeft(b, blank)) == 0 }

// Read returns the messages in the content of a file. Their type is t, or is
// detected if t is "".
func Read(content []byte, t protocol.Type) (File, error) {
	text, repairs, err := toUTF8(content)
	switch {
	case err != nil && !t.IsBinary():
		return File{}, err
	case err == nil && len(trimBefore(text)) == 0:
		return File{}, ErrEmpty
	case err == nil && isHex(text):
		return readHex(text, t)
	}
	found := t
	if t == "" {
		found = protocol.Detect(text)
	}
	f := File{Repairs: repairs}
	switch found {
	case protocol.SIP:
		f.splitSIP(f.unpad(f.undoLineEnds(text)))
	case protocol.SDP:
		f.splitSDP(f.unpad(f.undoLineEnds(text)))
	case protocol.XML:
		f = readXML(content, text, repairs)
	default:
		f = Exact(content, t)
	}
	return f, nil
}

// Exact returns the content of a file as one message.
func Exact(content []byte, t protocol.Type) File {
	if t == "" {
		t = protocol.Detect(content)
	}
	return File{Messages: []Message{{Type: t, Data: content, Line: 1}}}
}

func readHex(text []byte, t protocol.Type) (File, error) {
	pieces, err := unhex(text, func(b []byte) bool {
		m := Exact(b, t).Messages[0]
		return m.Type.IsBinary() && m.Type.Decodes(b) || !t.IsBinary() && sigcomp.IsCompressed(b)
	})
	if err != nil {
		return File{}, fmt.Errorf("reading hexadecimal text: %w", err)
	}
	f := File{Hex: true}
	for _, piece := range pieces {
		m := Exact(piece, t).Messages[0]
		for m.Line = 0; m.Type == protocol.SIP; {
			n := exactLength(m.Data)
			if n == len(m.Data) {
				break
			}
			f.Messages = append(f.Messages, Message{Type: m.Type, Data: m.Data[:n]})
			m.Data = m.Data[n:]
		}
		f.Messages = append(f.Messages, m)
	}
	return f, nil
}
