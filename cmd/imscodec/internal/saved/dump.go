package saved

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/logs"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
	"github.com/imscodec/imscodec/internal/fault"
)

// maxRow is how much of a line shows it to be a row of a dump.
const maxRow = 256

// isDumpRow reports whether a line starts with an offset and then octets.
func isDumpRow(line string) bool {
	words := strings.Fields(line[:min(len(line), maxRow)])
	if len(words) < 2 || !isHexNumber(words[1]) {
		return false
	}
	offset, colon := strings.CutSuffix(strings.TrimPrefix(words[0], "0x"), ":")
	return isHexNumber(offset) && len(offset) >= 4 &&
		(colon || len(words[1]) == 2 && len(offset) <= 8 && offset[len(offset)-1] == '0')
}

// cutOffset returns the offset that a line starts with, and what follows it.
func cutOffset(line string) (offset uint64, rest string, ok bool) {
	end := strings.IndexAny(line[:min(len(line), maxRow)]+" ", "\t ")
	digits := strings.TrimSuffix(strings.TrimPrefix(line[:end], "0x"), ":")
	offset, err := strconv.ParseUint(digits, 16, 32)
	return offset, line[end:], err == nil && len(digits) >= 4
}

// startsDump reports whether a line is the first row of a dump.
func startsDump(line string) bool {
	offset, _, ok := cutOffset(line)
	return ok && offset == 0 && isDumpRow(line)
}

// holdsDump reports whether a dump starts in any line of text.
func holdsDump(text []byte) bool {
	for _, line := range numberedLines(text) {
		if startsDump(line) {
			return true
		}
	}
	return false
}

// readDumps reads the dumps of Wireshark, xxd, hexdump -C, od -Ax -tx1 and
// tcpdump -X, with any text between them.
func readDumps(text []byte, t protocol.Type) (*File, error) {
	text, repairs := logs.Undo(text, repair.Colours|repair.NoBreakSpaces)
	d := dumpReader{open: isDumpRow(firstLine(text))}
	for number, line := range numberedLines(text) {
		if err := d.read(line); err != nil {
			return nil, fmt.Errorf("reading hexadecimal text: line %d: %w", number, err)
		}
	}
	return &File{Hex: true, Messages: messagesOf(d.pieces, t), Repairs: repairs, Skipped: d.skipped}, nil
}

// A dumpReader starts a new piece wherever the offsets start again.
type dumpReader struct {
	pieces
	skipped int

	// open says that no other text has come since the last row.
	open bool
	row  []byte
	next uint64 // the offset after row
	// repeats says that a "*" follows row, and repeated counts what all of them stood for.
	repeats  bool
	repeated int
	// framed says that a frame has had a label, and derived that the present dump is made from frames.
	framed, derived bool
}

// label matches the line with which Wireshark names each of a frame's dumps.
var label = regexp.MustCompile(`^(\w.*) \(\d+ bytes?\):$`)

func (d *dumpReader) read(line string) error {
	offset, rest, ok := cutOffset(line)
	switch {
	case line == "" || line == "*":
		d.repeats = line == "*"
		d.derived = d.derived && d.repeats
		return nil
	case ok && !d.derived && (isDumpRow(line) || d.open && (d.repeats || offset == d.next)):
		return d.add(offset, rest)
	}
	if name := label.FindStringSubmatch(line); name != nil {
		frame := name[1] == "Frame" || name[1] == "Packet"
		d.framed, d.derived = d.framed || frame, d.framed && !frame
	}
	d.open = false
	d.skipped++
	return nil
}

func (d *dumpReader) add(offset uint64, rest string) error {
	// maxRepeated bounds what all the "*" lines of a file stand for.
	const maxRepeated = 1 << 20
	if offset == 0 || d.starts == nil && d.open {
		d.start()
		d.next = offset
	}
	if d.starts == nil {
		return fmt.Errorf("expected the offset 0000, found %04x", offset)
	}
	for d.repeats && len(d.row) > 0 && d.next < offset && d.repeated < maxRepeated {
		d.octets = append(d.octets, d.row...)
		d.next += uint64(len(d.row))
		d.repeated += len(d.row)
	}
	if offset != d.next {
		return fmt.Errorf("expected the offset %04x, found %04x", d.next, offset)
	}
	row, ok := dumpRow(rest)
	if !ok {
		return fmt.Errorf("expected octets and then their text, found %s", fault.Quote(strings.TrimSpace(rest)))
	}
	d.octets = append(d.octets, row...)
	d.row, d.next = row, d.next+uint64(len(row))
	d.open, d.repeats = true, false
	return nil
}

// dumpRow reads what follows an offset. The column of text may look like more
// octets, so it is recognised by showing the octets before it.
func dumpRow(s string) (row []byte, ok bool) {
	for {
		rest := strings.TrimLeft(s, "\t ")
		if rest == "" || len(row) > 0 && shows(rest, row) && (s[:len(s)-len(rest)] != " " || len(row) >= 8) {
			return row, true
		}
		end := strings.IndexAny(rest, "\t ")
		if end < 0 {
			end = len(rest)
		}
		more, err := hex.AppendDecode(row, []byte(rest[:end]))
		if err != nil {
			// The text was edited, or is in another character set.
			return row, len(row) > 0 && strings.HasPrefix(s, "  ")
		}
		row, s = more, rest[end:]
	}
}

// shows reports whether text is how a dump shows octets, with or without bars.
func shows(text string, octets []byte) bool {
	if len(text) > 3*len(octets)+2 || len(octets) > 256 {
		return false
	}
	want := bytes.Clone(octets)
	for i, c := range want {
		if c < ' ' || c > '~' {
			want[i] = '.'
		}
	}
	return squeezer.Replace(text) == squeezer.Replace(string(want))
}

var squeezer = strings.NewReplacer(" ", "", "|", "", ">", "", "<", "", "·", ".")
