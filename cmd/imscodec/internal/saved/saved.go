// Package saved reads messages as people save them: through editors, the
// clipboard, logs and hex dumps. It says what it undid, and leaves alone what
// is legal as it stands.
package saved

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/logs"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

// A Message is one message of a file.
type Message struct {
	// Type is "" if neither the caller nor the content gives it.
	Type protocol.Type
	Data []byte
	// Line is the line of the file that Data starts in, counted from 1, or 0
	// if the lines of Data are not the file's.
	Line int
	// Origins say where each line of Data starts, if the file is a log.
	Origins []logs.Origin
	Banner  banner.Banner
	// Partial is set if a text shows only part of a SIP message.
	Partial bool
}

// A File is the content of a file. Its messages are found as they are asked
// for, so the fields after Hex are complete only after the last.
type File struct {
	Messages iter.Seq[Message]
	// Hex is set if the file was hexadecimal text. What that spells is exact,
	// and never repaired.
	Hex     bool
	Repairs repair.Set
	// Skipped counts the lines of other text.
	Skipped int
	// Lost, if not nil, names a message that could not be rebuilt.
	Lost error
}

// maxLines bounds the time that a text takes, which goes by lines. A file of
// 64 MiB has more only if they average 8 octets or fewer.
const maxLines = 8_000_000

var (
	// ErrTooManyLines is the error for a text beyond the limit.
	ErrTooManyLines = fmt.Errorf("the file has more lines than the limit of %d: split it", maxLines)
	// ErrEmpty is the error for a file that holds only blank space.
	ErrEmpty = errors.New("the file holds no message")
	errNoSIP = errors.New("the text holds no SIP message with its header: " +
		"have the program log whole messages, or export the packets as pcapng")
	// ErrPacketDetails is the error for Wireshark's tree, which shortens long values and rewrites bodies.
	ErrPacketDetails = errors.New("the file is Wireshark's text of packet details, which does not hold " +
		`the messages as they were sent: export the packets as pcapng, or their bytes with "tshark -x"`)
)

// blank is what editors and consoles leave around a text, DOS's Ctrl-Z included.
const blank = "\r\n\t \x1a"

func isBlank(b []byte) bool { return len(bytes.TrimLeft(b, blank)) == 0 }

// Read returns the messages in the content of a file. Their type is t, or is
// detected if t is "".
func Read(content []byte, t protocol.Type) (*File, error) {
	text, repairs, err := toUTF8(content)
	switch {
	case err != nil && t.IsBinary():
		return Exact(content, t), nil
	case err != nil:
		return nil, err
	case len(trimBefore(text)) == 0:
		return nil, ErrEmpty
	case cmp.Or(count(text, "\n"), count(text, "\r")) > maxLines:
		return nil, ErrTooManyLines
	}
	mayBeSIP := t == "" || t == protocol.SIP
	if isHex(text) {
		// A log may start with a time or a number, which pass for hex.
		if f, err := readHex(text, t); err == nil || !mayBeSIP || !isLog(text) {
			return f, err
		}
	}
	found := t
	if t == "" {
		found = protocol.Detect(text)
	}
	if mayBeSIP && !isWhole(text, found) {
		if f, err := readAmongText(text, t); f != nil {
			f.Repairs |= repairs
			return f, nil
		} else if err != nil {
			return nil, err
		}
	}
	f := &File{Repairs: repairs}
	switch found {
	case protocol.SIP:
		text = f.unpad(f.undoLineEnds(text))
		if t == "" && isOtherText(text) {
			return nil, errNoSIP
		}
		f.Messages = f.splitSIP(text)
	case protocol.SDP:
		f.Messages = f.splitSDP(f.unpad(f.undoLineEnds(text)))
	case protocol.XML:
		f = readXML(content, text, repairs)
	default:
		f = Exact(content, t)
	}
	return f, nil
}

// Exact returns the content of a file as one message.
func Exact(content []byte, t protocol.Type) *File {
	return &File{Messages: only(Message{Type: typeOf(content, t), Data: content, Line: 1})}
}

func typeOf(data []byte, given protocol.Type) protocol.Type {
	if given == "" {
		return protocol.Detect(data)
	}
	return given
}

func only(m Message) iter.Seq[Message] {
	return func(yield func(Message) bool) { yield(m) }
}
