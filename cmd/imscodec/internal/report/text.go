package report

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
)

const indent = "    "

// Text returns the findings of a message for people: each as "file:line:col:
// severity: message [rule] (clause)", and then its line with a caret.
func Text(v Verdict) string {
	if len(v.Findings) == 0 {
		return ""
	}
	var b strings.Builder
	b.WriteString(headingLine(v.Message))
	for _, f := range v.Findings {
		b.WriteString(findingText(v.Message, f))
	}
	return b.String()
}

// headingLine returns the line above the findings of a captured message, or "".
func headingLine(m input.Message) string {
	if m.Place == nil {
		return ""
	}
	return Heading(m) + "\n"
}

func findingText(m input.Message, f Finding) string {
	offset := min(max(f.Offset, 0), len(m.Data))
	var name, before, after string
	if IsText(m) {
		line, column, start := position(m, offset)
		name = lineName(m, line, column)
		before, after = textExcerpt(m.Data[start:], offset-start)
	} else {
		name = fmt.Sprintf("%s: offset %d", m.Name(), offset)
		before, after = hexExcerpt(m.Data, offset)
	}
	text := printable.String(name) + ": " + Sentence(f.Finding) + "\n"
	if before+after != "" {
		text += indent + before + after + "\n"
		text += indent + strings.Repeat(" ", printable.Width(before)) + "^\n"
	}
	if !f.Earlier.IsZero() {
		text += indent + "compare " + f.Earlier.String() + "\n"
	}
	return text
}

// textExcerpt returns the first line of b before and after an offset, shortened.
func textExcerpt(b []byte, offset int) (before, after string) {
	const shown, shownBefore = 110, 70
	line, _, _ := bytes.Cut(b, []byte("\n"))
	line = bytes.TrimSuffix(line, []byte("\r"))
	offset = runeStart(line, offset)
	start := 0
	if len(line) > shown {
		start = runeStart(line, max(offset-shownBefore, 0))
	}
	end := max(runeStart(line, start+shown), offset)
	before, after = Line(line[start:offset]), Line(line[offset:end])
	if start > 0 {
		before = "…" + before
	}
	if end < len(line) {
		after += "…"
	}
	return before, after
}

// Line returns a line of a message as printable text.
func Line(b []byte) string { return printable.String(strings.ReplaceAll(string(b), "\t", " ")) }

// runeStart returns the offset of the character that b[i] is part of.
func runeStart(b []byte, i int) int {
	if i >= len(b) {
		return len(b)
	}
	for start := i; start >= max(i-utf8.UTFMax+1, 0); start-- {
		if utf8.RuneStart(b[start]) {
			return start
		}
	}
	return i
}

// hexExcerpt returns the row of a hex dump before and after an offset.
func hexExcerpt(b []byte, offset int) (before, after string) {
	const row = 16
	start := min(offset, max(len(b)-1, 0)) / row * row
	before = fmt.Sprintf("%04x  % x", start, b[start:offset])
	if offset > start {
		before += " "
	}
	return before, fmt.Sprintf("% x", b[offset:min(start+row, len(b))])
}
