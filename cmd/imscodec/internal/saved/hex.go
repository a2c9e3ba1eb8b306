package saved

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
)

const hexDigits = "0123456789abcdefABCDEF"

func isHexNumber(s string) bool { return s != "" && strings.Trim(s, hexDigits) == "" }

func splitLines(text []byte) []string {
	if count(text, "\n") == 0 {
		return strings.Split(string(text), "\r")
	}
	return strings.Split(string(text), "\n")
}

// hexWords splits a line of a plain stream, which may be written as 4e56,
// 4e 56, 4e:56, 0x4e, 0x56 or \x4e\x56.
func hexWords(line string) []string {
	for _, prefix := range []string{"0x", "0X", `\x`} {
		line = strings.ReplaceAll(line, prefix, " ")
	}
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(blank+":,", r) })
}

// isHex reports whether the first line of a text is hexadecimal.
func isHex(text []byte) bool {
	const enough = 256
	text = bytes.TrimLeft(text, blank)
	text = text[:min(len(text), enough)]
	if bytes.IndexByte(text, 0) >= 0 {
		return false // such as a DNS message whose ID is "a\n"
	}
	line := splitLines(text)[0]
	words := hexWords(line)
	return isDumpRow(line) || len(words) > 0 &&
		!slices.ContainsFunc(words, func(w string) bool { return !isHexNumber(w) })
}

// isDumpRow reports whether a line starts with an offset and then octets.
func isDumpRow(line string) bool {
	words := strings.Fields(line)
	if len(words) < 2 || !isHexNumber(words[1]) {
		return false
	}
	offset, colon := strings.CutSuffix(strings.TrimPrefix(words[0], "0x"), ":")
	return isHexNumber(offset) && len(offset) >= 4 &&
		(colon || len(words[1]) == 2 && len(offset) <= 8 && offset[len(offset)-1] == '0')
}

// unhex returns the octets that a text spells. A dump starts a new piece where
// its offsets start again. A plain stream is one piece, unless each of its lines
// or paragraphs is a whole message.
func unhex(text []byte, whole func([]byte) bool) ([][]byte, error) {
	lines := splitLines(bytes.TrimRight(text, blank))
	first := slices.IndexFunc(lines, func(l string) bool { return strings.Trim(l, blank) != "" })
	if isDumpRow(lines[first]) {
		return undump(lines)
	}
	var rows, paragraphs [][]byte
	fresh := true
	for i, line := range lines {
		var row []byte
		for _, word := range hexWords(line) {
			var err error
			row, err = hex.AppendDecode(row, []byte(word))
			if err != nil {
				return nil, fmt.Errorf("line %d: expected pairs of hexadecimal digits, found %s", i+1,
					fault.Quote(word))
			}
		}
		if len(row) > 0 {
			rows = append(rows, row)
			if fresh {
				paragraphs = append(paragraphs, nil)
			}
			paragraphs[len(paragraphs)-1] = append(paragraphs[len(paragraphs)-1], row...)
		}
		fresh = len(row) == 0
	}
	for _, pieces := range [][][]byte{rows, paragraphs} {
		if len(pieces) > 1 && !slices.ContainsFunc(pieces, func(b []byte) bool { return !whole(b) }) {
			return pieces, nil
		}
	}
	return [][]byte{slices.Concat(rows...)}, nil
}

// undump reads the dumps of Wireshark, xxd, hexdump -C, od -Ax -tx1 and tcpdump -X.
func undump(lines []string) ([][]byte, error) {
	// maxRepeated bounds what all the "*" lines of a dump stand for.
	const maxRepeated = 1 << 20
	var pieces [][]byte
	var row []byte
	var next, repeated uint64
	repeats := false
	for i, line := range lines {
		line = strings.Trim(line, blank)
		if line == "" || line == "*" {
			repeats = line == "*"
			continue
		}
		word := strings.Fields(line + " .")[0]
		offset, err := strconv.ParseUint(strings.TrimSuffix(strings.TrimPrefix(word, "0x"), ":"), 16, 32)
		if err != nil {
			return nil, fmt.Errorf("line %d: expected an offset, found %s", i+1, fault.Quote(line))
		}
		if pieces == nil || offset == 0 {
			pieces, next = append(pieces, nil), offset
		}
		piece := &pieces[len(pieces)-1]
		for ; repeats && len(row) > 0 && next < offset && repeated < maxRepeated; repeated += uint64(len(row)) {
			*piece, next = append(*piece, row...), next+uint64(len(row))
		}
		if offset != next {
			return nil, fmt.Errorf("line %d: expected the offset %04x, found %04x", i+1, next, offset)
		}
		var ok bool
		row, ok = dumpRow(strings.TrimPrefix(line, word))
		if !ok {
			return nil, fmt.Errorf("line %d: expected octets and then their text, found %s", i+1, fault.Quote(line))
		}
		*piece, next, repeats = append(*piece, row...), next+uint64(len(row)), false
	}
	return pieces, nil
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
	squeeze := strings.NewReplacer(" ", "", "|", "", ">", "", "<", "", "·", ".").Replace
	return squeeze(text) == squeeze(string(want))
}
