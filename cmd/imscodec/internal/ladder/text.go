package ladder

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

const (
	// The distance between two hosts is as large as the labels need, within
	// these bounds, and small enough for screenWidth if possible.
	minSpan, maxSpan = 22, 44
	screenWidth      = 132

	// arrowRoom is what an arrow takes beside its label, as in "│<─ label ──".
	arrowRoom = 7
)

// NewText returns a ladder that is written to w as text.
func NewText(w io.Writer) *Ladder {
	separator := ""
	return &Ladder{draw: func(s section) error {
		_, err := io.WriteString(w, separator+s.text())
		separator = "\n"
		return err
	}}
}

func (s section) text() string {
	digits, seconds := len("frame"), len("time")
	for _, r := range s.rungs {
		digits, seconds = max(digits, len(strconv.Itoa(r.Number))), max(seconds, len(r.time))
	}
	margin := func(frame, time, call string) string {
		return fmt.Sprintf("%*s  %*s  %4s  ", digits, frame, seconds, time, call)
	}
	blank := margin("", "", "")
	span := s.span(screenWidth - len(blank))

	var b strings.Builder
	names := s.names(span)
	for i, line := range names {
		if i < len(names)-1 {
			b.WriteString(blank + line + "\n")
		} else {
			b.WriteString(margin("frame", "time", "call") + line + "\n")
		}
	}
	for _, r := range s.rungs {
		call := ""
		if r.call > 0 {
			call = strconv.Itoa(r.call)
		}
		b.WriteString(strings.TrimRight(margin(strconv.Itoa(r.Number), r.time, call)+s.arrow(r, span)+" "+
			mark(r.findings), " ") + "\n")
		for _, f := range r.findings {
			b.WriteString(blank + "│ " + report.Sentence(f) + "\n")
		}
	}
	for i, id := range s.calls {
		if i == 0 {
			b.WriteByte('\n')
		}
		fmt.Fprintf(&b, "call %d: %s\n", i+1, id)
	}
	return b.String()
}

func (s section) span(room int) int {
	span := minSpan
	for _, r := range s.rungs {
		span = max(span, (printable.Width(r.label)+arrowRoom)/max(r.to-r.from, r.from-r.to, 1)+1)
	}
	return max(min(span, maxSpan, room/max(len(s.hosts)-1, 1)), minSpan)
}

// names returns the lines that name the hosts: one, unless the names are too long.
func (s section) names(span int) []string {
	var lines []string
	for i, host := range s.hosts {
		row := 0
		for row < len(lines) && len(lines[row])+2 > i*span {
			row++
		}
		if row == len(lines) {
			lines = append(lines, "")
		}
		lines[row] += strings.Repeat(" ", i*span-len(lines[row])) + host
	}
	return lines
}

// arrow returns the row of a rung, from the first host to the last.
func (s section) arrow(r rung, span int) string {
	left, right := min(r.from, r.to), max(r.from, r.to)
	gap := strings.Repeat(" ", span-1)
	before, after := strings.Repeat("│"+gap, left)+"│", strings.Repeat(gap+"│", len(s.hosts)-1-right)
	if left == right {
		label := "↺ " + shorten(r.label, span-3)
		return before + label + strings.TrimPrefix(after, gap[:printable.Width(label)])
	}
	length := (right - left) * span
	label := " " + shorten(r.label, length-arrowRoom) + " "
	shaft := length - 2 - printable.Width(label)
	line := strings.Repeat("─", shaft/2) + label + strings.Repeat("─", shaft-shaft/2)
	if r.from < r.to {
		return before + line + ">│" + after
	}
	return before + "<" + line + "│" + after
}

// shorten fits a label into some columns. In "200 OK (INVITE)" the reason
// phrase gives way first.
func shorten(label string, columns int) string {
	code, _, _ := strings.Cut(label, " ")
	if method := strings.LastIndex(label, " ("); method > 0 && printable.Width(label) > columns {
		label = code + label[method:]
	}
	return printable.Shorten(label, columns)
}
